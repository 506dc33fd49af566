import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, spawnCli } from '../../support/cli';
import { scratchFolder, writeFiles } from '../../support/folders';
import { edit, exampleProject } from '../../support/projects';
import { addressOf, connect } from '../../support/server';

const typing = (...lines) => lines.flatMap((line) => ['--type', line]);
const example = exampleProject();

test('new, then run, prints the results of the assignment on stdout', async () => {
  const cwd = scratchFolder();
  expect((await runCli(['new', 'p'], { cwd })).code).toBe(0);
  const run = await runCli(['run', 'p', ...typing('p testbin/testprint', 'p testbin/testreverse')], { cwd });
  const lines = run.stdout.split(/\r?\n/).filter((line) => /^(-?\d+|dlroWolleH)$|exit/i.test(line));
  const exit = expect.stringMatching(/exit.* 0/i);
  expect(lines).toEqual([...'-1 1 0 0 1 1 2 0 3 1'.split(' '), exit, 'dlroWolleH', '0', exit]);
  expect(run.stderr).toMatch(/^Built ASST0 #1 in .*\n$/);
  expect(run.code).toBe(0);
});

test('build --json counts what it compiled, and places an error', async () => {
  const root = exampleProject();
  const build = async () => {
    const { stdout, code } = await runCli(['build', '--json'], { cwd: root });
    return { ...JSON.parse(stdout), code };
  };
  const first = await build();
  expect(first).toMatchObject({ ok: true, config: 'ASST0', compiled: 0, diagnostics: [], code: 0 });
  expect(first.kernel).toBe(join(root, '.ide161/root/kernel-ASST0'));
  expect(existsSync(join(first.root, 'sys161.conf'))).toBe(true);

  edit(root, 'kern/main/main.c', /^/, 'int x = nothing;\n');
  const error = {
    file: 'kern/main/main.c',
    line: 1,
    column: 9,
    severity: 'error',
    message: expect.stringContaining('nothing'),
  };
  expect(await build()).toMatchObject({ ok: false, diagnostics: [error], code: 1 });
});

test('a program that does not build fails only a run that asks for it', async () => {
  const root = exampleProject();
  writeFileSync(join(root, 'testbin/palin/palin.c'), 'not C');
  const build = await runCli(['build', root]);
  expect(build.stderr).toContain('Not built: testbin/palin');
  expect(build.code).toBe(0);
  expect((await runCli(['run', root, ...typing('p testbin/testA')])).code).toBe(0);
  expect(await runCli(['run', root, ...typing('p testbin/palin')])).toMatchObject({ code: 1, stdout: '' });
});

test('without --type the console is standard input, and the run ends after its last line', async () => {
  const { stdout, code } = await runCli(['run', example], {
    input: 'p testbin/testreverse\np testbin/palin abba\n',
  });
  expect(stdout).toMatch(/dlroWolleH[^]*abba[^]*exited[^]*for menu/);
  expect(code).toBe(0);
  expect(await runCli(['run', example])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('for menu'),
  });
});

test('a panic and a time-out exit with 1', async () => {
  expect((await runCli(['run', example, ...typing('panic')])).code).toBe(1);
  const { code, stderr } = await runCli([
    'run',
    example,
    '--timeout',
    '0.3',
    ...typing('p testbin/sort 1000000'),
  ]);
  expect(stderr).toMatch('still running after 0.3 seconds');
  expect(code).toBe(1);
});

test.each([
  [['frobnicate'], 'neither a command nor a folder'],
  [['build', 'absent'], 'does not exist'],
  [['build'], 'OS/161'],
  [['build', 'notes.txt'], 'is a file, not a folder'],
  [['build', example, '--config', 'ASST9'], 'ASST0'],
  [['build', '--colour'], 'unknown option'],
  [['new', '.'], 'already has files'],
  [['new', 'p', '--from', 'notes.txt'], 'notes.txt'],
  [['new', 'p', '--starter', '--from', 'a.zip'], 'cannot be used with'],
  [['run', example, '--ram', 'lots'], '512K'],
  [['run', example, '--ram', '64G'], /RAM|ram/],
  [['run', example, '--cpus', '33'], '1 to 32'],
  [['run', example, '--timeout', '-1'], 'seconds'],
])('%j exits with 2 and says why', async (args, cause) => {
  const { code, stdout, stderr } = await runCli(args, {
    cwd: writeFiles(scratchFolder(), { 'notes.txt': 'text' }),
  });
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/\n\s+at |fault of its own/);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
});

test.runIf(process.platform === 'linux')(
  'with no desktop, ide161 says so and serves the window',
  async () => {
    const child = spawnCli([example], { env: { DISPLAY: '', WAYLAND_DISPLAY: '', BROWSER: 'true' } });
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    const window = await connect(await addressOf(child));
    expect((await window.call('app.state')).project.folder).toBe(example);
    expect(stderr).toMatch(/Electron's runtime .* served to your browser/);
    child.kill();
  },
);
