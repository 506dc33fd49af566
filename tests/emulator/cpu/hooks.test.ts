import { describe, expect, test } from 'vitest';
import { Exception } from '../../../emulator';
import { engines, enterUserMode, inUserSpace, load, mapPage, start, stateOf } from './bare-cpu';
import { randomProgram } from './random-program';

const forever = 1e7;
const counting = `li t0, 0x80003000; li s0, 1000
  loop: addiu v0, v0, 1; middle: addiu v1, v1, 1; store: sw v0, 4(t0); bne v0, s0, loop; slot: nop`;
const skip = 'mfc0 k0, epc; addiu k0, k0, 4; jr k0; rfe';

describe.each(engines)('under %s', (engine) => {
  test('a breakpoint in code that is already hot stops before its instruction, each time round', () => {
    const { processors, hooks, labels, get } = start(counting, { engine });
    processors.run(505);
    const remove = hooks.addBreakpoint(labels.middle);
    for (const round of [101, 102]) {
      expect(processors.run(forever)).toEqual({ reason: 'breakpoint', cpu: 0, pc: labels.middle });
      expect([get('v0'), get('v1')]).toEqual([round, round - 1]);
    }
    remove();
    expect(processors.run(forever).reason).toBe('idle');
    expect(processors.cycle).toBe(5006);
  });

  test('clients share an address, and each is asked once for each hit', () => {
    const { processors, hooks, labels, get, cpu } = start(counting, { engine });
    let hits = 0;
    hooks.addBreakpoint(labels.slot, () => void hits++);
    const remove = hooks.addBreakpoint(labels.slot, () => get('v0') >= 7);
    processors.run(forever);
    expect([hits, cpu.pc, cpu.inDelaySlot]).toEqual([7, labels.slot, true]);
    remove();
    remove();
    processors.run(forever);
    expect(hits).toBe(1000);
  });

  test('a write watchpoint stops after the store, with both values', () => {
    const { processors, hooks, labels } = start(counting, { engine });
    processors.run(505);
    const watchpoint = { address: 0x80003007, length: 1, kind: 'write' };
    hooks.addWatchpoint({ address: 0x80003008, length: 4, kind: 'access' });
    hooks.addWatchpoint({ ...watchpoint, kind: 'read' });
    hooks.addWatchpoint(watchpoint);
    const hit = {
      cpu: 0,
      watchpoint,
      pc: labels.store,
      address: 0x80003004,
      write: true,
      before: 100,
      after: 101,
    };
    expect(processors.run(forever)).toEqual({ reason: 'watchpoint', ...hit });
    expect(processors.cycle).toBe(508);
  });

  test('a physical watchpoint sees only its own bytes, through any mapping', () => {
    const code = `${mapPage(1, 0x10000, 0x3600)}; lui t0, 1; lb v0, 1(t0); lwr v0, 1(t0); lb v0, 3(t0); here: lwl v0, 1(t0)`;
    const { processors, hooks, labels } = start(code, { engine });
    hooks.addWatchpoint({ address: 0x3002, length: 1, kind: 'read', physical: true });
    expect(processors.run(forever)).toMatchObject({ pc: labels.here, address: 0x10001, write: false });
  });

  test('it stops at an exact step, or after a step of one CPU', () => {
    const { processors, hooks } = start(counting, { engine, cpuCount: 3 });
    hooks.stopAtSteps(900)();
    hooks.stopAtSteps(1234);
    expect(processors.run(forever).reason).toBe('step');
    expect(processors.steps).toBe(1234);
    const other = processors.cpus[(processors.currentCpu + 2) % 3];
    const before = other.steps;
    hooks.stopAfterStep(other.number);
    expect(processors.run(forever)).toEqual({ reason: 'step', cpu: other.number });
    expect(other.steps).toBe(before + 1);
  });

  test('observers see the exceptions that they ask for, and returns to user mode', () => {
    const bench = start(`${enterUserMode} break; ori v0, zero, 6; call: syscall; spin: b spin; nop`, {
      engine,
      handler: skip,
    });
    const { processors, hooks, labels, cpu } = bench;
    const returns = [];
    hooks.observe({ onUserReturn: (_, pc) => void returns.push(pc) });
    hooks.observe({ exceptions: [Exception.syscall], onException: () => true });
    const pc = inUserSpace(labels.call);
    expect(processors.run(forever).exception).toMatchObject({
      code: Exception.syscall,
      epc: pc,
      pc,
      fromUser: true,
    });
    expect([cpu.pc, bench.get('v0'), returns]).toEqual([0x80000080, 6, [pc - 8, pc - 4]]);
    hooks.observe({ onUserReturn: () => true });
    expect(processors.run(forever)).toEqual({ reason: 'user-return', cpu: 0, pc: pc + 4 });
    expect(processors.statistics().cpus[0]).toMatchObject({ userCycles: 3, userRetired: 1 });
  });

  test('two stops of one step are both reported', () => {
    const { processors, hooks } = start(counting, { engine });
    hooks.addWatchpoint({ address: 0x80003004, length: 4, kind: 'write' });
    hooks.stopAtSteps(8);
    expect([processors.run(forever).reason, processors.run(forever).reason]).toEqual(['watchpoint', 'step']);
    expect(processors.steps).toBe(8);
  });

  test.each([
    ['a handler that faults', 'here: sw zero, 0(zero)', 'sw zero, 1(zero)'],
    ['a handler that mends nothing', 'here: lw v0, 0(zero)', 'mfc0 k0, epc; jr k0; rfe'],
  ])('%s is an exception loop', (_, code, handler) => {
    const { processors, labels } = start(code, { engine, handler });
    expect(processors.run(forever)).toMatchObject({ reason: 'exception-loop', first: { pc: labels.here } });
  });

  test('a system call that is never stepped over is an exception loop', () => {
    const { processors } = start(`${enterUserMode} syscall`, { engine, handler: 'mfc0 k0, epc; jr k0; rfe' });
    expect(processors.run(forever)).toMatchObject({
      reason: 'exception-loop',
      last: { code: Exception.syscall },
    });
  });

  test.each(['', enterUserMode])('faults in a loop that gets on are no exception loop', (mode) => {
    const { processors } = start(`${mode} loop: lw v0, 0(zero); b loop; addiu v1, v1, 1`, {
      engine,
      handler: skip,
    });
    expect(processors.run(50_000).reason).toBe('deadline');
    expect(processors.statistics().exceptions).toBeGreaterThan(3000);
  });

  test('a debugger can patch hot code, and cannot reach devices or unmapped pages', () => {
    const { processors, cpu, labels, get } = start(counting, { engine });
    processors.run(505);
    expect(cpu.write(labels.middle + 3, Uint8Array.of(2))).toBe(true);
    processors.run(forever);
    expect(get('v1')).toBe(100 + 900 * 2);
    expect([cpu.readWord(0xbfe00000), cpu.read(0x8000fffe, 4), cpu.translate(0)]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  test('snapshots restore in any order, and into another machine', () => {
    const program = randomProgram(5, { wild: true });
    const options = { engine, cpuCount: 2, bus: { load: () => 0, store: () => true } };
    const [processors, twin] = [load(program, options), load(program, options)];
    const runTo = (machine, cycle) => {
      while (!['deadline', 'idle'].includes(machine.run(cycle).reason));
      return stateOf(machine);
    };
    const moments = [1, 2, 3, 4].map((n) => ({
      state: runTo(processors, n * 3000),
      saved: processors.save(),
    }));
    for (const machine of [processors, twin]) {
      for (const from of [2, 0, 1]) {
        machine.restore(moments[from].saved);
        expect(stateOf(machine)).toEqual(moments[from].state);
        expect(runTo(machine, 12_000)).toEqual(moments[3].state);
      }
    }
  });

  test('a snapshot copies only the pages that were written', () => {
    const { processors } = start(counting, { engine });
    processors.run(100);
    const first = processors.save();
    processors.run(200);
    const second = processors.save();
    expect(second.ram.flatMap((page, number) => (page === first.ram[number] ? [] : [number]))).toEqual([3]);
    expect(second.bytes).toBeLessThan(2 * 4096);
  });
});
