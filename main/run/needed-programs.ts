import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { decodeText, type ProgramDescription } from '../../toolchain';

function sourceText(root: string, program: ProgramDescription): string {
  const texts = program.sources.map((source) => {
    try {
      return decodeText(readFileSync(join(root, source))).text;
    } catch {
      // The build reports a source that is absent.
      return '';
    }
  });
  return texts.join('\n');
}

/**
 * The programs that typing these lines can run: those that they name, and those that their sources name in
 * turn, as `triplemat` names "/testbin/matmult". At a shell, a bare `ls` counts too.
 */
export function neededPrograms(root: string, programs: ProgramDescription[], lines: string[]): string[] {
  const words = new Set(
    lines.flatMap((line) => line.split(/[\s;]+/)).map((word) => word.replace(/^(\w+:)?[./]*/, '')),
  );
  const shell = programs.find(({ path }) => path === 'bin/sh' && (words.has(path) || words.has('s')));
  const isNamed = ({ path }: ProgramDescription): boolean =>
    words.has(path) || (shell !== undefined && (path === shell.path || words.has(posix.basename(path))));
  const needed = new Set(programs.filter(isNamed));
  for (const program of needed) {
    const text = sourceText(root, program);
    for (const other of programs) {
      if (text.includes(`"/${other.path}"`) || text.includes(`"${other.path}"`)) needed.add(other);
    }
  }
  return [...needed].map(({ path }) => path);
}
