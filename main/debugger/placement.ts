// Turns lines of source into wires, in the kernel and in every program that has code from them.
import type { CpuView } from '../../emulator/cpu';
import { describeError } from '../errors';
import type { Executable } from '../inspect';
import type { Engine, Halt } from './engine/engine';
import type { Wire } from './engine/wires';

export interface LineBreakpoint {
  file: string;
  line: number;
  condition?: string;
}

export interface Placement {
  /** Null if no code that can run comes from that file. */
  stopsAt: number | null;
  wires: Wire<Halt>[];
}

/** Comparing this many instructions rules out most other programs, and is far quicker than naming them. */
const glimpseWords = 4;

export const mayBeInProgram = (file: string): boolean => !file.startsWith('kern/');

function isRunning({ inspector }: Engine, { info, path }: Executable, cpu: CpuView): boolean {
  for (let address = cpu.pc; address < cpu.pc + 4 * glimpseWords; address += 4) {
    const [loaded, expected] = [cpu.readWord(address), info.elf.instructionAt(address)];
    if (loaded !== undefined && expected !== undefined && loaded !== expected) return false;
  }
  return cpu.userMode && inspector.program(cpu.number)?.path === path;
}

function haltIf({ inspector }: Engine, condition: string | undefined, cpu: CpuView): Halt | undefined {
  try {
    return !condition || inspector.evaluate(condition, cpu.number).isTrue()
      ? { kind: 'breakpoint' }
      : undefined;
  } catch (error) {
    return {
      kind: 'breakpoint',
      message: `The condition \`${condition}\` has no value. ${describeError(error)}`,
    };
  }
}

export function place(engine: Engine, { file, line, condition }: LineBreakpoint): Placement {
  const { kernel, programs } = engine.inspector;
  const executables = [kernel.executable, ...(mayBeInProgram(file) ? programs.all() : [])];
  const found = executables.flatMap((executable) => {
    const places = executable.info.breakpointAddresses(file, line);
    return places ? [{ executable, ...places }] : [];
  });
  if (found.length === 0) return { stopsAt: null, wires: [] };
  // A program that left out the function would have it slide down to the next one.
  const stopsAt = Math.min(...found.map((each) => each.line));
  const wires = found
    .filter((each) => each.line === stopsAt)
    .flatMap(({ executable, addresses }) =>
      addresses.map((address) =>
        engine.wires.at(
          address,
          (cpu) =>
            (executable === kernel.executable || isRunning(engine, executable, cpu)) &&
            haltIf(engine, condition, cpu),
        ),
      ),
    );
  return { stopsAt, wires };
}
