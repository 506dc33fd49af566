// The two ends of a system call in the source. This reads DWARF, so it waits until someone looks.
import type { DebugInfo } from '../../toolchain/debuginfo';
import { isLibrary, type Sources } from '../inspect/sources';
import type { SourcePlace } from '../protocol/diagnose';

const dispatchers = ['mips_syscall', 'syscall'];

/** The innermost of a program's frames that is in its own code and not the C library's. */
export function callerPlace(
  program: DebugInfo,
  stack: readonly number[],
  sources: Sources,
): SourcePlace | undefined {
  const places = stack.flatMap((address) =>
    program.sourceFramesAt(address).flatMap(({ position }) => sources.placeOf(position) ?? []),
  );
  const written = places.filter(({ file }) => !file.startsWith('.') && !/syscalls[^/]*\.S$/.test(file));
  return written.find(({ file }) => !isLibrary(file)) ?? written.at(0);
}

export class Handlers {
  private readonly places = new Map<string, SourcePlace | undefined>();

  constructor(
    private readonly kernel: DebugInfo,
    private readonly sources: Sources,
  ) {}

  /** The function that switches on the call's number. */
  get dispatcher(): SourcePlace | undefined {
    return dispatchers.map((name) => this.definition(name)).find(Boolean);
  }

  /** The function that the call's `case` calls, or the `case` itself if it does the work. */
  placeOf(call: string): SourcePlace | undefined {
    if (!this.places.has(call)) this.places.set(call, this.find(call));
    return this.places.get(call);
  }

  private find(call: string): SourcePlace | undefined {
    const file = this.dispatcher?.file;
    const code = (file && this.sources.code(file)) ?? '';
    const label = new RegExp(`\\bcase\\s+SYS_${call}\\s*:`).exec(code);
    if (!file || !label) {
      // A kernel may dispatch through a table.
      const hasSwitch = /\bcase\s+SYS_/.test(code);
      return hasSwitch ? undefined : (this.definition(`sys_${call}`) ?? this.definition(`sys${call}`));
    }
    const [body] = code
      .slice(label.index + label[0].length)
      .split(/\b(?:break\s*;(?=[\s}]*(?:case|default|#|$))|default\s*:)/, 1);
    const called = [...body.matchAll(/\b(\w+)\s*\(/g)].map(([, name]) => name);
    const stem = call.replace(/^_+/, '').toLowerCase();
    const names = [
      ...called.filter((name) => name.toLowerCase().includes(stem)),
      ...called.filter((name) => name.startsWith('sys_')),
    ];
    return (
      names.map((name) => this.definition(name)).find(Boolean) ?? {
        file,
        line: code.slice(0, label.index).split('\n').length,
      }
    );
  }

  private definition(name: string): SourcePlace | undefined {
    const symbol = this.kernel.symbols.find(name);
    return symbol?.code
      ? this.sources.placeOf(this.kernel.functionAt(symbol.address)?.declaration)
      : undefined;
  }
}
