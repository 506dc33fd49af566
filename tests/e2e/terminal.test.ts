import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/folders';
import { courseTree, edit, exampleProject, hasTree } from '../support/projects';
import { openWindow } from './harness';

const rows = (ide) => ide.page.locator('[data-view=terminal] .xterm-rows > div');
const sees = (ide, pattern, timeout = 60_000) =>
  expect
    .poll(async () => (await rows(ide).allTextContents()).join('\n').replaceAll('\u00a0', ' '), { timeout })
    .toMatch(pattern);

async function enter(ide, line) {
  await ide.page.locator('[data-view=terminal] textarea:focus').waitFor({ state: 'attached' });
  await ide.page.keyboard.insertText(line);
  await ide.press('Enter');
}

describe.skipIf(process.platform === 'win32')('with bash', () => {
  const project = exampleProject();
  let ide;
  beforeAll(async () => {
    ide = await openWindow(project, { env: { IDE161_SHELL: 'bash', HOME: scratchFolder() } });
  });

  test('a new program is made, listed and selected, and runs', async () => {
    await ide.command('New User Program');
    await ide.role('textbox', 'Name').fill('Palin');
    await ide.see('testbin/palin already exists');
    await ide.role('textbox', 'Name').fill('greet');
    await ide.see('Makes testbin/greet');
    await ide.screenshots('new-program');
    await ide.press('Enter');
    await ide.editor('testbin/greet/greet.c').waitFor();
    expect(readFileSync(join(project, 'testbin/Makefile'), 'utf8')).toContain('\t(cd greet && $(MAKE) $@)\n');
    await ide.run();
    await ide.waitForConsole('Hello from greet');
    await ide.click('Stop');
  });

  test("the handout's commands build and boot in the panel", async () => {
    await ide.press('Control+`');
    await enter(ide, 'cd kern/conf && ./config ASST0 && cd ../compile/ASST0 && make && sys161 kernel-ASST0');
    await sees(ide, /\[\? for menu\]:/);
    await enter(ide, 'p testbin/testreverse');
    await sees(ide, /dlroWolleH/);
    await enter(ide, 'q');
    await sees(ide, /Elapsed virtual time/);
    expect(await ide.accessibilityProblems()).toEqual([]);
    await ide.screenshots('terminal');
  });

  test("a compiler's message is a link", async () => {
    edit(project, 'kern/main/menu.c', /^/, '\n\n#error stop here\n');
    await ide.press('Control+`');
    await enter(ide, 'clear; make');
    await sees(ide, /failed/);
    const { x, y } = await rows(ide).filter({ hasText: 'stop here' }).boundingBox();
    await ide.page.mouse.move(x + 30, y + 6, { steps: 2 });
    await ide.page.mouse.click(x + 30, y + 6);
    await ide.editor('kern/main/menu.c').waitFor();
    await ide.see('Ln 3, Col 2');
  });

  test('shells are kept apart, outlast a reload, and end', async () => {
    await ide.command('New Terminal');
    await ide.role('combobox', 'Terminal to show').waitFor();
    await enter(ide, 'kept=$((6 * 7)); echo "first $kept"');
    await sees(ide, /first 42/);
    await ide.openPage();
    await ide.press('Control+`');
    await enter(ide, 'echo "second $kept"');
    await sees(ide, /first 42[^]*second 42/);
    await enter(ide, 'exit');
    await ide.role('combobox', 'Terminal to show').waitFor({ state: 'detached' });
    await ide.click('Close Terminal');
    await ide.see('No terminal is open');
  });
});

test.for([
  ['release', 'make', 'ASST0', 'testbin'],
  ['ops-class', 'bmake', 'DUMBVM', 'userland/testbin'],
])(
  'on the course tree %s, the handout builds a new program and boots',
  async ([name, make, config, parent], { skip }) => {
    skip(!hasTree(name) || process.platform === 'win32');
    const project = courseTree(name);
    const ide = await openWindow(project, { env: { IDE161_SHELL: 'bash', HOME: scratchFolder() } });
    await ide.command('New User Program');
    await ide.role('textbox', 'Name').fill('greet');
    await ide.press('Enter');
    await ide.editor(`${parent}/greet/greet.c`).waitFor();
    await ide.press('Control+`');
    const kernelSteps = `./configure && cd kern/conf && ./config ${config} && cd ../compile/${config} && ${make} depend && ${make} && ${make} install`;
    await enter(ide, `${kernelSteps} && cd ../../.. && ${make} && sys161 kernel-${config}`);
    await sees(ide, /\[\? for menu\]:/, 600_000);
    await enter(ide, 'p testbin/greet');
    // Neither kernel has the calls that a program needs, and each says so.
    await sees(ide, /Unknown syscall/);
  },
  660_000,
);

test('without node-pty the panel says why, and the editor still understands C', async () => {
  const ide = await openWindow(exampleProject(), { env: { NODE_OPTIONS: '--no-addons' } });
  await ide.click('Terminal', 'tab');
  await ide.see('The terminal needs node-pty');
  await ide.screenshots('terminal-missing');
  await ide.palette('#kmain');
  await ide.editor('kern/main/main.c').waitFor();
});
