import { i32, select, type Code } from '../../jit/wasm';
import type { Cpu } from '../cpu';
import { Counter, Slot } from '../layout';
import { allLanes } from '../mmu';
import { define, primary, type Emitter, type Instruction } from './define';

const operands = 'rt,signed(rs)';

/** How many bits of its word lie before the byte at an address, and how many after it. */
const bitsBefore = (address: number): number => (address & 3) * 8;
const bitsAfter = (address: number): number => (~address & 3) * 8;

function loadPart(cpu: Cpu, word: number, bytes: number, signed: boolean): void {
  const address = cpu.address(word);
  const spare = 32 - bytes * 8;
  const whole = cpu.mmu.load(address, bytes - 1, (allLanes << spare) >>> bitsBefore(address));
  if (whole === undefined) return;
  const atTop = whole << bitsBefore(address);
  cpu.setRt(word, signed ? atTop >> spare : atTop >>> spare);
}

function storePart(cpu: Cpu, word: number, bytes: number): void {
  const address = cpu.address(word);
  const spare = 32 - bytes * 8;
  const place = spare - bitsBefore(address);
  cpu.mmu.store(address, bytes - 1, (allLanes >>> spare) << place, cpu.rt(word) << place);
}

// Words are kept in the host's order, so their bytes and halves lie in reverse.
const byteAt = (e: Emitter, access: 'read' | 'write'): Code => i32.xor(e.locate(access, 0), i32.const(3));
const halfAt = (e: Emitter, access: 'read' | 'write'): Code => i32.xor(e.locate(access, 1), i32.const(2));

/** For the unaligned instructions: the word, and the two counts above. Shifts ignore their upper bits. */
function straddle(e: Emitter, access: 'read' | 'write'): { at: Code; before: Code; after: Code } {
  const place = e.keep(e.locate(access, 0));
  const before = i32.shl(place, i32.const(3));
  return { at: i32.and(place, i32.const(~3)), before, after: i32.xor(before, i32.const(24)) };
}

/** `part`, shifted, laid over `rest`. */
function overlay(rest: Code, part: Code, shift: (value: Code, bits: Code) => Code, bits: Code): Code {
  return i32.or(i32.and(rest, i32.not(shift(i32.const(allLanes), bits))), shift(part, bits));
}

export const memory: Instruction[] = [
  define('lb', primary(0x20), operands, {
    run: (cpu, word) => loadPart(cpu, word, 1, true),
    translate: (e) => e.setRt(i32.load8S(byteAt(e, 'read'))),
  }),
  define('lbu', primary(0x24), operands, {
    run: (cpu, word) => loadPart(cpu, word, 1, false),
    translate: (e) => e.setRt(i32.load8U(byteAt(e, 'read'))),
  }),
  define('lh', primary(0x21), operands, {
    run: (cpu, word) => loadPart(cpu, word, 2, true),
    translate: (e) => e.setRt(i32.load16S(halfAt(e, 'read'))),
  }),
  define('lhu', primary(0x25), operands, {
    run: (cpu, word) => loadPart(cpu, word, 2, false),
    translate: (e) => e.setRt(i32.load16U(halfAt(e, 'read'))),
  }),
  define('lw', primary(0x23), operands, {
    run(cpu, word) {
      const value = cpu.mmu.load(cpu.address(word), 3, allLanes);
      if (value !== undefined) cpu.setRt(word, value);
    },
    translate: (e) => e.setRt(i32.load(e.locate('read', 3))),
  }),
  define('sb', primary(0x28), operands, {
    run: (cpu, word) => storePart(cpu, word, 1),
    translate: (e) => e.emit(i32.store8(byteAt(e, 'write'), e.rt)),
  }),
  define('sh', primary(0x29), operands, {
    run: (cpu, word) => storePart(cpu, word, 2),
    translate: (e) => e.emit(i32.store16(halfAt(e, 'write'), e.rt)),
  }),
  define('sw', primary(0x2b), operands, {
    run: (cpu, word) => void cpu.mmu.store(cpu.address(word), 3, allLanes, cpu.rt(word)),
    translate: (e) => e.emit(i32.store(e.locate('write', 3), e.rt)),
  }),

  define('lwl', primary(0x22), operands, {
    run(cpu, word) {
      const address = cpu.address(word);
      const bits = bitsBefore(address);
      const whole = cpu.mmu.load(address, 0, allLanes >>> bits);
      if (whole !== undefined) cpu.setRt(word, (cpu.rt(word) & ~(allLanes << bits)) | (whole << bits));
    },
    translate(e) {
      const { at, before } = straddle(e, 'read');
      e.setRt(overlay(e.rt, i32.load(at), i32.shl, before));
    },
  }),
  define('lwr', primary(0x26), operands, {
    run(cpu, word) {
      const address = cpu.address(word);
      const bits = bitsAfter(address);
      const whole = cpu.mmu.load(address, 0, allLanes << bits);
      if (whole !== undefined) cpu.setRt(word, (cpu.rt(word) & ~(allLanes >>> bits)) | (whole >>> bits));
    },
    translate(e) {
      const { at, after } = straddle(e, 'read');
      e.setRt(overlay(e.rt, i32.load(at), i32.shrU, after));
    },
  }),
  define('swl', primary(0x2a), operands, {
    run(cpu, word) {
      const address = cpu.address(word);
      const bits = bitsBefore(address);
      cpu.mmu.store(address, 0, (allLanes >>> bits) | 0, (cpu.rt(word) >>> bits) | 0);
    },
    translate(e) {
      const { at, before } = straddle(e, 'write');
      e.emit(i32.store(at, overlay(i32.load(at), e.rt, i32.shrU, before)));
    },
  }),
  define('swr', primary(0x2e), operands, {
    run(cpu, word) {
      const address = cpu.address(word);
      const bits = bitsAfter(address);
      cpu.mmu.store(address, 0, allLanes << bits, cpu.rt(word) << bits);
    },
    translate(e) {
      const { at, after } = straddle(e, 'write');
      e.emit(i32.store(at, overlay(i32.load(at), e.rt, i32.shl, after)));
    },
  }),

  // As on System/161, `sc` succeeds if no exception came after the `ll` and the word still has the same value.
  define('ll', primary(0x30), operands, {
    run(cpu, word) {
      const address = cpu.address(word);
      const value = cpu.mmu.load(address, 3, allLanes);
      if (value === undefined) return;
      cpu.state[Slot.linked] = 1;
      cpu.state[Slot.linkedAddress] = address;
      cpu.state[Slot.linkedValue] = value;
      cpu.counters[Counter.loadLinks]++;
      cpu.setRt(word, value);
    },
    translate(e) {
      const value = e.keep(i32.load(e.locate('read', 3)));
      e.set(Slot.linked, i32.const(1));
      e.set(Slot.linkedAddress, e.address);
      e.set(Slot.linkedValue, value);
      e.count(Counter.loadLinks, i32.const(1));
      e.setRt(value);
    },
  }),
  define('sc', primary(0x38), operands, {
    run(cpu, word) {
      const { state, mmu } = cpu;
      const address = cpu.address(word);
      let succeeds = state[Slot.linked] === 1 && state[Slot.linkedAddress] === address;
      if (succeeds) {
        const current = mmu.loadForStore(address);
        if (current === undefined) return;
        succeeds = current === state[Slot.linkedValue];
      }
      if (succeeds && !mmu.store(address, 3, allLanes, cpu.rt(word))) return;
      cpu.counters[succeeds ? Counter.storesSucceeded : Counter.storesFailed]++;
      cpu.setRt(word, succeeds ? 1 : 0);
    },
    translate(e) {
      const at = e.keep(e.locate('write', 3));
      const linked = i32.and(e.get(Slot.linked), i32.eq(e.get(Slot.linkedAddress), e.address));
      const succeeds = e.keep(i32.and(linked, i32.eq(i32.load(at), e.get(Slot.linkedValue))));
      e.emit(i32.store(at, select(succeeds, e.rt, i32.load(at))));
      e.count(Counter.storesSucceeded, succeeds);
      e.count(Counter.storesFailed, i32.eqz(succeeds));
      e.setRt(succeeds);
    },
  }),
];
