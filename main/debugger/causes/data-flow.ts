// Follows the contents of registers back through the instructions that made them.
import { Register } from '../../inspect';
import type { Engine } from '../engine/engine';
import { executedBefore, type Executed } from '../engine/instructions';

export interface Load extends Executed {
  address: number;
  size: number;
}

const hiAndLo = 32;
const maxInstructions = 20_000;
/** By the low three bits of a load's or store's opcode. */
const accessSizes = [1, 2, 4, 4, 1, 2, 4, 4];
/** What is worked out from these is a constant, or the address of a variable. */
const fixed: readonly number[] = [0, Register.sp, Register.fp, Register.gp];

const opcodeOf = (word: number): number => word >>> 26;
export const baseOf = (word: number): number => (word >>> 21) & 31;
export const secondOperandOf = (word: number): number => (word >>> 16) & 31;
export const isLoad = (word: number): boolean => opcodeOf(word) >> 3 === 4 || opcodeOf(word) === 48;
export const isStore = (word: number): boolean => opcodeOf(word) >> 3 === 5 || opcodeOf(word) === 56;

/** The register that an instruction sets, and those whose values it takes. For an access that is its base. */
export function operandsOf(word: number): { to: number; from: number[] } {
  const [opcode, rs, rt, rd, code] = [
    opcodeOf(word),
    baseOf(word),
    secondOperandOf(word),
    (word >>> 11) & 31,
    word & 63,
  ];
  if (opcode === 0) {
    if (code === 12 || code === 13) return { to: 0, from: [] };
    if (code === 16 || code === 18) return { to: rd, from: [hiAndLo] };
    return { to: code > 16 && code < 28 ? hiAndLo : rd, from: [rs, rt] };
  }
  if (opcode === 2 || opcode === 3) return { to: opcode === 3 ? Register.ra : 0, from: [] };
  if (opcode < 8) return { to: 0, from: opcode === 1 ? [rs] : [rs, rt] };
  if (opcode === 16) return { to: rs === 0 ? rt : 0, from: [] };
  return { to: isStore(word) ? 0 : rt, from: [rs] };
}

/**
 * The loads, oldest first, from which the engine's CPU got what is now in some registers. `origin` ends the
 * straight run of code in which that began, if it is not the present one: a compiler may set up a constant
 * some lines ahead of its use. The machine is left anywhere.
 */
export async function sourcesOf(
  engine: Engine,
  registers: number[],
): Promise<{ loads: Load[]; origin?: Executed }> {
  const variable = (all: number[]): number[] => all.filter((register) => !fixed.includes(register));
  const wanted = new Set(variable(registers));
  const loads: Load[] = [];
  let origin: Executed | undefined;
  let count = 0;
  let next = engine.view.pc;
  if (wanted.size === 0) return { loads };
  for await (const executed of executedBefore(engine)) {
    const { word, base, exception } = executed;
    const { to, from } = operandsOf(word);
    if (executed.pc + 4 !== next) origin = executed;
    next = executed.pc;
    if (!exception && wanted.delete(to)) {
      const size = opcodeOf(word) === 48 ? 4 : accessSizes[opcodeOf(word) & 7];
      if (isLoad(word)) loads.unshift({ ...executed, address: (base + ((word << 16) >> 16)) >>> 0, size });
      else for (const register of variable(from)) wanted.add(register);
    }
    if (wanted.size === 0 || ++count > maxInstructions) break;
  }
  return { loads, origin: wanted.size === 0 ? origin : undefined };
}
