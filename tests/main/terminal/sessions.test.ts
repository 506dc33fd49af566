import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { launchOf } from '../../../main/terminal/shells';
import { writeSupportFiles } from '../../../main/terminal/support-files';
import { scratchFolder } from '../../support/folders';
import { exampleProject } from '../../support/projects';
import { serve } from '../../support/server';
import { openShell } from './shell';

const project = exampleProject();
const size = { columns: 80, rows: 24 };

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describe.skipIf(process.platform === 'win32')('a shell', () => {
  test('starts in the project, follows the size, and reports its end', async () => {
    const shell = await openShell(project, 'bash');
    await shell.call('terminal.resize', { id: shell.id, columns: 133, rows: 41 });
    expect((await shell.run('pwd; stty size')).text).toContain(`${project}\r\n41 133`);
    await shell.type('exit 3\r');
    await expect
      .poll(() => shell.events)
      .toContainEqual({ event: 'terminal.exited', payload: { id: shell.id, exitCode: 3 } });
    expect(await shell.call('terminal.attach')).toEqual([]);
  });

  test('that floods waits for the window, and goes on for the next one', async () => {
    const home = scratchFolder();
    const shell = await openShell(project, 'bash', { env: { HOME: home }, isDrawing: false });
    await shell.type('yes | head -c 3000000; touch "$HOME/ended"\r');
    await expect.poll(() => shell.screen().length).toBeGreaterThan(100_000);
    await new Promise((resolve) => setTimeout(resolve, 300));
    const held = shell.screen().length;
    expect(held).toBeLessThan(400_000);
    expect(existsSync(join(home, 'ended'))).toBe(false);
    expect((await shell.call('terminal.attach'))[0].text).toContain('y\r\ny');
    await expect.poll(() => shell.screen().length).toBeGreaterThan(held);
  });

  test('ends with the project', async () => {
    const shell = await openShell(project, 'bash');
    const pid = Number(/pid (\d+)/.exec((await shell.run('echo pid $$')).text)[1]);
    expect(isRunning(pid)).toBe(true);
    await shell.call('app.closeProject');
    await expect.poll(() => isRunning(pid)).toBe(false);
  });
});

test('a shell that does not exist is named', async () => {
  const { call } = await serve([project], { env: { IDE161_SHELL: 'no-such-shell' } });
  await expect(call('terminal.open', size)).rejects.toThrow('"no-such-shell" is not a program');
});

test('where node-pty cannot load, the terminal says why and the rest works', async () => {
  const { call } = await serve([project], { env: { NODE_OPTIONS: '--no-addons' } });
  await expect(call('terminal.open', size)).rejects.toThrow('node-pty, which could not be loaded');
  expect(await call('terminal.attach')).toEqual([]);
  expect(await call('build.start')).toMatchObject({ ok: true });
});

test('for Windows, the commands are batch files that hold no path, and no argument needs escaping', () => {
  const files = writeSupportFiles(scratchFolder(), 'win32');
  expect(readFileSync(join(files.commands, 'make.cmd'), 'utf8').split('\r\n')).toEqual([
    '@setlocal',
    '@set ELECTRON_RUN_AS_NODE=1',
    '@"%IDE161_NODE%" "%IDE161_CLI%" shell-command make %*',
    '',
  ]);
  for (const shell of ['C:\\Program Files\\PowerShell\\7\\pwsh.exe', 'C:\\Windows\\System32\\CMD.EXE']) {
    const { args, env } = launchOf(shell, files, 'win32', { ELECTRON_RUN_AS_NODE: '1', COLUMNS: '9' });
    expect(args.at(-1)).toMatch(/^[^"]*shell-command config[^"]*$/);
    expect(env.IDE161_NODE).toBe(process.execPath);
    expect(Object.keys(env).filter((name) => /ELECTRON|COLUMNS/.test(name))).toEqual([]);
  }
});
