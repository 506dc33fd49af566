import { describe, expect, it } from 'vitest';
import { deviceAddress, kernelOf, op, rig, rigDoing, slots } from '../rig';

const mainboard = 'mainboard ramsize=128K cpus=3';
const cpuRegion = (cpu) => 0x8000 + 0x400 * cpu;

it('gives the vendor, device and revision of each slot', async () => {
  const { read } = await rig();
  const identity = (slot) => [0, 4, 8].map((register) => read(31, slot * 0x400 + register)).join();
  expect([0, 1, 2, 3, 28, 29, 30, 31].map(identity)).toEqual([
    '1,4,1',
    '1,7,1',
    '1,3,2',
    '0,0,0',
    '1,9,1',
    '1,2,1',
    '1,8,3',
    '1,1,2',
  ]);
});

it('answers with a bus error for an empty slot and a read-only register', async () => {
  const { read, write, setControl } = await rig();
  expect([read(5, 0), write(5, 0, 1), setControl(0x200, 1), setControl(0x204, 1)]).toEqual([
    undefined,
    false,
    false,
    false,
  ]);
});

it.each(['busctl ramsize=64K', mainboard])('powers off 5 ms after it is told to: %s', async (board) => {
  const { setControl, pass } = await rig({ board });
  setControl(0x208, 0);
  expect([pass(4990).reason, pass(100).reason, pass(100).reason]).toEqual([
    'deadline',
    'power-off',
    'power-off',
  ]);
});

it('has no multiprocessor registers on the 1.x board, which ignores other power values', async () => {
  const { control, read, setControl, pass } = await rig();
  expect([control(0x200), control(0x20c), control(0x210), read(31, cpuRegion(0))]).toEqual([
    65536,
    2 ** 32 - 1,
    undefined,
    undefined,
  ]);
  setControl(0x208, 1);
  expect(pass(10_000).reason).toBe('deadline');
});

describe('the multiprocessor board', () => {
  it('describes its CPUs', async () => {
    const { control } = await rig({ board: mainboard });
    expect([control(4), control(8), control(0x210), control(0x214), control(0x218, 2)]).toEqual([
      10, 1, 7, 1, 4,
    ]);
    const full = await rig({ board: 'mainboard ramsize=64K cpus=32' });
    expect([full.control(0x210), full.control(0x218, 31)]).toEqual([2 ** 32 - 1, 2 ** 31]);
  });

  /** CPU 0 only waits. At word 3, a CPU waits to be woken and then prints its argument. */
  const printer = kernelOf([
    ...[op.wait, op.branch(-2), op.nop],
    ...[op.wait, ...op.loadImmediate(8, deviceAddress(slots.serial, 0)), op.access(0x2b, 4, 8)],
    ...[op.branch(-1), op.nop],
  ]);

  async function withSecondCpu() {
    const parts = await rig({ board: mainboard, kernel: printer });
    parts.write(31, cpuRegion(2) + 0x300, 0x8000000c);
    parts.write(31, cpuRegion(2) + 0x304, 0x5a);
    parts.setControl(0x214, 5);
    parts.pass(100);
    expect(parts.seen.output).toBe('');
    return parts;
  }

  it('starts a CPU from its scratch area, and wakes it with an IPI', async () => {
    const { write, pass, seen } = await withSecondCpu();
    write(31, cpuRegion(2) + 4, 1);
    pass(100);
    expect(seen.output).toBe('Z');
  });

  it('passes an interrupt only if both IRQE and the CPU’s CIRQE allow it', async () => {
    const { write, setControl, pass, seen, interrupting } = await withSecondCpu();
    setControl(0x20c, 0);
    write(slots.serial, 8, 5);
    pass(100);
    write(31, cpuRegion(2), 0);
    setControl(0x20c, 1);
    pass(100);
    expect([interrupting(slots.serial), seen.output]).toEqual([true, '']);
    write(31, cpuRegion(2), 1);
    pass(100);
    expect(seen.output).toBe('Z');
  });

  it('refuses to lose power while other cards keep theirs', async () => {
    const { pass } = await rigDoing([[31, 31 * 0x400 + 0x208, 1]], { board: mainboard });
    expect(pass(100)).toMatchObject({ reason: 'misuse', message: expect.stringContaining('write 0') });
  });
});
