import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createImageIfAbsent, ImageFile } from '../../../main/disks/image';
import { formatSfs } from '../../../main/disks/sfs';
import { runCli, spawnCli } from '../../support/cli';
import { scratchFolder } from '../../support/folders';
import { guestRoot, run } from '../machine/guest';

const realSys161 = process.env.IDE161_SYS161;
const disk161 = (cwd, ...args) => runCli(['disk161', ...args], { cwd });

it('creates, measures and resizes an image, and erases one only when forced', async () => {
  const folder = scratchFolder();
  const size = () => readFileSync(join(folder, 'a.img')).length - 512;
  expect((await disk161(folder, 'create', 'a.img', '5M')).code).toBe(0);
  expect((await disk161(folder, 'info', 'a.img')).stdout).toMatch(
    /^a.img size 5242880 bytes \(10240 sectors; 5120K; 5M\)\na.img spaceused \d+ bytes/,
  );
  await disk161(folder, 'resize', 'a.img', '-1M');
  await disk161(folder, 'resize', 'a.img', '+2s');
  expect(await disk161(folder, 'create', 'a.img', '1M')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('add -f'),
  });
  expect(await disk161(folder, 'resize', 'a.img', '1000')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('multiple of 512'),
  });
  expect(size()).toBe(4 * 2 ** 20 + 1024);
  await disk161(folder, 'create', '-f', 'a.img', '64K');
  expect([size(), readdirSync(folder)]).toEqual([65536, ['a.img']]);
});

it('formats SFS: a superblock, a root directory, and a free map that hides what lies past the end', async () => {
  const path = join(scratchFolder(), 'a.img');
  createImageIfAbsent(path, 4100 * 512);
  await expect(formatSfs(path, 'a/b')).rejects.toThrow('cannot name a volume');
  await formatSfs(path, 'mine:');
  const block = (number, bytes) =>
    readFileSync(path).toString('hex', 512 * (number + 1), 512 * (number + 1) + bytes);
  expect([block(0, 13), block(1, 9), block(2, 2), block(3, 3)]).toEqual([
    'abadf001000010046d696e6500',
    '000000000002000100',
    '0f00',
    'f0ffff',
  ]);
});

it('refuses to format, resize or erase an image that is in use', async () => {
  const folder = scratchFolder();
  createImageIfAbsent(join(folder, 'a.img'), 65536);
  const image = await ImageFile.open(join(folder, 'a.img'));
  for (const args of ['mksfs a.img x', 'resize a.img 1M', 'create -f a.img 1M']) {
    expect(await disk161(folder, ...args.split(' '))).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('in use'),
    });
  }
  await image.close();
});

const kills = Number(process.env.IDE161_KILLS ?? 4);

it(`keeps each write that the guest saw complete, through ${kills} kills`, async () => {
  const cwd = guestRoot();
  let before = 0;
  for (let round = 0; round < kills; round++) {
    // Each start takes the image that the killed one held.
    const child = spawnCli(['sys161', 'kernel', 'bumps'], { cwd });
    let output = '';
    child.stdout.on('data', (text) => (output += text));
    const closed = once(child, 'close');
    await Promise.race([once(child.stdout, 'data'), closed]);
    await new Promise((resolve) => setTimeout(resolve, (7 * round) % 40));
    child.kill('SIGKILL');
    await closed;
    const counts = output.match(/^[\da-f]{8}$/gm).map((count) => parseInt(count, 16));
    const sector = readFileSync(join(cwd, 'disk.img')).subarray(512, 1024);
    expect(counts[0]).toBe(before + 1);
    before = sector.readUInt32BE(0);
    expect(before).toBeGreaterThanOrEqual(counts.at(-1));
    expect(sector).toEqual(Buffer.alloc(512, sector.subarray(0, 4)));
  }
});

describe.skipIf(!realSys161)('with the real System/161', () => {
  const real = (tool, cwd, ...args) =>
    execFileSync(join(dirname(realSys161), tool), args, { cwd, encoding: 'utf8', stdio: 'pipe' });

  it('makes the same image', async () => {
    const folder = scratchFolder();
    real('disk161', folder, 'create', 'real.img', '1M');
    await disk161(folder, 'create', 'ours.img', '1M');
    expect(readFileSync(join(folder, 'ours.img')).equals(readFileSync(join(folder, 'real.img')))).toBe(true);
    expect((await disk161(folder, 'info', 'real.img')).stdout).toBe(
      real('disk161', folder, 'info', 'real.img'),
    );
  });

  it('takes turns with it on one image, and keeps off while it runs', async () => {
    const root = guestRoot();
    expect((await run({ root, lines: ['bump'] })).output).toContain('00000001');
    const child = spawn(realSys161, ['kernel', 'bump'], { cwd: root });
    let output = '';
    child.stdout.on('data', (text) => (output += text));
    try {
      await expect.poll(() => output).toContain('00000002');
      if (process.platform === 'linux') await expect(run({ root })).rejects.toThrow('in use');
    } finally {
      child.kill('SIGKILL');
      await once(child, 'close');
    }
    expect((await run({ root, lines: ['bump'] })).output).toContain('00000003');
  });
});

it('an open image reads what was last written, and the file has it at once, however much is in use', async () => {
  const path = join(scratchFolder(), 'a.img');
  const sectors = 20_000;
  createImageIfAbsent(path, 512 * sectors);
  const image = await ImageFile.open(path);
  const expected = Buffer.alloc(512 * sectors);
  const steps = fc.sample(fc.tuple(fc.nat(sectors - 1), fc.nat(2)), { seed: 161, numRuns: 3000 });
  for (const [sector, byte] of [...steps, ...steps.map(([sector]) => [sector, 1])]) {
    const part = expected.subarray(512 * sector, 512 * (sector + 1));
    expect(part.equals(image.read(sector))).toBe(true);
    expect(image.write(sector, part.fill(byte))).toBe(true);
  }
  expect(readFileSync(path).subarray(512).equals(expected)).toBe(true);
  await image.close();
});
