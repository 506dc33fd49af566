import { describe, expect, test } from 'vitest';
import { Cp0Register as Cp0, Exception } from '../../../emulator';
import { engines, enterUserMode, inUserSpace, mapPage, page, run, start, vector } from './bare-cpu';

const exceptionOf = ({ cpu, get }) => ({
  code: (cpu.cp0(Cp0.cause) >> 2) & 15,
  epc: cpu.cp0(Cp0.epc),
  delaySlot: cpu.cp0(Cp0.cause) >>> 31 === 1,
  vaddr: cpu.cp0(Cp0.badVaddr),
  vector: get('k0'),
});

const pages = [
  mapPage(1, 0x10000, 0x3000 | page.readOnly),
  mapPage(2, 0x11000, 0x3000),
  mapPage(3, 0x12000, 0x100000 | page.writable),
].join(';');

/** Each is `[instruction, t0, code, BadVAddr, vector]`. */
const faults = [
  ['add v0, t0, t0', 0x40000000, Exception.overflow],
  ['addi v0, t0, -1', 0x80000000, Exception.overflow],
  ['sub v0, zero, t0', 0x80000000, Exception.overflow],
  ['add zero, t0, t0', 0x40000000, Exception.overflow],
  ['syscall', 0, Exception.syscall],
  ['break', 0, Exception.breakpoint],
  ['.word 0x00000034', 0, Exception.illegal],
  ['.word 0x50000000', 0, Exception.illegal],
  ['mfc0 v0, 3', 0, Exception.illegal],
  ['lwc1 0, 0(t0)', 0, Exception.coprocessor],
  ['lw v0, 2(t0)', 0x80001000, Exception.addressLoad, 0x80001002],
  ['sh v0, 1(t0)', 0x80001000, Exception.addressStore, 0x80001001],
  ['lw v0, 4(t0)', 0x20000, Exception.tlbLoad, 0x20004, vector.refill],
  ['lw zero, 0(t0)', 0, Exception.tlbLoad, 0, vector.refill],
  ['sb v0, 7(t0)', 0x20000, Exception.tlbStore, 0x20004, vector.refill],
  ['lw v0, 0(t0)', 0xc0000000, Exception.tlbLoad, 0xc0000000],
  ['lw v0, 0(t0)', 0x11000, Exception.tlbLoad, 0x11000],
  ['sw v0, 0(t0)', 0x10000, Exception.tlbModify, 0x10000],
  ['cache 4, 0(t0)', 0x11000, Exception.tlbLoad, 0x11000],
  ['lw v0, 0(t0)', 0x12000, Exception.busData],
  ['lw v0, 0(t0)', 0x80010000, Exception.busData],
  ['sw v0, 0(t0)', 0xbfe00004, Exception.busData],
  ['sw v0, 0(t0)', 0xbfc00000, Exception.busData],
];

describe.each(engines)('under %s', (engine) => {
  describe.each(faults)('%s with %d', (instruction, t0, code, vaddr = 0, where = vector.general) => {
    const attempt = (before) =>
      run(`${pages}; li t0, ${t0}; li v0, 9; here: ${before} ${instruction}`, { engine });

    test('faults precisely', () => {
      const result = attempt('');
      const epc = result.labels.here;
      expect(exceptionOf(result)).toEqual({ code, epc, delaySlot: false, vaddr, vector: where });
      expect(result.get('v0')).toBe(9);
    });

    test('blames the branch, in its delay slot', () => {
      const result = attempt('jal done;');
      const epc = result.labels.here;
      expect(exceptionOf(result)).toEqual({ code, epc, delaySlot: true, vaddr, vector: where });
      expect(result.get('ra')).toBe(epc + 8);
    });
  });

  test('the slot of a branch that is not taken answers for itself', () => {
    const result = run('bne zero, zero, done; here: lw v0, 0(zero)', { engine });
    expect(exceptionOf(result)).toMatchObject({ epc: result.labels.here, delaySlot: false });
  });

  test.each([
    [0x80001002, Exception.addressLoad, 0x80001002],
    [0x20000, Exception.tlbLoad, 0x20000],
    [0x80010000, Exception.busFetch, 0],
    [0xbfe00000, Exception.busFetch, 0],
  ])('a jump to %d faults before its delay slot', (target, code, vaddr) => {
    const result = run(`li t0, ${target}; here: jr t0; ori v0, zero, 1`, { engine });
    expect(exceptionOf(result)).toMatchObject({ code, vaddr, epc: result.labels.here, delaySlot: false });
    expect(result.get('v0')).toBe(0);
  });

  test('a return to an unmapped user page faults there, from user mode', () => {
    const result = run('li t0, 12; mtc0 t0, status; li t0, 0x20000; jr t0; rfe', { engine });
    expect(exceptionOf(result)).toMatchObject({ code: Exception.tlbLoad, epc: 0x20000 });
    expect(result.cpu.cp0(Cp0.status)).toBe(12);
  });

  test('a delay slot in an unmapped page blames the branch', () => {
    const result = run(`${enterUserMode} b edge; nop; .org 0x80001ffc; edge: b user`, { engine });
    expect(exceptionOf(result)).toMatchObject({ epc: 0x401ffc, delaySlot: true, vaddr: 0x402000 });
  });

  test('user code cannot run off the top of user space', () => {
    const code = `${mapPage(1, 0x7ffff000, 0x5000 | page.readOnly)}; ${enterUserMode} li t0, 0x7ffffff0; jr t0; nop`;
    const bench = start(code, { engine });
    bench.processors.cpus[0].pc = 0x80000000;
    bench.processors.run(10);
    bench.processors.startCpu(0, { pc: bench.labels.start, sp: 0, a0: 0 });
    bench.processors.run(1000);
    expect(exceptionOf(bench)).toMatchObject({ code: Exception.addressLoad, epc: 0x80000000 });
  });

  test.each([
    ['lw v0, 0(t0)', Exception.addressLoad],
    ['sb v0, 0(t0)', Exception.addressStore],
    ['jr t0; nop', Exception.addressLoad],
    ...['mfc0 v0, status', 'mtc0 zero, status', 'tlbwr', 'rfe', 'wait', 'cache 0, 0(t0)'].map(
      (instruction) => [instruction, Exception.coprocessor],
    ),
  ])('user mode may not do %s', (instruction, code) => {
    const result = run(`li t0, 0x80003000; sw t0, 0(t0); ${enterUserMode} ${instruction}`, { engine });
    expect(exceptionOf(result)).toMatchObject({ code, epc: inUserSpace(result.labels.user) });
    expect(result.get('v0')).toBe(0);
  });

  test('Cause names the missing coprocessor', () => {
    expect(run('cop2 0', { engine }).cpu.cp0(Cp0.cause)).toBe(0x2000002c);
  });

  test('an exception pushes the mode bits, and rfe pops them', () => {
    const handler = 'mfc0 v0, status; rfe; mfc0 v1, status; wait';
    const { get } = run('li t0, 0x2d; mtc0 t0, status; syscall', { engine, handler });
    expect([get('v0'), get('v1')]).toEqual([0x34, 0x3d]);
  });

  test('a miss fills in Context and EntryHi, and keeps their other fields', () => {
    const code =
      'li t0, 0xc0200000; mtc0 t0, context; li t0, 0x140; mtc0 t0, entryHi; li t0, 0x12345678; lw v0, 0(t0)';
    const { cpu } = run(code, { engine });
    expect([cpu.cp0(Cp0.context), cpu.cp0(Cp0.entryHi)]).toEqual([0xc0248d14, 0x12345140]);
  });

  test('an exception breaks the link between ll and sc', () => {
    const handler = 'mfc0 k0, epc; addiu k0, k0, 4; jr k0; rfe';
    const code = 'li t0, 0x80003000; sw zero, 0(t0); ll v0, 0(t0); syscall; ori v0, zero, 5; sc v0, 0(t0)';
    expect(run(code, { engine, handler }).get('v0')).toBe(0);
  });

  test('until the kernel clears the boot bit, exceptions go to the ROM', () => {
    const { processors, hooks } = start('lui t0, 0x40; mtc0 t0, status; syscall', { engine });
    hooks.stopAtKernelBreak = true;
    expect(processors.run(5000)).toEqual({ reason: 'break-instruction', cpu: 0, pc: 0xbfc00ffc });
  });
});
