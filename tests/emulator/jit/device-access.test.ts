import { describe, expect, test } from 'vitest';
import { Cp0Register, Exception } from '../../../emulator';
import { engines, start } from '../cpu/bare-cpu';

const buffer = 0xbfe08000;

/** A card with a buffer of two sectors, and a register that gives the buffer's last word and then clears it. */
function card() {
  const bytes = Buffer.alloc(1024);
  const inBuffer = (offset) => offset >= 0x8000 && offset < 0x8400;
  const takeLast = () => [bytes.readUInt32BE(1020), bytes.fill(0, 1020)][0];
  const bus = {
    accesses: 0,
    load: (_, offset) => (
      bus.accesses++,
      inBuffer(offset) ? bytes.readUInt32BE(offset - 0x8000) : offset === 0 ? takeLast() : undefined
    ),
    store: (_, offset, value) => (
      bus.accesses++,
      inBuffer(offset) && bytes.writeUInt32BE(value, offset - 0x8000) > 0
    ),
    bufferAt: (offset) => (inBuffer(offset) ? { start: 0x8000, bytes } : undefined),
  };
  return { bus, bytes };
}

const fill = (words) => `li t0, ${buffer}; li s0, ${words}
  loop: addiu v0, v0, 1; store: sw v0, 0(t0); bne v0, s0, loop; addiu t0, t0, 4`;

describe.each(engines)('under %s', (engine) => {
  test('the card sees each word as soon as anything can look', () => {
    const { bus, bytes } = card();
    const code = `${fill(256)}; lui t1, 0xbfe0; lw v1, 0(t1); lw a0, -4(t0); lbu a1, -5(t0); sb s0, -9(t0)`;
    const { processors, get } = start(code, { engine, bus });
    processors.run(5 + 4 * 100);
    expect([bytes.readUInt32BE(99 * 4), bytes.readUInt32BE(100 * 4)]).toEqual([100, 0]);
    processors.run(1e4);
    expect([get('v1'), get('a0'), get('a1'), bytes.readUInt32BE(1012)]).toEqual([256, 0, 255, 0]);
    if (engine !== 'interpreter') expect(bus.accesses).toBeLessThan(12);
  });

  test('running off the end of the buffer is a bus error', () => {
    const { processors, cpu, get } = start(fill(300), { engine, bus: card().bus });
    processors.run(1e4);
    expect([get('v0'), cpu.cp0(Cp0Register.cause) >> 2]).toEqual([257, Exception.busData]);
  });

  test('a watchpoint sees into the buffer', () => {
    const { processors, hooks, labels } = start(fill(256), { engine, bus: card().bus });
    hooks.addWatchpoint({ address: buffer + 40, length: 4, kind: 'write' });
    expect(processors.run(1e4)).toMatchObject({ reason: 'watchpoint', pc: labels.store, after: 11 });
  });

  test('an interrupt that a store raises is taken before the next instruction', () => {
    const bus = { store: () => (bench.processors.setInterruptLines(0, true, false), true) };
    const bench = start(
      'li t0, 0x401; mtc0 t0, status; lui t0, 0xbfe0; sw zero, 0(t0); next: ori v0, zero, 1',
      { engine, bus },
    );
    bench.processors.run(20);
    expect([bench.cpu.cp0(Cp0Register.epc), bench.get('v0')]).toEqual([bench.labels.next, 0]);
  });
});
