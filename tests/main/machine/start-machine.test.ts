import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { listDisks, prepareRoot } from '../../../main/machine';
import { returnWorker, takeWorker } from '../../../main/machine/worker-pool';
import { scratchFolder } from '../../support/folders';
import { guestConfig, guestRoot, run, start } from './guest';

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function spareWorker() {
  const worker = takeWorker();
  returnWorker(worker);
  return worker;
}

it.each(['loop', 'count', 'flood', 'dumps'])(
  'stops a guest that is busy with %s, and keeps the worker',
  async (line) => {
    const worker = spareWorker();
    const { machine, seen } = start({ interactive: true, lines: [line] });
    await expect.poll(() => seen.output).toContain(`${line}\n`);
    await machine.stop();
    expect(await machine.finished).toMatchObject({ reason: 'stopped', linesTyped: 1 });
    expect(spareWorker()).toBe(worker);
  },
);

it('holds a flooding guest back for a slow listener, and loses nothing', async () => {
  const batches = [];
  let release;
  const gate = new Promise((resolve) => (release = resolve));
  const { machine } = start({ bootArguments: 'flood', onOutput: (bytes) => (batches.push(bytes), gate) });
  await expect.poll(() => batches.length).toBe(2);
  await pause(200);
  expect(batches.length).toBe(2);
  release();
  await expect.poll(() => batches.length).toBeGreaterThan(5);
  await machine.stop();
  const { consoleWrites } = (await machine.finished).statistics;
  expect(Buffer.concat(batches).toString()).toBe(''.padEnd(consoleWrites, '0123456789\n'));
});

it('times out while a listener never answers', async () => {
  const { machine } = start({
    bootArguments: 'flood',
    timeoutSeconds: 0.3,
    onOutput: () => new Promise(() => {}),
  });
  expect((await machine.finished).reason).toBe('timeout');
});

it('reports a dead worker, and the next start has the same disk', async () => {
  const worker = spareWorker();
  const { machine, seen, root } = start({ interactive: true, lines: ['bump'] });
  await expect.poll(() => seen.output).toContain('00000001');
  await worker.terminate();
  expect(await machine.finished).toMatchObject({
    reason: 'worker-died',
    message: expect.stringContaining('Run again'),
  });
  expect((await run({ root, lines: ['bump'] })).output).toContain('00000002');
});

it('holds on to a kept worker after the run, but not to its disks', async () => {
  const worker = spareWorker();
  const { machine, root } = start({ lines: ['q'] });
  const release = machine.keep();
  await machine.finished;
  await expect(machine.request('absent', {})).rejects.toThrow('no extension "absent"');
  expect((await run({ root })).reason).toBe('idle');
  const second = takeWorker();
  expect(second).not.toBe(worker);
  await second.terminate();
  release();
  expect(spareWorker()).toBe(worker);
  await expect(machine.request('absent', {})).rejects.toThrow('no longer running');
});

it('keeps a second machine off a disk until the first has gone', async () => {
  const { machine, seen, root } = start({ interactive: true });
  await expect.poll(() => seen.output).toBe('> ');
  await expect(run({ root })).rejects.toThrow(/disk.img" is in use by another machine/);
  await machine.stop();
  expect((await run({ root })).reason).toBe('idle');
});

it('explains misuse of the hardware', async () => {
  expect(await run({ lines: ['misuse'] })).toMatchObject({
    reason: 'fault',
    message: expect.stringContaining('wrote 99'),
  });
});

describe('sys161.conf', () => {
  const text = `# café\r\n${guestConfig.replace('disk.img', 'é.img').replaceAll('\n', '\r\n').trimEnd()}`;

  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
  ])('may be %s', async (_what, content) => {
    const { reason, root } = await run({ root: guestRoot({ 'sys161.conf': content }) });
    expect([reason, existsSync(join(root, 'é.img'))]).toEqual(['idle', true]);
  });

  it.each([
    ['#'.repeat(2 ** 20), /the limit is 1M/],
    ['5 disk file=kernel', /not a System\/161 disk image/],
    ['5 disk file=disk.img', /Two disks use/],
    ['5 disk file=new.img sectors=5', /at least 64K/],
    ['5 disk file=absent/new.img', /no folder for the disk image/],
    ['5 disk file=../new.img', /outside its root/],
    ['5 emufs dir=..', /outside its root/],
    ['5 emufs dir=kernel', /not a folder/],
  ])('is refused, and leaves the disks free (%#)', async (line, message) => {
    const root = guestRoot({ 'bad.conf': guestConfig + line });
    await expect(run({ root, config: { file: 'bad.conf' } })).rejects.toThrow(message);
    expect((await run({ root })).reason).toBe('idle');
  });
});

it('prepares a root once, and then leaves it to the user', () => {
  const root = join(scratchFolder(), 'root');
  const needs = { board: 'multiprocessor', ramBytes: 8 << 20, disks: true };
  prepareRoot(root, needs);
  expect(readdirSync(root).sort()).toEqual(['LHD0.img', 'LHD1.img', 'sys161.conf']);
  const mine = '7 disk file=b.img\n3 disk file=a.img sectors=128\n31 busctl ramsize=1M';
  writeFileSync(join(root, 'sys161.conf'), mine);
  prepareRoot(root, needs);
  expect(listDisks(root).map(({ file }) => file)).toEqual(['a.img', 'b.img']);
  expect([readFileSync(join(root, 'sys161.conf'), 'utf8'), readFileSync(join(root, 'a.img')).length]).toEqual(
    [mine, 129 * 512],
  );
});
