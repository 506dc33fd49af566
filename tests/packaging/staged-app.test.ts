// electron-builder stages the app around a placeholder for Electron's runtime, and Node runs what it staged.
import { chmodSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { validateConfiguration } from 'app-builder-lib/out/util/config/config.js';
import { beforeAll, describe, expect, test } from 'vitest';
import { listSourceFiles } from '../../main/project/source-files';
import { scratchFolder, writeFiles } from '../support/folders';
import { checkout, execute, useInstalledCopy } from './installed';

const configuration = JSON.parse(readFileSync(join(checkout, 'electron-builder.json'), 'utf8'));
const nobody = 65534;

async function useTerminalAndParser(window) {
  expect(await window.call('language.symbols', { query: 'thread_fork' })).not.toEqual([]);
  const { id } = await window.call('terminal.open', { columns: 80, rows: 24 });
  await window.call('terminal.type', {
    id,
    text: 'make -C testbin/testreverse && sys161 kernel-ASST0 "p testbin/testreverse; q"\r',
  });
  const output = () => window.events.filter(({ event }) => event === 'terminal.output');
  await expect
    .poll(() =>
      output()
        .map(({ payload }) => payload.text)
        .join(''),
    )
    .toContain('dlroWolleH');
}

test("the builder's configuration fits its schema", async () => {
  const log = { isEnabled: false };
  await validateConfiguration(structuredClone(configuration), log);
  await expect(validateConfiguration({ ...configuration, nsis: { oneClik: true } }, log)).rejects.toThrow();
});

describe.runIf(process.platform === 'linux')('the staged app', () => {
  const folder = scratchFolder();
  const resources = join(folder, 'linux-unpacked', 'resources');
  const app = join(resources, 'app.asar.unpacked');
  const everything = () => readdirSync(resources, { recursive: true }).map((name) => join(resources, name));

  beforeAll(async () => {
    const runtime = writeFiles(scratchFolder(), { electron: '' });
    const builder = [join(checkout, 'node_modules/electron-builder/cli.js'), '--linux', 'dir'];
    const places = [`-c.electronDist=${runtime}`, `-c.directories.output=${folder}`];
    await execute(process.execPath, ['scripts/prepare.js'], { cwd: checkout });
    await execute(process.execPath, [...builder, ...places], { cwd: checkout });
  });

  test('holds one compiler, the whole bundled OS and the licences', () => {
    expect(readdirSync(join(app, 'node_modules')).sort()).toEqual(['@zigc', 'node-pty']);
    expect(readdirSync(join(app, 'node_modules/@zigc'))).toEqual([`linux-${process.arch}`]);
    for (const part of ['kernel', 'testbin']) {
      expect(listSourceFiles(join(app, part))).toEqual(listSourceFiles(join(checkout, part)));
    }
    const licences = readFileSync(join(resources, 'THIRD-PARTY-LICENSES.txt'), 'utf8');
    for (const name of ['react', '@xterm/xterm', 'node-pty', 'tree-sitter-c', 'LLVM'])
      expect(licences).toContain(name);
  });

  test('works read-only, with no node_modules above it and nothing on PATH', async () => {
    for (let above = resources; above !== dirname(above); above = dirname(above)) {
      expect(existsSync(join(above, 'node_modules'))).toBe(false);
    }
    const work = scratchFolder();
    chmodSync(work, 0o777);
    chmodSync(folder, 0o755);
    const modes = everything().map((path) => [path, statSync(path).mode]);
    const stamps = () => everything().map((path) => `${path} ${statSync(path).mtimeMs}`);
    const before = stamps();
    // Permissions do not bind root.
    const user = process.getuid() === 0 ? { uid: nobody, gid: nobody } : {};
    const options = { ...user, cwd: work, env: { HOME: work, PATH: '', SHELL: '/bin/sh' } };
    try {
      for (const [path, mode] of modes) chmodSync(path, mode & ~0o222);
      await useInstalledCopy(join(app, 'out/main/cli.js'), options, useTerminalAndParser);
    } finally {
      for (const [path, mode] of modes) chmodSync(path, mode);
    }
    expect(stamps()).toEqual(before);
  });
});
