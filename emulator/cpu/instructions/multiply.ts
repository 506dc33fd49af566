import { i32, i64, type Code } from '../../jit/wasm';
import type { Cpu } from '../cpu';
import { Slot } from '../layout';
import { define, special, type Emitter, type Instruction } from './define';

function setResult(cpu: Cpu, hi: number, lo: number): void {
  cpu.state[Slot.hi] = hi;
  cpu.state[Slot.lo] = lo;
}

/** The upper word of a product. Splitting one factor keeps each part exact in a double. */
function upperWord(left: number, right: number): number {
  const low = right & 0xffff;
  const high = (right - low) / 0x10000;
  return Math.floor((left * high + Math.floor((left * low) / 0x10000)) / 0x10000);
}

function translateMultiply(emitter: Emitter, widen: (value: Code) => Code): void {
  const product = emitter.keepWide(i64.mul(widen(emitter.rs), widen(emitter.rt)));
  emitter.set(Slot.lo, i64.low(product));
  emitter.set(Slot.hi, i64.high(product));
}

function translateDivide(emitter: Emitter, divide: (left: Code, right: Code) => Code): void {
  const { rs, rt } = emitter;
  // Divisors of 0 and -1 can trap in WebAssembly.
  emitter.declineIf(i32.ltU(i32.add(rt, i32.const(1)), i32.const(2)));
  emitter.set(Slot.lo, divide(rs, rt));
  emitter.set(Slot.hi, i32.sub(rs, i32.mul(emitter.get(Slot.lo), rt)));
}

// Dividing by zero does not trap. The results are those of System/161.
export const multiply: Instruction[] = [
  define('mult', special(0x18), 'rs,rt', {
    run: (cpu, word) =>
      setResult(cpu, upperWord(cpu.rs(word), cpu.rt(word)), Math.imul(cpu.rs(word), cpu.rt(word))),
    translate: (e) => translateMultiply(e, i64.fromSigned),
  }),
  define('multu', special(0x19), 'rs,rt', {
    run: (cpu, word) =>
      setResult(
        cpu,
        upperWord(cpu.rs(word) >>> 0, cpu.rt(word) >>> 0),
        Math.imul(cpu.rs(word), cpu.rt(word)),
      ),
    translate: (e) => translateMultiply(e, i64.fromUnsigned),
  }),
  define('div', special(0x1a), 'rs,rt', {
    run(cpu, word) {
      const dividend = cpu.rs(word);
      const divisor = cpu.rt(word);
      if (divisor === 0) setResult(cpu, 0, dividend < 0 ? -1 : 0x7fffffff);
      else setResult(cpu, (dividend % divisor) | 0, (dividend / divisor) | 0);
    },
    translate: (e) => translateDivide(e, i32.divS),
  }),
  define('divu', special(0x1b), 'rs,rt', {
    run(cpu, word) {
      const dividend = cpu.rs(word) >>> 0;
      const divisor = cpu.rt(word) >>> 0;
      if (divisor === 0) setResult(cpu, 0, -1);
      else setResult(cpu, (dividend % divisor) | 0, (dividend / divisor) | 0);
    },
    translate: (e) => translateDivide(e, i32.divU),
  }),
  define('mfhi', special(0x10), 'rd', {
    run: (cpu, word) => cpu.setRd(word, cpu.state[Slot.hi]),
    translate: (e) => e.setRd(e.get(Slot.hi)),
  }),
  define('mflo', special(0x12), 'rd', {
    run: (cpu, word) => cpu.setRd(word, cpu.state[Slot.lo]),
    translate: (e) => e.setRd(e.get(Slot.lo)),
  }),
  define('mthi', special(0x11), 'rs', {
    run: (cpu, word) => void (cpu.state[Slot.hi] = cpu.rs(word)),
    translate: (e) => e.set(Slot.hi, e.rs),
  }),
  define('mtlo', special(0x13), 'rs', {
    run: (cpu, word) => void (cpu.state[Slot.lo] = cpu.rs(word)),
    translate: (e) => e.set(Slot.lo, e.rs),
  }),
];
