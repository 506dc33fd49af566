// `ide161 [DIR]`: the desktop window or, failing that, the same window in the browser.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { UserError } from '../errors';
import type { AddCommand } from './command';
import { findDesktopRuntime } from './desktop-runtime';
import { startingFolder } from './starting-folder';

/** A desktop app that fails this soon never showed a window. */
const failedStartMs = 10_000;

/** Runs the desktop app to its end. Returns why it could not start, if so. */
async function runDesktop(folder: string | undefined): Promise<string | null> {
  const runtime = await findDesktopRuntime(() => console.error("Downloading Electron's runtime, once..."));
  if ('missing' in runtime) return runtime.missing;
  const args = [...runtime.args, ...(folder === undefined ? [] : [resolve(folder)])];
  const started = performance.now();
  const child = spawn(runtime.command, args, {
    stdio: 'inherit',
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  const [code] = await once(child, 'exit').catch(() => [1]);
  return code !== 0 && performance.now() - started < failedStartMs
    ? "Electron's runtime did not start"
    : null;
}

async function openInBrowser(folder: string | undefined): Promise<void> {
  const [{ startServer }, { default: open }] = await Promise.all([import('./start-server'), import('open')]);
  const server = await startServer(folder, 0);
  // With no browser to start, the printed address still serves.
  const browser = await open(server.oneTimeUrl()).catch(() => null);
  browser?.on('error', () => console.error('No browser could be started. Open the address above.'));
}

export const addOpenWindow: AddCommand = (program) => {
  program.argument('[dir]', 'the project to open in the window').action(async (dir?: string) => {
    if (dir !== undefined && !existsSync(dir)) {
      throw new UserError(`"${dir}" is neither a command nor a folder. See ide161 --help.`);
    }
    const folder = startingFolder(dir);
    if (folder !== undefined) (await import('../../toolchain')).locateTree(folder);
    const reason = await runDesktop(folder);
    if (reason === null) return;
    console.error(`${reason}, so the same window is served to your browser.`);
    await openInBrowser(folder);
  });
};
