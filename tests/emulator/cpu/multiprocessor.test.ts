import { describe, expect, test } from 'vitest';
import { deviceRegister, engines, run, start } from './bare-cpu';

const repeat = (times, body) =>
  `li t0, 0x80003000; li s0, ${times}; again: ${body}; addiu s0, s0, -1; bne s0, zero, again; nop`;
const racyAdd = 'lw t1, 0(t0); addiu t1, t1, 1; sw t1, 0(t0)';
const atomicAdd = 'll t1, 0(t0); addiu t1, t1, 1; sc t1, 0(t0); beq t1, zero, again; nop';
const total = (code, options) => run(code, options).processors.ram.readWord(0x3000);
const seeds = Array.from({ length: 20 }, (_, seed) => seed);

describe.each(engines)('under %s', (engine) => {
  test('an unlocked counter loses updates, differently for each seed', () => {
    const totals = seeds.map((seed) => total(repeat(1000, racyAdd), { engine, cpuCount: 2, seed }));
    expect(Math.max(...totals)).toBeLessThan(2000);
    expect(new Set(totals).size).toBeGreaterThan(15);
    expect(total(repeat(1000, racyAdd), { engine, cpuCount: 2, seed: 3 })).toBe(totals[3]);
  });

  test('some seed finds a race that has only ten chances', () => {
    expect(seeds.some((seed) => total(repeat(10, racyAdd), { engine, cpuCount: 2, seed }) < 20)).toBe(true);
  });

  test('ll and sc lose none, on 32 CPUs', () => {
    const { processors } = run(repeat(200, atomicAdd), { engine, cpuCount: 32 });
    const { cpus } = processors.statistics();
    expect(processors.ram.readWord(0x3000)).toBe(6400);
    expect(cpus.map((cpu) => cpu.storesSucceeded)).toEqual(cpus.map(() => 200));
    expect(cpus.some((cpu) => cpu.storesFailed > 0)).toBe(true);
  });

  test('each running CPU gets about one step a cycle, and a waiting one none', () => {
    const { processors } = start('beq a0, zero, done; nop; spin: b spin; nop', { engine, cpuCount: 4 });
    processors.run(200_000);
    const [waiting, ...running] = processors.statistics().cpus;
    expect(waiting.idleCycles).toBeGreaterThan(199_000);
    for (const { kernelCycles } of running) expect(kernelCycles / 200_000).toBeCloseTo(1, 0.6);
  });

  test('devices never see the clock go back', () => {
    const cycles = [];
    const bus = { load: () => cycles.push(bench.processors.cycle) };
    const bench = start(repeat(300, `li t1, ${deviceRegister}; lw t1, 0(t1)`), { engine, cpuCount: 3, bus });
    bench.processors.run(1e6);
    expect(cycles).toHaveLength(900);
    expect(cycles).toEqual(cycles.toSorted((a, b) => a - b));
  });

  test("code that one CPU rewrites changes under the other's feet", () => {
    const code = `beq a0, zero, spin; nop; ${repeat(2000, 'nop')}; li t0, spin; sw zero, 0(t0); wait; spin: b spin; nop`;
    const { stop, cpu, labels } = run(code, { engine, cpuCount: 2 });
    expect([stop.reason, cpu.pc]).toEqual(['idle', labels.done + 4]);
  });
});
