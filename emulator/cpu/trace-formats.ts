// How trace161 shows each instruction. `{rs}` is a register's name, and `{rs:d}`, `{rs:u}` and `{rs:x}` are its
// value: signed, unsigned and in hexadecimal. What follows a `^` is filled in after the instruction has run.
import { registerNames } from './architecture';
import type { Cpu } from './cpu';
import type { Instruction } from './instructions';
import { field } from './instructions/define';
import { Slot } from './layout';

const signed = (operator: string): string => `{rd}, {rs}, {rt}: {rs:d} ${operator} {rt:d} -> ^{rd:d}`;
const bitwise = (operator: string): string => `{rd}, {rs}, {rt}: {rs:x} ${operator} {rt:x} -> ^{rd:x}`;
const masking = (operator: string): string => `{rt}, {rs}, {imm:u}: {rs:x} ${operator} {imm:x} -> ^{rt:x}`;
const shift = (operator: string): string => `{rd}, {rt}, {shift:u}: {rt:x} ${operator} {shift:u} -> ^{rd:x}`;
const shiftBy = (operator: string): string => `{rd}, {rt}, {rs}: {rt:x} ${operator} {count:u} -> ^{rd:x}`;
const compareZero = (operator: string): string => `{rs}, {offset:d}: {rs:d}${operator}0? {taken}`;
const load = (style: string): string => `{rt}, {offset:d}({rs}): [{address:x}] -> ^{rt:${style}}`;
const store = (value: string): string => `{rt}, {offset:d}({rs}): {${value}} -> [{address:x}]`;
const addImmediate = '{rt}, {rs}, {imm:u}: {rs:d} + {offset:d} -> ^{rt:d}';

const formats: Partial<Record<string, string>> = {
  add: signed('+'),
  addu: signed('+'),
  sub: signed('-'),
  subu: signed('-'),
  slt: signed('<'),
  sltu: '{rd}, {rs}, {rt}: {rs:u} < {rt:u} -> ^{rd:d}',
  addi: addImmediate,
  addiu: addImmediate,
  slti: '{rt}, {rs}, {offset:d}: {rs:d} < {offset:d} -> ^{rt:d}',
  sltiu: '{rt}, {rs}, {imm:u}: {rs:u} < {offset:u} -> ^{rt:d}',
  and: bitwise('&'),
  or: bitwise('|'),
  xor: bitwise('^'),
  nor: '{rd}, {rs}, {rt}: ~({rs:x} | {rt:x}) -> ^{rd:x}',
  andi: masking('&'),
  ori: masking('|'),
  xori: masking('^'),
  lui: '{rt}, {imm:x}',
  sll: shift('<<'),
  srl: shift('>>'),
  sra: shift('>>'),
  sllv: shiftBy('<<'),
  srlv: shiftBy('>>'),
  srav: shiftBy('>>'),
  mult: '{rs}, {rt}: {rs:d} * {rt:d} -> ^{hi:d} {lo:d}',
  multu: '{rs}, {rt}: {rs:u} * {rt:u} -> ^{hi:u} {lo:u}',
  div: '{rs} {rt}: {rs:d} / {rt:d} -> ^{lo:d}, remainder {hi:d}',
  divu: '{rs} {rt}: {rs:u} / {rt:u} -> ^{lo:u}, remainder {hi:u}',
  mfhi: '{rd}: ... -> ^{rd:x}',
  mflo: '{rd}: ... -> ^{rd:x}',
  mthi: '{rs}: {rs:x} -> ...',
  mtlo: '{rs}: {rs:x} -> ...',
  beq: '{rs}, {rt}, {offset:d}: {rs:u}=={rt:u}? {taken}',
  bne: '{rs}, {rt}, {offset:d}: {rs:u}!={rt:u}? {taken}',
  blez: compareZero('<='),
  bgtz: compareZero('>'),
  bltz: compareZero('<'),
  bgez: compareZero('>='),
  bltzal: compareZero('<'),
  bgezal: compareZero('>='),
  j: '{target:x}',
  jal: '{target:x}',
  jr: '{rs}: {rs:x}',
  jalr: '{rd}, {rs}: {rs:x}',
  lb: load('d'),
  lbu: load('d'),
  lh: load('d'),
  lhu: load('d'),
  lw: load('d'),
  ll: load('d'),
  lwl: load('x'),
  lwr: load('x'),
  sb: store('byte:d'),
  sh: store('half:d'),
  sw: store('rt:d'),
  sc: store('rt:d'),
  swl: store('rt:x'),
  swr: store('rt:x'),
  mfc0: '{rt}, {cp0}: ... -> ^{rt:x}',
  mtc0: '{rt}, {cp0}: {rt:x} -> ...',
};

const values: Record<string, (cpu: Cpu, word: number) => number> = {
  rs: (cpu, word) => cpu.rs(word),
  rt: (cpu, word) => cpu.rt(word),
  rd: (cpu, word) => cpu.state[field.rd(word)],
  hi: (cpu) => cpu.state[Slot.hi],
  lo: (cpu) => cpu.state[Slot.lo],
  imm: (_, word) => field.unsigned(word),
  offset: (_, word) => field.signed(word),
  shift: (_, word) => field.shift(word),
  count: (cpu, word) => cpu.rs(word) & 31,
  target: (_, word) => field.target(word),
  address: (cpu, word) => cpu.address(word),
  byte: (cpu, word) => cpu.rt(word) & 0xff,
  half: (cpu, word) => cpu.rt(word) & 0xffff,
};

function fill(format: string, cpu: Cpu, instruction: Instruction, word: number): string {
  return format.replace(/\{(\w+)(?::(\w))?\}/g, (_, name: string, style: string | undefined) => {
    if (name === 'taken') return instruction.branch?.isTaken?.(cpu, word) ? 'yes' : 'no';
    if (name === 'cp0') return `$${field.rd(word)}${field.select(word) ? `.${field.select(word)}` : ''}`;
    if (!style) return `$${registerNames[field[name as 'rs' | 'rt' | 'rd'](word)].replace('zero', 'z0')}`;
    const value = values[name](cpu, word);
    if (style === 'd') return String(value);
    return style === 'u' ? String(value >>> 0) : `0x${(value >>> 0).toString(16)}`;
  });
}

/** To be called before the instruction runs. */
export function describeStep(
  cpu: Cpu,
  instruction: Instruction,
  word: number,
): { before: string; after?: () => string } {
  const { name } = instruction;
  if (name === 'illegal')
    return { before: `[illegal instruction ${(word >>> 0).toString(16).padStart(8, '0')}]` };
  const format = formats[name];
  if (!format) return { before: name };
  const [start, result] = format.split(/\^(?=\{)/);
  const before = `${name} ${fill(start, cpu, instruction, word)}`;
  if (name.startsWith('div') && cpu.rt(word) === 0) return { before: `${before}ERR` };
  return { before, after: result ? () => fill(result, cpu, instruction, word) : undefined };
}
