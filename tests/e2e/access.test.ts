import { dirname } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { exampleProject } from '../support/projects';
import { openWindow, sizes } from './harness';

let ide;
let project;

beforeAll(async () => {
  project = exampleProject();
  ide = await openWindow();
});

const focusIsIn = (selector) =>
  expect
    .poll(() => ide.page.evaluate((within) => !!document.activeElement.closest(within), selector))
    .toBe(true);

async function scan(name) {
  expect(await ide.accessibilityProblems(), name).toEqual([]);
  await ide.screenshots(name);
}

test('the welcome screen passes axe, and its picker opens a folder', async () => {
  await scan('welcome');
  await ide.click(/^From an archive/);
  await scan('new-project');
  await ide.press('Escape', 'Mod+O');
  await ide.role('textbox', 'Path').fill(`${project}/kern/main/absent`);
  await ide.press('Enter');
  await ide.see('does not exist');
  await ide.role('textbox', 'Path').fill(dirname(project));
  await ide.role('button', 'my OS').dblclick({ delay: 50 });
  await ide.role('button', 'kern').waitFor();
  await scan('picker');
  await ide.click('Open');
  await ide.role('tree', 'Project files').waitFor();
});

test('the keyboard alone opens a file, runs it and visits every part', async () => {
  await ide.press('Mod+Shift+E');
  await focusIsIn('[role=tree]');
  await ide.press('Home', 'l', 'ArrowRight');
  await ide.role('treeitem', 'libc').waitFor();
  await ide.press('ArrowLeft');
  await ide.role('treeitem', 'libc').waitFor({ state: 'detached' });
  await ide.openFile('testbin/testprint/testprint.c');
  await ide.press('Control+F5');
  await ide.waitForConsole('Program exited');
  for (const part of [
    '[data-part=panel]',
    '.console-pane .xterm',
    '.status-bar',
    '.toolbar',
    '.activity-bar',
    'aside',
    '.cm-content',
  ]) {
    await ide.press('F6');
    await focusIsIn(part);
  }
});

test('axe finds nothing serious in the window, light or dark, wide or narrow', async () => {
  await ide.edit('printint(result);', 'printint(result, unknown);');
  await ide.press('Mod+Shift+B');
  await ide.role('treeitem', /^error:/).waitFor();
  await scan('window');
  await ide.page.emulateMedia({ colorScheme: 'dark' });
  await ide.page.setViewportSize(sizes.narrow);
  await ide.press('Mod+Shift+F');
  await ide.role('textbox', 'Search').fill('printint(');
  await ide.command('Compare with Original');
  await ide.role('tree', 'Search results').waitFor();
  await ide.role('textbox', /^Original/).waitFor();
  expect(await ide.accessibilityProblems()).toEqual([]);
  await ide.page.setViewportSize(sizes.wide);
});

test.each(['Settings…', 'Machine Settings…', 'Keyboard Shortcuts', 'Go to File…'])(
  'axe finds nothing serious in %s',
  async (title) => {
    await ide.command(title === 'Settings…' ? 'File: Settings' : title);
    await ide.page.locator('.dialog, .palette .row').first().waitFor();
    await scan(title.replace(/\W+/g, '-').toLowerCase());
    await ide.press('Escape');
  },
);
