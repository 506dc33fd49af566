import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { addressOf, connect } from '../support/server';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));
export const execute = promisify(execFile);

/** Makes a project with an installed copy's command line, runs it, and runs it again through its server. */
export async function useInstalledCopy(cli, options, whileServing = async () => {}) {
  const ide161 = (...args) => execute(process.execPath, [cli, ...args], options);
  await ide161('new', 'p');
  expect((await ide161('run', 'p', '--type', 'p testbin/testreverse')).stdout).toContain('dlroWolleH');

  const server = spawn(process.execPath, [cli, 'serve', join(options.cwd, 'p')], options);
  try {
    const url = await addressOf(server);
    const script = /src="\.?(\/assets\/[^"]+)"/.exec(await (await fetch(url)).text())[1];
    expect((await fetch(new URL(script, url))).status).toBe(200);
    const window = await connect(url);
    await window.call('machine.run', { program: 'testbin/testprint' });
    await expect.poll(() => window.console.replace(/\s+/g, ' ')).toContain('-1 1 0 0 1 1 2 0 3 1');
    await whileServing(window, ide161);
  } finally {
    server.kill();
    await once(server, 'close');
  }
}
