import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { runCli } from '../support/cli';
import { edit } from '../support/projects';

const smallestMachine = '0 serial\n1 emufs\n29 timer\n31 busctl ramsize=524288\n';

export const rootOf = (project) => join(project, '.ide161', 'root');

export const fixture = (name) => readFileSync(new URL(`programs/${name}.c`, import.meta.url), 'utf8');

/** Adds a program as the assignment says to: palin's Makefile, and a line in testbin's. */
export function addProgram(project, name, source) {
  const folder = join(project, 'testbin', name);
  const template = readFileSync(join(project, 'testbin/palin/Makefile'), 'utf8');
  mkdirSync(folder);
  writeFileSync(join(folder, 'Makefile'), template.replaceAll('palin', name));
  writeFileSync(join(folder, `${name}.c`), source);
  edit(project, 'testbin/Makefile', /^.*cd palin.*\n/m, (line) => line + line.replace('palin', name));
}

export async function build(project) {
  const { stdout, stderr, code } = await runCli(['build', project, '--json']);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** The order of tt1's digits depends on where the clock ticks fall, so they are sorted. */
const settle = (text) =>
  text.replaceAll('\r', '').replace(/^[0-7]{64}$/gm, (digits) => [...digits].sort().join(''));

/**
 * Boots in 512 KiB, and returns the lines that each menu command printed.
 * With IDE161_SYS161 set, the real System/161 must print the same.
 */
export async function boot(project, commands) {
  const cwd = rootOf(project);
  writeFileSync(join(cwd, 'small.conf'), smallestMachine);
  const args = ['-c', 'small.conf', 'kernel-ASST0', [...commands, 'q'].join(';')];
  const { stdout, stderr } = await runCli(['sys161', ...args], { cwd });
  const transcript = settle(stdout);
  expect(transcript, stderr).toContain('512 KiB of RAM');

  if (process.env.IDE161_SYS161) {
    const real = await promisify(execFile)(process.env.IDE161_SYS161, args, { cwd, timeout: 120_000 });
    expect(transcript).toBe(settle(real.stdout));
  }
  const outputs = transcript.split(/^OS\/161 kernel: .*\n/m).slice(1, 1 + commands.length);
  return outputs.map((output) => output.split('\n').slice(0, -1));
}

/** Types lines at the prompt, and returns all that the console showed. */
export async function type(project, lines, flags = []) {
  const typed = lines.flatMap((line) => ['--type', line]);
  const { stdout } = await runCli(['run', project, '--ram', '512K', ...flags, ...typed]);
  return stdout.replaceAll('\r', '');
}

export const exited = (code) => `Program exited with code ${code}`;

/** Returns a function that picks from a list, the same way on every run. */
export function seededPicker(seed) {
  return (choices) => {
    seed = (seed * 48271) % 0x7fffffff;
    return choices[seed % choices.length];
  };
}
