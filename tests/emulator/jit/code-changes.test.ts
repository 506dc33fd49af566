import { expect, test } from 'vitest';
import { assemble, bytesOf } from '../cpu/assembler';
import { mapPage, page, run, start } from '../cpu/bare-cpu';

const engine = 'jit-forced';
const adder = (amount) => `addiu v0, v0, ${amount}; jr ra; nop`;
const call = (address) => `li t9, ${address}; jalr ra, t9; nop`;
const repeat = (times, body) => `li s0, ${times}; again: ${body}; addiu s0, s0, -1; bne s0, zero, again; nop`;
const twoAdders = `j done; nop; .org 0x80003000; ${adder(1)}; .org 0x80004000; ${adder(100)}`;
const copy = (from, to) =>
  `li t0, ${from}; li t1, ${to};` + [0, 4, 8].map((at) => `lw t2, ${at}(t0); sw t2, ${at}(t1)`).join(';');

test('a store changes the very next instruction', () => {
  const code = `li t0, next; ${repeat(5, 'sh s0, 2(t0); next: addiu v0, v0, 0')}`;
  expect(run(code, { engine }).get('v0')).toBe(15);
});

test('a store through another mapping changes translated code', () => {
  const code = `${mapPage(1, 0x10000, 0x3000 | page.writable)}; lui t0, 1; sw zero, 64(t0); ${call(0x80003000)}
    ori t1, zero, 20; sh t1, 2(t0); ${call(0x80003000)}; ${twoAdders}`;
  expect(run(code, { engine }).get('v0')).toBe(21);
});

test('a call follows the TLB and the ASID', () => {
  const code = `${mapPage(1, 0x400000, 0x3200)}; ${call(0x400000)}; ${mapPage(1, 0x400000, 0x4200)}; ${call(0x400000)}
    ${mapPage(2, 0x400040, 0x3200)}; ${call(0x400000)}; mtc0 zero, entryHi; ${call(0x400000)}; ${twoAdders}`;
  expect(run(code, { engine }).get('v0')).toBe(202);
});

test('one page at two addresses links to the right one', () => {
  const code = `${call(0x80003000)}; move v1, v0; ${call(0xa0003000)}; j done; nop
    .org 0x80003000; move t0, ra; bgezal zero, here; nop; here: jr t0; move v0, ra`;
  expect(['v1', 'v0'].map(run(code, { engine }).get)).toEqual([0x8000300c, 0xa000300c]);
});

test('a page that is reloaded again and again is compiled once for each content', () => {
  const swap = (from) => `${copy(from, 0x80020000)}; ${call(0x80020000)}`;
  const code = `${repeat(100, `${swap(0x80003000)}; ${swap(0x80004000)}`)}; ${twoAdders}`;
  const { get, processors } = run(code, { engine, ramBytes: 0x40000 });
  expect(get('v0')).toBe(10_100);
  expect(processors.translation.pagesDropped).toBe(199);
  expect(processors.translation.compiled).toBeLessThan(12);
});

test('data beside code does not make it be compiled again', () => {
  const code = `li t0, 0x80001800; ${repeat(5000, 'sw s0, 0(t0); lw t1, 0(t0); addu v0, v0, t1')}`;
  const { get, processors } = run(code, { engine });
  expect(get('v0')).toBe(12_502_500);
  expect(processors.translation.compiled).toBeLessThan(8);
});

test('more regions than the table holds all run', () => {
  const count = 2100;
  const code = `li s1, 0x80010000; ${repeat(count, 'jalr ra, s1; addiu s1, s1, 12')}`;
  const { processors, get } = start(code, { engine, ramBytes: 0x20000 });
  processors.ram.write(0x10000, bytesOf(assemble(`${adder(3)};`.repeat(count)).words));
  processors.run(1e6);
  expect(get('v0')).toBe(3 * count);
  expect(processors.translation.compiled).toBeGreaterThan(count);
});

test('by default only hot code is compiled, and a second machine compiles nothing', () => {
  const loop = (times) => run(repeat(times, 'xori v0, v0, 0x161'), { engine: 'jit' }).processors;
  expect(loop(300).translation.compiled).toBe(0);
  const [first, second] = [loop(50_000), loop(50_000)];
  expect([first.translation.compiled, second.translation.compiled]).toEqual([1, 0]);
  expect(second.translation.steps / second.steps).toBeGreaterThan(0.99);
});

test('breakpoints and watchpoints that are not hit leave the run translated', () => {
  const { processors, hooks, labels } = start(`li t0, 0x80003000; ${repeat(9000, 'sw s0, 0(t0)')}`, {
    engine,
  });
  hooks.addBreakpoint(labels.done);
  hooks.addWatchpoint({ address: 0x80001000, length: 0x1000, kind: 'write' });
  hooks.observe({ onException: () => true });
  expect(processors.run(1e6).reason).toBe('breakpoint');
  expect(processors.translation.steps / processors.steps).toBeGreaterThan(0.99);
});
