import { expect, it } from 'vitest';
import { DiskGeometry } from '../../../emulator/devices/disk-geometry';
import { rig, rigDoing, slots } from '../rig';

const { disk } = slots;
const [read, write] = [1, 3];

/** The final status, and the milliseconds that it took. */
function operate(parts, command, sector) {
  const start = parts.machine.cycle;
  parts.write(disk, 8, sector);
  parts.write(disk, 4, command);
  while (parts.read(disk, 4) & 1) parts.pass(100);
  return { status: parts.read(disk, 4), ms: (parts.machine.cycle - start) / 25_000 };
}

it('writes and reads a sector through its buffer, and interrupts until told to idle', async () => {
  const parts = await rig();
  expect([parts.read(disk, 0), parts.read(disk, 12)]).toEqual([10240, 3600]);
  parts.write(disk, 0x8000 + 508, 0x01020304);
  expect(operate(parts, write, 7).status).toBe(6);
  expect([...parts.seen.sectors.get(7).slice(508)]).toEqual([1, 2, 3, 4]);
  expect(parts.interrupting(disk)).toBe(true);
  parts.write(disk, 4, 0);
  expect(parts.interrupting(disk)).toBe(false);
  parts.write(disk, 0x8000 + 508, 0);
  expect(operate(parts, read, 7).status).toBe(4);
  expect([parts.read(disk, 0x8000 + 508), parts.read(disk, 0x8000 + 512)]).toEqual([0x01020304, undefined]);
});

it('reports an invalid sector and a media error with the manual’s codes', async () => {
  const broken = { sectors: 200, read: () => undefined, write: () => false };
  const parts = await rig({ host: { openDisk: async () => broken } });
  const statuses = [200, 199].flatMap((sector) =>
    [read, write].map((command) => operate(parts, command, sector).status),
  );
  expect(statuses).toEqual([12, 14, 20, 22]);
});

it('aborts a write when it is told to idle', async () => {
  const parts = await rig();
  parts.write(disk, 4, write);
  parts.write(disk, 4, 0);
  parts.pass(500_000);
  expect([parts.seen.diskWrites, parts.read(disk, 4), parts.machine.devicesBusy]).toEqual([[], 0, false]);
});

it('takes time to seek and to turn, and reads from its track buffer at once', async () => {
  const parts = await rig();
  const turnMs = 1000 / 60;
  const fullSeekMs = 10 + 3 * Math.sqrt(319);
  const first = operate(parts, read, 0).ms;
  expect(first).toBeGreaterThan(fullSeekMs);
  expect(first).toBeLessThan(1.01 * (fullSeekMs + turnMs) + 0.1);
  parts.pass(1000 * turnMs);
  expect(operate(parts, read, 5).ms).toBeLessThan(0.2);
  operate(parts, write, 5);
  expect(operate(parts, write, 5).ms).toBeCloseTo(turnMs, 0);
});

it.each([128, 129, 1000, 10240, 2 ** 23 - 1])(
  'finds a place within one turn for the last of %i sectors',
  (sectors) => {
    const { startNanos, lengthNanos } = new DiskGeometry(sectors, 3600).locate(sectors - 1);
    expect(startNanos + lengthNanos).toBeLessThanOrEqual(1e9 / 60);
  },
);

it('dies at the start of the doomed write, not counting nodoom disks', async () => {
  const cards = '2 disk file=a\n3 disk file=b nodoom';
  const writes = [3, 3, 2, 3, 2, 2].map((slot) => [slot, 4, write]);
  const doomed = await rigDoing(writes, { cards, doomCount: 3 });
  expect([doomed.pass(5000).reason, doomed.pass(5000).reason, doomed.seen.diskWrites]).toEqual([
    'doom',
    'doom',
    [],
  ]);
  const spared = await rigDoing(writes, { cards, doomCount: 4 });
  expect(spared.pass(5000).reason).toBe('deadline');
});
