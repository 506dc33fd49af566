import { i32, type Code } from '../../jit/wasm';
import { Exception } from '../architecture';
import { define, field, primary, special, type Emitter, type Instruction } from './define';

const { signed, unsigned, shift } = field;

/** A sum has overflowed if its sign differs from that of both terms. */
function declineOnOverflow(emitter: Emitter, sum: Code, left: Code, right: Code): void {
  emitter.declineIf(i32.ltS(i32.and(i32.xor(sum, left), i32.xor(sum, right)), i32.const(0)));
}

function checkedSum(emitter: Emitter, left: Code, right: Code): Code {
  const sum = emitter.keep(i32.add(left, right));
  declineOnOverflow(emitter, sum, left, right);
  return sum;
}

export const arithmetic: Instruction[] = [
  define('add', special(0x20), 'rd,rs,rt', {
    run(cpu, word) {
      const sum = cpu.rs(word) + cpu.rt(word);
      if (sum === (sum | 0)) cpu.setRd(word, sum);
      else cpu.raise(Exception.overflow);
    },
    translate: (e) => e.setRd(checkedSum(e, e.rs, e.rt)),
  }),
  define('addi', primary(0x08), 'rt,rs,signed', {
    run(cpu, word) {
      const sum = cpu.rs(word) + signed(word);
      if (sum === (sum | 0)) cpu.setRt(word, sum);
      else cpu.raise(Exception.overflow);
    },
    translate: (e) => e.setRt(checkedSum(e, e.rs, e.signed)),
  }),
  define('sub', special(0x22), 'rd,rs,rt', {
    run(cpu, word) {
      const difference = cpu.rs(word) - cpu.rt(word);
      if (difference === (difference | 0)) cpu.setRd(word, difference);
      else cpu.raise(Exception.overflow);
    },
    translate(e) {
      const difference = e.keep(i32.sub(e.rs, e.rt));
      declineOnOverflow(e, e.rs, difference, e.rt);
      e.setRd(difference);
    },
  }),
  define('addu', special(0x21), 'rd,rs,rt', {
    run: (cpu, word) => cpu.setRd(word, (cpu.rs(word) + cpu.rt(word)) | 0),
    translate: (e) => e.setRd(i32.add(e.rs, e.rt)),
  }),
  define('addiu', primary(0x09), 'rt,rs,signed', {
    run: (cpu, word) => cpu.setRt(word, (cpu.rs(word) + signed(word)) | 0),
    translate: (e) => e.setRt(i32.add(e.rs, e.signed)),
  }),
  define('subu', special(0x23), 'rd,rs,rt', {
    run: (cpu, word) => cpu.setRd(word, (cpu.rs(word) - cpu.rt(word)) | 0),
    translate: (e) => e.setRd(i32.sub(e.rs, e.rt)),
  }),

  define('slt', special(0x2a), 'rd,rs,rt', {
    run: (cpu, word) => cpu.setRd(word, cpu.rs(word) < cpu.rt(word) ? 1 : 0),
    translate: (e) => e.setRd(i32.ltS(e.rs, e.rt)),
  }),
  define('sltu', special(0x2b), 'rd,rs,rt', {
    run: (cpu, word) => cpu.setRd(word, cpu.rs(word) >>> 0 < cpu.rt(word) >>> 0 ? 1 : 0),
    translate: (e) => e.setRd(i32.ltU(e.rs, e.rt)),
  }),
  define('slti', primary(0x0a), 'rt,rs,signed', {
    run: (cpu, word) => cpu.setRt(word, cpu.rs(word) < signed(word) ? 1 : 0),
    translate: (e) => e.setRt(i32.ltS(e.rs, e.signed)),
  }),
  define('sltiu', primary(0x0b), 'rt,rs,signed', {
    run: (cpu, word) => cpu.setRt(word, cpu.rs(word) >>> 0 < signed(word) >>> 0 ? 1 : 0),
    translate: (e) => e.setRt(i32.ltU(e.rs, e.signed)),
  }),

  define('and', special(0x24), 'rd,rs,rt', {
    run: (cpu, word) => cpu.setRd(word, cpu.rs(word) & cpu.rt(word)),
    translate: (e) => e.setRd(i32.and(e.rs, e.rt)),
  }),
  define('or', special(0x25), 'rd,rs,rt', {
    run: (cpu, word) => cpu.setRd(word, cpu.rs(word) | cpu.rt(word)),
    translate: (e) => e.setRd(i32.or(e.rs, e.rt)),
  }),
  define('xor', special(0x26), 'rd,rs,rt', {
    run: (cpu, word) => cpu.setRd(word, cpu.rs(word) ^ cpu.rt(word)),
    translate: (e) => e.setRd(i32.xor(e.rs, e.rt)),
  }),
  define('nor', special(0x27), 'rd,rs,rt', {
    run: (cpu, word) => cpu.setRd(word, ~(cpu.rs(word) | cpu.rt(word))),
    translate: (e) => e.setRd(i32.not(i32.or(e.rs, e.rt))),
  }),
  define('andi', primary(0x0c), 'rt,rs,unsigned', {
    run: (cpu, word) => cpu.setRt(word, cpu.rs(word) & unsigned(word)),
    translate: (e) => e.setRt(i32.and(e.rs, e.unsigned)),
  }),
  define('ori', primary(0x0d), 'rt,rs,unsigned', {
    run: (cpu, word) => cpu.setRt(word, cpu.rs(word) | unsigned(word)),
    translate: (e) => e.setRt(i32.or(e.rs, e.unsigned)),
  }),
  define('xori', primary(0x0e), 'rt,rs,unsigned', {
    run: (cpu, word) => cpu.setRt(word, cpu.rs(word) ^ unsigned(word)),
    translate: (e) => e.setRt(i32.xor(e.rs, e.unsigned)),
  }),
  define('lui', primary(0x0f), 'rt,unsigned', {
    run: (cpu, word) => cpu.setRt(word, word << 16),
    translate: (e) => e.setRt(i32.shl(e.unsigned, i32.const(16))),
  }),

  // JavaScript and WebAssembly, like MIPS, use only the low five bits of a shift count.
  define('sll', special(0x00), 'rd,rt,shift', {
    run: (cpu, word) => cpu.setRd(word, cpu.rt(word) << shift(word)),
    translate: (e) => e.setRd(i32.shl(e.rt, e.shift)),
  }),
  define('srl', special(0x02), 'rd,rt,shift', {
    run: (cpu, word) => cpu.setRd(word, (cpu.rt(word) >>> shift(word)) | 0),
    translate: (e) => e.setRd(i32.shrU(e.rt, e.shift)),
  }),
  define('sra', special(0x03), 'rd,rt,shift', {
    run: (cpu, word) => cpu.setRd(word, cpu.rt(word) >> shift(word)),
    translate: (e) => e.setRd(i32.shrS(e.rt, e.shift)),
  }),
  define('sllv', special(0x04), 'rd,rt,rs', {
    run: (cpu, word) => cpu.setRd(word, cpu.rt(word) << cpu.rs(word)),
    translate: (e) => e.setRd(i32.shl(e.rt, e.rs)),
  }),
  define('srlv', special(0x06), 'rd,rt,rs', {
    run: (cpu, word) => cpu.setRd(word, (cpu.rt(word) >>> cpu.rs(word)) | 0),
    translate: (e) => e.setRd(i32.shrU(e.rt, e.rs)),
  }),
  define('srav', special(0x07), 'rd,rt,rs', {
    run: (cpu, word) => cpu.setRd(word, cpu.rt(word) >> cpu.rs(word)),
    translate: (e) => e.setRd(i32.shrS(e.rt, e.rs)),
  }),
];
