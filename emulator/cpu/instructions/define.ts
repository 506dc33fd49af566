import type { Code } from '../../jit/wasm';
import { Register } from '../architecture';
import type { Cpu } from '../cpu';

export const field = {
  rs: (word: number): number => (word >> 21) & 31,
  rt: (word: number): number => (word >> 16) & 31,
  rd: (word: number): number => (word >> 11) & 31,
  shift: (word: number): number => (word >> 6) & 31,
  select: (word: number): number => word & 7,
  signed: (word: number): number => (word << 16) >> 16,
  unsigned: (word: number): number => word & 0xffff,
  target: (word: number): number => (word & 0x3ffffff) << 2,
};

/** Encodings: an instruction's word with every operand 0. */
export const primary = (opcode: number): number => opcode << 26;
export const special = (code: number): number => code;
export const regimm = (code: number): number => primary(1) | (code << 16);
export const cop0 = (code: number): number => primary(0x10) | (code << 21);
export const cop0Function = (code: number): number => cop0(0x10) | code;

/** What an instruction's translation is written with. */
export interface Emitter {
  readonly rs: Code;
  readonly rt: Code;
  /** The immediate, extended both ways, and the shift count. */
  readonly signed: Code;
  readonly unsigned: Code;
  readonly shift: Code;
  /** Of a load or store. */
  readonly address: Code;
  setRt(value: Code): void;
  setRd(value: Code): void;
  /** Any word of the CPU's state. */
  get(slot: number): Code;
  set(slot: number, value: Code): void;
  getIndexed(firstSlot: number, index: Code): Code;
  /** Adds to one of `Counter`. */
  count(counter: number, amount: Code): void;
  /** Works a value out now, and gives a way to use it again within this instruction. */
  keep(value: Code): Code;
  keepWide(value: Code): Code;
  /** Where `address` lies in the shared memory. Declines unless the page map has it and it is aligned. */
  locate(access: 'read' | 'write', alignment: number): Code;
  /** Leaves this instruction to the interpreter. It must come before any effect. */
  declineIf(condition: Code): void;
  emit(statement: Code): void;
}

export interface Branch {
  target: 'relative' | 'absolute' | 'register';
  /** The register that gets the return address, taken or not. */
  link?: 'ra' | 'rd';
  /** These two are absent from jumps. */
  isTaken?(cpu: Cpu, word: number): boolean;
  condition?(emitter: Emitter): Code;
}

/** One row of the table that the interpreter, the translator and the disassembler share. */
export interface Instruction {
  name: string;
  encoding: number;
  /** The disassembler's template. */
  operands: string;
  run(cpu: Cpu, word: number): void;
  /** With none of these three, the instruction is always interpreted. */
  translate?(emitter: Emitter): void;
  /** In place of `translate`, by coprocessor register, for select 0. */
  translateCp0?: ReadonlyMap<number, (emitter: Emitter) => void>;
  branch?: Branch;
  /** Its translation holds only in kernel mode. */
  privileged?: boolean;
}

/** Gives every row the same shape, which keeps the interpreter's call of `run` fast. */
export function define(
  name: string,
  encoding: number,
  operands: string,
  { run, translate, translateCp0, branch, privileged }: Omit<Instruction, 'name' | 'encoding' | 'operands'>,
): Instruction {
  return { name, encoding, operands, run, translate, translateCp0, branch, privileged };
}

/** 0 if the branch does not link. */
export function linkRegister({ link }: Branch, word: number): number {
  return link === 'rd' ? field.rd(word) : link ? Register.ra : 0;
}

export function branchTarget(kind: 'relative' | 'absolute', word: number, delaySlot: number): number {
  if (kind === 'relative') return (delaySlot + field.signed(word) * 4) | 0;
  return (delaySlot & 0xf0000000) | field.target(word);
}
