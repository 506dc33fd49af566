import { i32 } from '../../jit/wasm';
import { Slot } from '../layout';
import {
  branchTarget,
  define,
  linkRegister,
  primary,
  regimm,
  special,
  type Branch,
  type Instruction,
} from './define';

function defineBranch(name: string, encoding: number, operands: string, branch: Branch): Instruction {
  const { target, isTaken } = branch;
  return define(name, encoding, operands, {
    branch,
    run(cpu, word) {
      const delaySlot = cpu.state[Slot.nextPc];
      const link = linkRegister(branch, word);
      if (link !== 0) cpu.state[link] = delaySlot + 4;
      if (isTaken && !isTaken(cpu, word)) return;
      cpu.jump(target === 'register' ? cpu.rs(word) : branchTarget(target, word, delaySlot));
    },
  });
}

const zero = i32.const(0);

const ifNegative: Branch = {
  target: 'relative',
  isTaken: (cpu, word) => cpu.rs(word) < 0,
  condition: (e) => i32.ltS(e.rs, zero),
};

const unlessNegative: Branch = {
  target: 'relative',
  isTaken: (cpu, word) => cpu.rs(word) >= 0,
  condition: (e) => i32.geS(e.rs, zero),
};

export const branches: Instruction[] = [
  defineBranch('beq', primary(0x04), 'rs,rt,relative', {
    target: 'relative',
    isTaken: (cpu, word) => cpu.rs(word) === cpu.rt(word),
    condition: (e) => i32.eq(e.rs, e.rt),
  }),
  defineBranch('bne', primary(0x05), 'rs,rt,relative', {
    target: 'relative',
    isTaken: (cpu, word) => cpu.rs(word) !== cpu.rt(word),
    condition: (e) => i32.ne(e.rs, e.rt),
  }),
  defineBranch('blez', primary(0x06), 'rs,relative', {
    target: 'relative',
    isTaken: (cpu, word) => cpu.rs(word) <= 0,
    condition: (e) => i32.leS(e.rs, zero),
  }),
  defineBranch('bgtz', primary(0x07), 'rs,relative', {
    target: 'relative',
    isTaken: (cpu, word) => cpu.rs(word) > 0,
    condition: (e) => i32.gtS(e.rs, zero),
  }),
  defineBranch('bltz', regimm(0x00), 'rs,relative', ifNegative),
  defineBranch('bgez', regimm(0x01), 'rs,relative', unlessNegative),
  defineBranch('bltzal', regimm(0x10), 'rs,relative', { ...ifNegative, link: 'ra' }),
  defineBranch('bgezal', regimm(0x11), 'rs,relative', { ...unlessNegative, link: 'ra' }),
  defineBranch('j', primary(0x02), 'absolute', { target: 'absolute' }),
  defineBranch('jal', primary(0x03), 'absolute', { target: 'absolute', link: 'ra' }),
  defineBranch('jr', special(0x08), 'rs', { target: 'register' }),
  defineBranch('jalr', special(0x09), 'rd,rs', { target: 'register', link: 'rd' }),
];
