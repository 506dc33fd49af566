import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCli, spawnCli } from '../../support/cli';
import { guestConfig, guestRoot } from './guest';

const cwd = guestRoot({
  'other.conf': guestConfig.replace('busctl', 'mainboard'),
  'net.conf': `${guestConfig}9 nic hwaddr=1`,
});
const sys161 = (line, input) => runCli(['sys161', ...line.split(' ')], { cwd, input });

it('takes keys from stdin, and closes with System/161’s statistics', async () => {
  const { code, stdout, stderr } = await sys161('-c other.conf -C31:cpus=2 kernel -X', 'bump\nq\n');
  expect([code, stdout]).toEqual([0, '> bump\n00000001\n> q\n']);
  expect(stderr.split('\n').slice(1)).toEqual(
    [
      /^sys161: \d+ cycles \(\d+ run, \d+ global-idle\)$/,
      /^sys161: {3}cpu0: \d+ kern, 0 user, \d+ idle; 0 ll, 0\/0 sc, 0 sync$/,
      /^sys161: {3}cpu1: 0 kern/,
      /^sys161: 0 irqs 0 exns 1r\/1w disk 7r\/20w console 0r\/0w\/1m emufs 0r\/0w net$/,
      /^sys161: Elapsed real time: \d+\.\d{6} seconds \([\d.]+ mhz\)$/,
      /^sys161: Elapsed virtual time: \d+\.\d{9} seconds \(25 mhz\)$/,
      /^$/,
    ].map((line) => expect.stringMatching(line)),
  );
});

it.each([
  ['-X kernel panic', 1, 'software-requested debugger stop'],
  ['-X kernel misuse', 1, "disk's status register"],
  ['-X -Z 2 kernel count', 1, 'Caution: no progress in 2 seconds\nsys161: No progress in 4 seconds'],
  ['absent', 2, 'There is no kernel at'],
  ['-c net.conf kernel', 2, 'does not emulate the network card'],
  ['-Z 1 kernel', 2, 'whole number'],
  ['-tz kernel', 2, 'not a trace flag'],
  ['-D3 kernel bumps', 3, 'doom counter'],
])('sys161 %s exits with %i', async (line, code, message) => {
  expect(await sys161(line)).toMatchObject({ code, stderr: expect.stringContaining(message) });
});

it('traces to a file, or to stdout', async () => {
  const { stderr } = await runCli(['trace161', '-tkd', '-f', 'trace.log', 'kernel', 'q'], { cwd });
  expect(stderr).toContain('Tracing enabled: kinsn disk');
  expect(readFileSync(join(cwd, 'trace.log'), 'utf8')).toMatch(/^trace: 00 at 80000000: lui \$sp/);
  expect((await sys161('-t d -f- -D1 kernel bump')).stdout).toMatch(/^trace: -- disk: slot 2: read starts\n/);
});

it('takes no more from an endless pipe than the guest does', async () => {
  const child = spawnCli(['sys161', 'kernel'], { cwd });
  let [output, taken] = ['', false];
  child.stdout.on('data', (text) => (output += text));
  child.stdin.on('error', () => {}).write('yes\n'.repeat(2 ** 20), () => (taken = true));
  await expect.poll(() => output).toContain('> yes\n'.repeat(20));
  expect(taken).toBe(false);
  child.kill();
  await once(child, 'close');
});

it('ends when its reader goes away', async () => {
  const child = spawnCli(['sys161', 'kernel', 'flood'], { cwd });
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect((await once(child, 'exit'))[0]).toBe(130);
});
