import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from './folders';

export const cliBundle = fileURLToPath(new URL('../../out/main/cli.js', import.meta.url));
const home = scratchFolder();

/** Starts `ide161` with settings of its own, away from the developer's. */
export function spawnCli(args, { env = {}, ...options } = {}) {
  return spawn(process.execPath, [cliBundle, ...args], {
    env: { ...process.env, IDE161_HOME: home, ...env },
    ...options,
  });
}

/** Runs `ide161` to its end, with `input` as standard input. */
export function runCli(args, { input = '', ...options } = {}) {
  const child = spawnCli(args, options);
  const result = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (result.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (result.stderr += text));
  child.stdin.on('error', () => {}).end(input);
  return new Promise((resolve) => child.on('close', (code) => resolve({ ...result, code })));
}
