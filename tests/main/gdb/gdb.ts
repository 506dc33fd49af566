import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { spawnCli } from '../../support/cli';

export const hasGdb = spawnSync('gdb-multiarch', ['--version']).status === 0;

/** `ide161 sys161` in a root, for the length of one test. Resolves once it says where gdb finds it. */
export async function startSys161(root, ...args) {
  const child = spawnCli(['sys161', ...args], { cwd: root });
  const machine = { child, stdout: '', stderr: '', code: once(child, 'close').then(([code]) => code) };
  child.stdout.setEncoding('latin1').on('data', (text) => (machine.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (machine.stderr += text));
  onTestFinished(() => (child.kill(), machine.code));
  const address = /(?:target remote|gdb on) ([^\s)]+)/;
  await expect.poll(() => machine.stderr).toMatch(address);
  return Object.assign(machine, { address: address.exec(machine.stderr)[1] });
}

/** All that gdb prints for some commands, after connecting. */
export async function runGdb(root, address, ...commands) {
  const script = ['set width 0', 'set print frame-info location', `target remote ${address}`, ...commands];
  const { stdout, stderr } = await promisify(execFile)(
    'gdb-multiarch',
    ['-batch', '-nx', ...script.flatMap((command) => ['-ex', command]), 'kernel'],
    { cwd: root, maxBuffer: 1 << 24 },
  ).catch((failure) => failure);
  return stdout + stderr;
}
