// libc's system call stubs: the tree's template, then a line for each call that the kernel's header numbers.
import { warningAt } from '../diagnostics/diagnostic';
import { sourceFile, type SourceFile } from '../tree/snapshot';
import type { Diagnostic } from '../types';

export const listsCalls = ({ text }: SourceFile): boolean => /^[ \t]*\/\*CALLBEGIN\*\//m.test(text);

export function syscallStubs(
  template: SourceFile,
  header: SourceFile,
  diagnostics: Diagnostic[],
): SourceFile {
  const stubs: string[] = [];
  let listing = false;
  for (const [index, line] of header.text.split('\n').entries()) {
    const marker = /^\s*\/\*CALL(BEGIN|END)\*\//.exec(line)?.[1];
    if (marker) listing = marker === 'BEGIN';
    const [, name, number] = /^\s*#\s*define\s+SYS_(\w+)\s+(\w+)/.exec(line) ?? [];
    if (!name) continue;
    const warn = (message: string): void =>
      void diagnostics.push(warningAt({ file: header.path, line: index + 1 }, message, 'syscall-stub'));
    if (!listing) {
      warn(`${name} gets no stub in libc. Move this line between /*CALLBEGIN*/ and /*CALLEND*/.`);
      continue;
    }
    if (!/^#define\s+\w+\s+\w+\s*$/.test(line)) {
      warn(
        `The course's own build makes no stub from this line. Write just "#define SYS_${name} ${number}" on it.`,
      );
    }
    // The assembler's complaints about a stub, such as a second one of its name, belong to its line here.
    stubs.push(`#line ${index + 1} ${JSON.stringify(header.path)}\nSYSCALL(${name}, ${number})\n`);
  }
  return sourceFile(template.path, `${template.text}\n${stubs.join('')}`);
}
