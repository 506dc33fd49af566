import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { HostFolder } from '../../main/machine/shared-folder';
import { guestKernel } from '../main/machine/guest';
import { scratchFolder } from '../support/folders';
import { rig } from './rig';

const ramBytes = 256 * 1024;

async function guest(engine = 'jit') {
  const root = scratchFolder();
  const host = { openFolder: () => new HostFolder(root) };
  const parts = await rig({ kernel: guestKernel, board: `busctl ramsize=${ramBytes}`, host, engine });
  const { machine, pass } = parts;
  const enter = (line) => {
    for (const key of Buffer.from(`${line}\r`)) {
      pass(1000);
      machine.type(Uint8Array.of(key));
    }
    pass(200_000);
  };
  const state = () => {
    const { cards, board, steps } = machine.snapshot();
    const ram = createHash('sha1').update(machine.processors.ram.read(0, ramBytes)).digest('hex');
    return JSON.stringify({ cards, board, steps, ram, statistics: machine.statistics() });
  };
  return { ...parts, enter, state, log: join(root, 'log') };
}

it.each(['interpreter', 'jit-forced'])(
  'replays exactly from any snapshot, however it is cut: %s',
  async (engine) => {
    const { machine, enter, state, seen, log } = await guest(engine);
    machine.startRecording();
    const moments = [];
    for (const line of ['', 'bump', 'log', 'random', 'bump', 'time', 'log']) {
      enter(line);
      moments.push({ snapshot: machine.snapshot(), state: state() });
    }
    const { output } = seen;
    // A replay that looked at the host would now go another way.
    writeFileSync(log, 'changed since');
    seen.sectors.clear();
    const index = fc.nat(moments.length - 1);
    const cuts = fc.array(fc.integer({ min: 1, max: 200_000 }), { maxLength: 30 });
    const property = fc.property(index, index, cuts, (one, other, lengths) => {
      const [from, to] = [moments[Math.min(one, other)], moments[Math.max(one, other)]];
      machine.restore(from.snapshot);
      for (const length of lengths) machine.run(Math.min(machine.cycle + length, to.snapshot.cycle));
      machine.run(to.snapshot.cycle);
      expect(state()).toBe(to.state);
    });
    fc.assert(property, { seed: 161, numRuns: 25 });
    expect([seen.output, seen.diskWrites, readFileSync(log, 'utf8')]).toEqual([
      output,
      [0, 0],
      'changed since',
    ]);
  },
);

it('holds keys that are typed in the past until the present, and then goes on with the host', async () => {
  const { machine, enter, seen } = await guest();
  machine.startRecording();
  const boot = machine.snapshot();
  enter('bump');
  const present = machine.cycle;
  machine.restore(boot);
  machine.type(Uint8Array.of(13));
  expect(machine.replaying).toBe(true);
  machine.run(present);
  expect([machine.replaying, seen.output]).toEqual([false, '> bump\n00000001\n> ']);
  enter('bump');
  expect(seen.output).toBe('> bump\n00000001\n> \n> bump\n00000002\n> ');
});

it('can abandon the future, whose writes stay on the disk', async () => {
  const { machine, enter, seen } = await guest();
  machine.startRecording();
  enter('');
  const before = machine.snapshot();
  enter('bump');
  machine.restore(before);
  machine.forgetFuture();
  seen.output = '';
  enter('bump');
  expect(seen.output).toBe('bump\n00000002\n> ');
});

it('keeps its log under the cap, and refuses a snapshot that has fallen out of it', async () => {
  const { machine, enter, pass } = await guest();
  machine.startRecording(10_000);
  const boot = machine.snapshot();
  enter('bumps');
  pass(2_000_000);
  const recent = machine.snapshot();
  pass(50_000);
  expect(machine.logBytes).toBeLessThanOrEqual(10_000);
  expect([machine.canRestore(boot), machine.canRestore(recent)]).toEqual([false, true]);
  expect(() => machine.restore(boot)).toThrow('no longer recorded');
});

it('keeps nothing unless it is recording', async () => {
  const { machine, enter } = await guest();
  enter('bump');
  expect(machine.logBytes).toBe(0);
});
