import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../../support/cli';
import { edit, exampleProject } from '../../support/projects';
import { connect, serve } from '../../support/server';

const testprint = { program: 'testbin/testprint' };
const printing = (text) => `#include <stdio.h>\nint main(void) { printf("${text}\\n"); return 0; }\n`;
const rewrite = (root, text) => writeFileSync(join(root, 'testbin/testprint/testprint.c'), text);

test('a run takes typing, and a window that connects later sees its output', async () => {
  const window = await serve([exampleProject()]);
  expect(await window.call('machine.run', { program: 'testbin/testreverse' })).toMatchObject({
    phase: 'running',
  });
  await expect.poll(() => window.console).toContain('dlroWolleH');
  expect((await (await connect(window.url)).call('machine.state')).console).toContain('dlroWolleH');
  await window.call('console.type', { text: 'q\r' });
  await expect
    .poll(() => window.last('machine.changed'))
    .toMatchObject({ phase: 'ended', ending: { failed: false } });
});

test('of many quick clicks the last one runs, and Stop ends a build', async () => {
  const root = exampleProject();
  const window = await serve([root]);
  const clicks = [];
  for (let click = 1; click <= 5; click++) {
    rewrite(root, printing(`click ${click}`));
    clicks.push(window.call('machine.run', testprint));
    await new Promise((resolve) => setTimeout(resolve, click * 15));
  }
  await Promise.all(clicks);
  await expect.poll(() => window.console).toContain('click 5');
  expect(window.last('machine.changed')).toMatchObject({ run: 5, phase: 'running' });

  edit(root, 'kern/include/lib.h', /$/, '/* every file includes this */\n');
  const run = window.call('machine.run', testprint);
  await window.call('machine.stop');
  expect(await run).toMatchObject({ phase: 'ended', ending: { message: 'Stopped.', failed: false } });
});

test('a failed build or a wrong sys161.conf is reported, and the next click works', async () => {
  const root = exampleProject();
  const window = await serve([root]);
  rewrite(root, 'int main(void) { return }');
  expect((await window.call('machine.run', testprint)).ending).toMatchObject({ failed: true });

  rewrite(root, printing('mended'));
  const config = join(root, '.ide161/root/sys161.conf');
  const good = readFileSync(config);
  writeFileSync(config, '0 toaster\n');
  await window.call('machine.run', testprint);
  await expect.poll(() => window.last('machine.changed').ending?.message).toMatch(/sys161\.conf/);

  writeFileSync(config, good);
  await window.call('machine.run', testprint);
  await expect.poll(() => window.console).toContain('mended');
});

test('a window and command lines build and run one project at once', async () => {
  const root = exampleProject();
  const window = await serve([root]);
  edit(root, 'kern/main/main.c', /$/, '/* changed */\n');
  rewrite(root, printing('shared'));
  const [, build, run] = await Promise.all([
    window.call('machine.run', testprint),
    runCli(['build', root]),
    runCli(['run', root, '--type', 'p testbin/testprint']),
  ]);
  expect([build.code, run.code]).toEqual([0, 0]);
  expect(run.stdout).toContain('shared');
  await expect.poll(() => window.console).toContain('shared');
  expect(JSON.parse((await runCli(['build', root, '--json'])).stdout)).toMatchObject({
    ok: true,
    compiled: 0,
  });
});
