import { describe, expect, test } from 'vitest';
import { Cp0Register as Cp0, Exception, Interrupt } from '../../../emulator';
import { engines, mapPage, page, run, start, vector } from './bare-cpu';

const marks =
  'li t0, 0x80003000; ori t1, zero, 3; sw t1, 0(t0); ori t1, zero, 4; sw t1, 0x1000(t0); lui t0, 1';
const setAsid = (asid) => `li at, ${asid << 6}; mtc0 at, entryHi`;
const enable = (lines) => `li at, ${lines | 1}; mtc0 at, status`;
const spin = 'spin: b spin; nop';

describe.each(engines)('under %s', (engine) => {
  test.each([
    ['index', 0x80003f00],
    ['entryLo', 0xffffff00],
    ['entryHi', 0xffffffc0],
    ['context', 0xffffffff],
    ['cause', 0x300],
    ['epc', 0],
    ['processorId', 0xa1],
  ])('%s keeps only its writable bits', (name, expected) => {
    expect(run(`li t0, -1; mtc0 t0, ${name}; mfc0 v0, ${name}`, { engine }).get('v0')).toBe(expected);
  });

  test('status keeps only its writable bits', () => {
    expect(run('li t0, 0xfffcfffc; mtc0 t0, status; mfc0 v0, status', { engine }).get('v0')).toBe(0xf040ff3c);
  });

  test('tlbp finds an entry, and tlbr reads it back', () => {
    const probe = (hi) => `li at, ${hi}; mtc0 at, entryHi; tlbp`;
    const code = `${mapPage(9, 0x10040, 0x3e00)}; ${probe(0x10080)}; mfc0 v0, index; ${probe(0x10040)}; mfc0 v1, index
      mtc0 zero, entryHi; mtc0 zero, entryLo; tlbr; mfc0 a0, entryHi; mfc0 a1, entryLo`;
    expect(['v0', 'v1', 'a0', 'a1'].map(run(code, { engine }).get)).toEqual([
      0x80000900, 0x900, 0x10040, 0x3e00,
    ]);
  });

  test('tlbwr reaches every entry but the first eight', () => {
    const code =
      'li t1, 56; loop: sll t0, t1, 12; mtc0 t0, entryHi; tlbwr; addiu t1, t1, -1; bne t1, zero, loop';
    const written = run(`${code}; nop`.replace('tlbwr', 'tlbwr; nop; nop; nop'), { engine }).cpu.tlb();
    expect(written.map(({ hi }) => hi < 0x80000000)).toEqual(written.map((_, index) => index >= 8));
  });

  test('rewriting an entry takes effect at once', () => {
    const code = `${marks}; ${mapPage(1, 0x10000, 0x3600)}; lw v0, 0(t0); ${mapPage(1, 0x10000, 0x4600)}; lw v1, 0(t0)
      ${mapPage(1, 0x50000, 0x4600)}; lw a0, 0(t0)`;
    expect(['v0', 'v1', 'k0'].map(run(code, { engine }).get)).toEqual([3, 4, vector.refill]);
  });

  test('each address space sees its own entries and the global ones', () => {
    const code = `${marks}; ${mapPage(1, 0x10040, 0x3600)}; ${mapPage(2, 0x10080, 0x4600)}
      ${mapPage(3, 0x11080, 0x3600 | page.global)}; lw v0, 0(t0); ${setAsid(1)}; lw v1, 0(t0)
      ${setAsid(3)}; lw a0, 0x1000(t0); lw a1, 0(t0)`;
    expect(['v0', 'v1', 'a0', 'k0'].map(run(code, { engine }).get)).toEqual([4, 3, 3, vector.refill]);
  });

  test.each([
    ['in one address space', 0x10000, 0],
    ['when one is global', 0x10040, page.global],
  ])('duplicate entries are explained, %s', (_, hi, lo) => {
    const { stop, labels } = run(`${mapPage(5, 0x10000, 0x3600)}; ${mapPage(7, hi, lo)}`, { engine });
    expect(stop).toMatchObject({ reason: 'misuse', cpu: 0, pc: labels.done - 4 });
    expect(stop.message).toMatch(/Duplicate TLB entries.*0x00010000 to entry 7, and entry 5/);
  });

  test('the cache control bits are explained', () => {
    expect(run('lui t0, 1; mtc0 t0, status', { engine }).stop.message).toMatch(/0x00010000.*caches/);
  });

  test('an interrupt is taken straight after the instruction that allows it', () => {
    const code = `li t0, 0x100; mtc0 t0, cause; ori v0, zero, 1; ${enable(0x100)}; here: ori v0, zero, 2`;
    const { cpu, get, labels } = run(code, { engine });
    expect([cpu.cp0(Cp0.epc), cpu.cp0(Cp0.cause), get('v0')]).toEqual([labels.here, 0x100, 1]);
  });

  test('an interrupt before a delay slot blames the branch', () => {
    const { processors, cpu, labels } = start(`${enable(Interrupt.lamebus)}; ${spin}`, { engine });
    processors.run(101);
    processors.setInterruptLines(0, true, false);
    processors.run(104);
    expect([cpu.cp0(Cp0.epc), cpu.cp0(Cp0.cause)]).toEqual(
      [labels.spin, 0x80000400 | Exception.interrupt].map((word) => word >>> 0),
    );
  });

  test('a masked line wakes a waiting CPU, and does not interrupt it', () => {
    const { processors, stop, cpu, get } = run(
      'wait; ori v0, zero, 1; wait; ori v0, zero, 2; b spin; nop;' + spin,
      { engine },
    );
    expect([stop.reason, cpu.power, processors.allIdle]).toEqual(['idle', 'waiting', true]);
    processors.skipIdle(500);
    processors.setInterruptLines(0, false, true);
    processors.run(600);
    expect([get('v0'), get('k0'), cpu.cp0(Cp0.cause)]).toEqual([2, 0, Interrupt.ipi]);
    expect(processors.statistics()).toMatchObject({ runCycles: 102, idleCycles: 498, interrupts: 0 });
  });

  test('the on-chip timer interrupts when Count reaches Compare, and writing Compare clears it', () => {
    const handler = 'mfc0 v0, count; mfc0 v1, cause; mtc0 t0, compare; mfc0 a0, cause; wait';
    const code = `li t0, 1000; mtc0 t0, compare; ${enable(Interrupt.timer)}; ${spin}`;
    const { processors, get } = run(code, { engine, handler });
    expect([get('v0'), get('v1') & Interrupt.all, get('a0') & Interrupt.all]).toEqual([
      2,
      Interrupt.timer,
      0,
    ]);
    expect(processors.cycle).toBe(999 + 2 + 5);
  });
});
