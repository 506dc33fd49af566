// The handout's commands, typed as written into real shells.
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findProgram, searchPath } from '../../../main/terminal/search-path';
import { scratchFolder, writeFiles } from '../../support/folders';
import { edit, exampleProject } from '../../support/projects';
import { openShell } from './shell';

const installed = (name) =>
  process.platform === 'win32' ? undefined : findProgram(name, searchPath(process.env));
const ok = (text) => ({ code: 0, text: expect.stringContaining(text) });
const prompt = /OS\/161 kernel \[\? for menu\]: /;

describe.skipIf(!installed('bash'))('in bash', () => {
  test('the whole handout works with no program on the PATH and no config script', async () => {
    const project = exampleProject();
    expect(existsSync(join(project, 'kern/conf/config'))).toBe(false);
    const shell = await openShell(project, installed('bash'), { env: { PATH: scratchFolder() } });
    expect(await shell.run('cd kern/conf && ./config ASST0')).toEqual(ok('cd ../compile/ASST0'));
    edit(project, 'kern/main/main.c', /kprintf\("/, 'kprintf("Made by hand. ');
    expect(await shell.run('cd ../compile/ASST0 && make depend && make && make install')).toEqual(
      ok('1 file compiled'),
    );
    expect(await shell.run('cd ../../.. && make')).toEqual(ok('sys161 kernel-ASST0'));
    await shell.type('sys161 kernel-ASST0\r');
    await shell.sees(prompt);
    expect(shell.screen()).toContain('Made by hand.');
    await shell.type('p testbin/testreverse\r');
    await shell.sees(/dlroWolleH/);
  });

  test('mistakes are named, and fail as make would', async () => {
    const project = exampleProject();
    const shell = await openShell(project, 'bash');
    expect(await shell.run('./config ASST0')).toEqual({
      code: 2,
      text: expect.stringContaining('is in kern/conf'),
    });
    expect(await shell.run('(cd kern/conf; ./config ASST9)')).toEqual({
      code: 2,
      text: expect.stringContaining('Choose from ASST0'),
    });
    expect(await shell.run('make coffee')).toEqual({
      code: 2,
      text: expect.stringContaining('does not know "coffee"'),
    });
    edit(project, 'testbin/palin/palin.c', /$/, 'broken\n');
    expect(await shell.run('make -j 4 -C testbin/palin')).toEqual({
      code: 1,
      text: expect.stringMatching(/testbin\/palin\/palin\.c:\d+:\d+: error/),
    });
    expect((await shell.run('make -C testbin/sort')).code).toBe(0);
  });

  test('make clean forgets what was compiled', async () => {
    const shell = await openShell(exampleProject(), 'bash');
    expect(await shell.run('make -C kern')).toEqual(ok(': 0 files compiled'));
    expect((await shell.run('make clean && make -C kern')).text).toMatch(/: [1-9]\d+ files compiled/);
  });

  test('the window follows ./config to another config', async () => {
    const shell = await openShell(exampleProject(), 'bash');
    await shell.run('cd kern/conf; cp ASST0 MINE; ./config MINE');
    await expect.poll(() => shell.last('project.changed')?.settings.config).toBe('MINE');
  });

  test("outside a tree, make is the system's, with its arguments and exit code", async () => {
    const home = writeFiles(scratchFolder(), {
      '.bashrc': 'PATH="$HOME/bin:$PATH"\n',
      'bin/make': '#!/bin/sh\necho "theirs got <$1> <$ELECTRON_RUN_AS_NODE>"; exit 7\n',
    });
    chmodSync(join(home, 'bin/make'), 0o755);
    const shell = await openShell(exampleProject(), 'bash', { env: { HOME: home } });
    expect(await shell.run('make depend')).toEqual(ok('Dependencies are up to date'));
    expect(await shell.run('cd ~; make "two words"')).toEqual({
      code: 7,
      text: expect.stringContaining('theirs got <two words> <>'),
    });
  });
});

const startUpFiles = {
  bash: ['.bashrc', 'GREETING=mine; PATH=/usr/bin:/bin'],
  zsh: ['.zshrc', 'GREETING=mine; PATH=/usr/bin:/bin'],
  fish: ['.config/fish/config.fish', 'set GREETING mine; set -gx PATH /usr/bin /bin'],
  dash: ['.shrc', 'GREETING=mine; PATH=/usr/bin:/bin'],
};

for (const [name, [file, text]] of Object.entries(startUpFiles)) {
  test.skipIf(!installed(name))(
    `${name} reads the user's own file, and still finds our ./config and make`,
    async () => {
      const project = writeFiles(exampleProject(), { 'kern/conf/config': '#!/bin/sh\r\nexit 99\r\n' });
      const home = writeFiles(scratchFolder(), { [file]: text });
      const shell = await openShell(project, name, { env: { HOME: home, ENV: join(home, file) } });
      expect(await shell.run('cd kern/conf; echo "<$GREETING>"')).toEqual(ok('<mine>'));
      expect(await shell.run('./config ASST0 && make depend')).toEqual(ok('Dependencies are up to date'));
      expect(existsSync(join(project, 'kern/compile/ASST0'))).toBe(true);
    },
  );
}
