import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Random } from '../../emulator/random';
import { HostFolder } from '../../main/machine/shared-folder';
import { scratchFolder, writeFiles } from '../support/folders';
import { deviceAddress, kernelOf, op, rig, slots } from './rig';

/** Both exception vectors skip the instruction that failed. */
const skipFault = [0x401a7000, op.nop, 0x275a0004, 0x03400008, op.nop];
const vectors = [...[op.branch(39), op.nop], ...Array(30).fill(op.nop), ...skipFault, op.nop, op.nop, op.nop];
const clearStatus = 0x40806000;

function randomProgram(random) {
  const pick = (choices) => choices[random.next() % choices.length];
  const value = () =>
    pick([
      0,
      1,
      2,
      3,
      random.next() % 12,
      512,
      16384,
      16385,
      2 ** 32 - 1,
      random.next() % 20000,
      random.next(),
    ]);
  const access = (opcode, address, word) => [
    ...op.loadImmediate(8, address),
    ...op.loadImmediate(9, word),
    op.access(opcode, 9, 8),
  ];
  const store = (slot, offset, word) => access(0x2b, deviceAddress(slot, offset), word);
  const anyRegister = () => {
    const offset =
      pick([0, 0, 0, 0x7e00, 0x8000, 0x8400, 0x8700, 0x81f0, 0xbff0]) +
      pick([4, 4, 4, 1]) * (random.next() % 8);
    const opcode = pick([0x2b, 0x2b, 0x2b, 0x23, 0x20, 0x28, 0x29, 0x2a, 0x2e, 0x30, 0x38]);
    return access(opcode, deviceAddress(pick([...Object.values(slots), 9]), offset), value());
  };
  const fileOperation = () => {
    const name = Buffer.from(
      pick(['../secret', '../made', 'made', '..', '/made', 'a/../../b']).padEnd(12, '\0'),
    );
    const words = [0, 4, 8].flatMap((at) => store(slots.emufs, 0x8000 + at, name.readUInt32BE(at)));
    const registers = [
      random.next() % 3,
      random.next() % 5000,
      pick([11, 11, value() % 20000]),
      random.next() % 11,
    ];
    const delay = [...op.loadImmediate(10, 43_000), 0x254affff, 0x1540fffe, op.nop];
    return [...words, ...registers.flatMap((word, index) => store(slots.emufs, 4 * index, word)), ...delay];
  };
  const steps = Array.from({ length: 80 }, () =>
    random.next() % 12 === 0 ? fileOperation() : anyRegister(),
  );
  return [...vectors, clearStatus, ...steps.flat(), ...Array.from({ length: 20 }, () => random.next())];
}

it('survives random guest code on every device, and writes nothing outside the root', async () => {
  const top = writeFiles(scratchFolder(), { secret: 'secret', 'root/a/file': '' });
  const reached = { emufsWrites: 0, consoleWrites: 0, exceptions: 0 };
  const stops = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const { machine } = await rig({
      kernel: kernelOf(randomProgram(new Random(seed))),
      board: seed % 2 ? 'busctl ramsize=64K' : 'mainboard ramsize=64K cpus=2',
      engine: seed % 3 ? 'jit' : 'jit-forced',
      host: { openFolder: () => new HostFolder(join(top, 'root')) },
    });
    for (let tries = 0; tries < 100 && machine.cycle < 1_200_000; tries++)
      stops.add(machine.run(1_200_000).reason);
    for (const name of Object.keys(reached)) reached[name] += machine.statistics()[name];
  }
  expect([readdirSync(top).sort(), readFileSync(join(top, 'secret'), 'utf8')]).toEqual([
    ['root', 'secret'],
    'secret',
  ]);
  // The programs did reach the devices.
  expect(Math.min(...Object.values(reached))).toBeGreaterThan(0);
  expect([...stops]).toEqual(expect.arrayContaining(['deadline', 'misuse', 'debugger-request']));
  expect(readdirSync(join(top, 'root'))).toContain('made');
});
