import { hex } from '../sizes';
import { Register, registerNames } from './architecture';
import { decode } from './instructions';
import { branchTarget, field } from './instructions/define';

export interface Disassembly {
  mnemonic: string;
  /** As gdb writes them: `sp,sp,-24`. */
  operands: string;
  /** Set for the instructions that have a delay slot. `return` is `jr ra`. */
  flow?: 'branch' | 'jump' | 'call' | 'return';
  /** Where it leads, unless a register says. */
  target?: number;
}

const operandFormats: Record<string, (word: number, pc: number) => string> = {
  rs: (word) => registerNames[field.rs(word)],
  rt: (word) => registerNames[field.rt(word)],
  rd: (word) => registerNames[field.rd(word)],
  shift: (word) => `0x${field.shift(word).toString(16)}`,
  signed: (word) => String(field.signed(word)),
  unsigned: (word) => `0x${field.unsigned(word).toString(16)}`,
  relative: (word, pc) => hex(branchTarget('relative', word, pc + 4)),
  absolute: (word, pc) => hex(branchTarget('absolute', word, pc + 4)),
  cp0: (word) => `$${field.rd(word)}${field.select(word) ? `,${field.select(word)}` : ''}`,
  number: (word) => `$${field.rt(word)}`,
  operation: (word) => `0x${field.rt(word).toString(16)}`,
  function: (word) => `0x${(word & 0x1ffffff).toString(16)}`,
};

/** The assembler's shorter name for a special case, and its operands. */
function alias(name: string, word: number): [string, string] | undefined {
  const [noRs, noRt] = [field.rs(word) === 0, field.rt(word) === 0];
  if (word === 0) return ['nop', ''];
  if ((name === 'addu' || name === 'or') && noRt) return ['move', 'rd,rs'];
  if (name === 'subu' && noRs) return ['negu', 'rd,rt'];
  if (name === 'addiu' && noRs) return ['li', 'rt,signed'];
  if (name === 'ori' && noRs) return ['li', 'rt,unsigned'];
  if (name === 'beq' && noRs && noRt) return ['b', 'relative'];
  if (name === 'bgezal' && noRs) return ['bal', 'relative'];
  if ((name === 'beq' || name === 'bne') && noRt) return [`${name}z`, 'rs,relative'];
  return name === 'jalr' && field.rd(word) === Register.ra ? [name, 'rs'] : undefined;
}

export function disassemble(word: number, pc: number): Disassembly {
  const { name, operands: syntax, branch } = decode(word | 0);
  if (name === 'illegal') return { mnemonic: '.word', operands: hex(word) };
  const [mnemonic, format] = alias(name, word) ?? [name, syntax];
  const operands = format.replace(/\w+/g, (operand) => operandFormats[operand](word, pc));
  if (!branch) return { mnemonic, operands };
  const always = !branch.isTaken || mnemonic === 'b';
  const returns = name === 'jr' && field.rs(word) === Register.ra;
  const flow = branch.link ? 'call' : returns ? 'return' : always ? 'jump' : 'branch';
  if (branch.target === 'register') return { mnemonic, operands, flow };
  return { mnemonic, operands, flow, target: branchTarget(branch.target, word, pc + 4) >>> 0 };
}
