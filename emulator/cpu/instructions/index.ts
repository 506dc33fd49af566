import { arithmetic } from './arithmetic';
import { branches } from './branches';
import { field, type Instruction } from './define';
import { memory } from './memory';
import { multiply } from './multiply';
import { illegal, illegalCop0, system } from './system';

export type { Instruction } from './define';

export const instructions: readonly Instruction[] = [
  ...arithmetic,
  ...multiply,
  ...branches,
  ...memory,
  ...system,
];

/** Where each family of encodings starts in the table, after the 64 primary opcodes. */
const specialKeys = 64;
const regimmKeys = specialKeys + 64;
const cop0Keys = regimmKeys + 32;
const cop0FunctionKeys = cop0Keys + 16;
const lastCop0Function = 63;

function keyOf(word: number): number {
  const opcode = word >>> 26;
  if (opcode === 0) return specialKeys + (word & 63);
  if (opcode === 1) return regimmKeys + field.rt(word);
  if (opcode !== 0x10) return opcode;
  if (field.rs(word) < 16) return cop0Keys + field.rs(word);
  return cop0FunctionKeys + Math.min(word & 0x1ffffff, lastCop0Function);
}

const table = Array.from({ length: cop0FunctionKeys + lastCop0Function + 1 }, (_, key) =>
  key < cop0Keys ? illegal : illegalCop0,
);
for (const instruction of instructions) table[keyOf(instruction.encoding)] = instruction;

export function decode(word: number): Instruction {
  return table[keyOf(word)];
}
