import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, writeFiles } from '../support/folders';
import { checkout, execute, useInstalledCopy } from './installed';

const npm = (args, cwd) =>
  process.env.npm_execpath?.endsWith('npm-cli.js')
    ? execute(process.execPath, [process.env.npm_execpath, ...args], { cwd })
    : execute('npm', args, { cwd });

test('the packed package works outside the checkout, even where node-pty was not compiled', async () => {
  const folder = writeFiles(scratchFolder(), { 'package.json': '{}' });
  const packed = await npm(['pack', '--silent', '--pack-destination', folder], checkout);
  const archive = packed.stdout.trim().split('\n').at(-1);
  await npm(['install', '--ignore-scripts', '--prefer-offline', '--no-audit', `./${archive}`], folder);
  const installed = join(folder, 'node_modules', 'ide161');
  expect(existsSync(join(installed, 'out', 'THIRD-PARTY-LICENSES.txt'))).toBe(true);

  const options = { cwd: folder, env: { ...process.env, IDE161_HOME: join(folder, 'home') } };
  await useInstalledCopy(join(installed, 'bin', 'ide161.js'), options, async (_window, ide161) => {
    const { stdout } = await ide161('doctor');
    expect(stdout).toMatch(/^ok +Build and boot/m);
    // node-pty comes ready built for Windows and macOS.
    if (process.platform === 'linux') expect(stdout).toMatch(/^limited +Terminal: .*C\+\+ compiler/m);
  });
});

test('a global install from git that would leave a dead link is refused, with the flag that it needs', async () => {
  // What npm sets while it prepares its clone.
  const env = { _PACOTE_NO_PREPARE_: 'git+file:///ide161', npm_config_global: 'true' };
  await expect(
    execute(process.execPath, [join(checkout, 'scripts', 'prepare.js')], { env }),
  ).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Add --install-links'),
  });
});
