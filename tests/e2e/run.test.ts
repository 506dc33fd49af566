import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/folders';
import { exampleProject } from '../support/projects';
import { openWindow } from './harness';

const testprint = 'testbin/testprint/testprint.c';
const palin = 'testbin/palin/palin.c';
const numbers = (text) => new RegExp(`\n${text.replaceAll(' ', '\n')}\nProgram exited with code 0`);

test('a student makes a project, runs it, edits testprint.c and runs it again', async () => {
  const parent = scratchFolder();
  const ide = await openWindow();
  await ide.click(/^Worked example/);
  await ide.role('textbox', 'Location').fill(parent);
  await ide.role('textbox', 'Name').fill('con');
  await ide.click('Create');
  await ide.see('Windows keeps the name "con"');
  await ide.role('textbox', 'Name').fill('my first OS');
  await ide.press('Enter');
  await ide.editor(testprint).waitFor();

  await ide.click('Build & Run');
  await ide.role('progressbar', 'Build').waitFor();
  await ide.waitForConsole(numbers('-1 1 0 0 1 1 2 0 3 1'));
  await ide.see(/^Running · ASST0 #1 · built in/);

  await ide.edit('number = -1; number <= 3', 'number = 41; number <= 42');
  await ide.click('Build & Run');
  await ide.waitForConsole(numbers('41 1 42 0'));
  expect(readFileSync(join(parent, 'my first OS', testprint), 'utf8')).toContain('number <= 42');

  await ide.command('Close Project');
  await ide.click(/^my first OS/);
  await ide.editor(testprint).waitFor();
});

describe('in a built project', () => {
  let ide;
  beforeAll(async () => {
    ide = await openWindow(exampleProject());
  });

  async function runAsPalin(body) {
    await ide.openFile(palin);
    await ide.press('Mod+A');
    await ide.page.keyboard.insertText(`#include <stdio.h>\nint main(void) { ${body} }\n`);
    await ide.run();
  }

  test('a compile error is listed and underlined, and a click goes to it', async () => {
    await ide.openFile(testprint);
    await ide.edit('printint(result);', 'printint(reslt);');
    await ide.press('Mod+S');
    await ide.command('Close All Tabs');
    await ide.run();
    await ide.see('Build failed');

    await ide.click(/^error: use of undeclared identifier 'reslt'.*Ln 14/, 'treeitem');
    await ide.role('button', 'Ln 14, Col 12').waitFor();
    await expect.poll(() => ide.page.locator('.cm-lintRange-error').allTextContents()).toEqual(['reslt']);
    await ide.screenshots('error');
    await ide.press('Mod+Home', 'F8');
    await ide.role('button', 'Ln 14, Col 12').waitFor();
    await ide.press('ArrowRight', 'ArrowRight', 'ArrowRight', 'u', 'Control+F5');
    await ide.waitForConsole(numbers('-1 1 0 0 1 1 2 0 3 1'));
    await ide.see('No problems');
    expect(await ide.page.locator('.cm-lintRange-error').count()).toBe(0);
  });

  test('the program follows the file that is edited, and stays for a kernel file', async () => {
    const program = () => ide.role('combobox', 'Program').inputValue();
    await ide.openFile('testbin/testreverse/testreverse.c');
    expect(await program()).toBe('testbin/testreverse');
    await ide.openFile('kern/main/menu.c');
    expect(await program()).toBe('testbin/testreverse');
    await ide.run();
    await ide.waitForConsole('dlroWolleH');
  });

  test('the console is 80 columns wide, and takes typing, paste and copy', async () => {
    await ide.run('');
    await ide.waitForConsole(/menu\]:\s*$/);
    const prompt = 'OS/161 kernel [? for menu]: ';
    await ide.type('x'.repeat(80 - prompt.length));
    await ide.waitForConsole(`\n${prompt}${'x'.repeat(80 - prompt.length)}\n`);
    await ide.press('Control+U');

    await ide.page.evaluate(() => navigator.clipboard.writeText('p testbin/testreverse\n'));
    await ide.press('Mod+V');
    await ide.waitForConsole('dlroWolleH');
    const { x, y } = await ide.page.locator('.xterm-rows').getByText('dlroWolleH').boundingBox();
    await ide.page.mouse.dblclick(x + 10, y + 5);
    await ide.press('Mod+C');
    await expect.poll(() => ide.page.evaluate(() => navigator.clipboard.readText())).toBe('dlroWolleH');

    // The window's own keys work from the console too.
    await ide.press('Alt+T');
    await ide.page.locator('.palette input').waitFor();
    await ide.press('Escape');
    await ide.page.locator('.palette').waitFor({ state: 'detached' });
  });

  test.each([
    ['floods', 'for (int i = 0;; i++) printf("line %d of a flood\\n", i);', /line \d{4,} of a flood/],
    ['spins', 'printf("spinning\\n"); for (;;) continue;', 'spinning'],
  ])('the window goes on working while a program %s', async (_what, body, output) => {
    await runAsPalin(body);
    await ide.waitForConsole(output);
    await ide.edit('int main', '/* typed meanwhile */ int main');
    await ide.press('Mod+S');
    await expect.poll(() => readFileSync(join(ide.folder, palin), 'utf8')).toContain('typed meanwhile');
    await ide.click('Stop');
    await ide.page.locator('.console-ending').waitFor();
    expect(await ide.role('button', 'Stop').isDisabled()).toBe(true);
  });

  test('Build fills the Build panel, and the installed system shows in the tree', async () => {
    await ide.openFile('kern/main/main.c');
    await ide.type('/* built again */\n');
    await ide.press('Mod+Shift+B');
    await ide.see('kern/main/main.c', ide.role('log', 'Build output'));
    await ide.click('.ide161/root', 'treeitem');
    await ide.click('sys161.conf', 'treeitem');
    await ide.editor('.ide161/root/sys161.conf').waitFor();
  });

  test('RAM and the seed are set, and the kernel sees its RAM', async () => {
    await ide.click('Machine Settings');
    await ide.role('textbox', 'Random seed').fill('lucky');
    await ide.see('Type a whole number');
    await ide.role('textbox', 'Random seed').fill('7');
    await ide.role('combobox', 'RAM').selectOption('4 MiB');
    await ide.click('Save');
    await ide.see('4 MiB RAM · seed 7');
    await ide.run('');
    await ide.waitForConsole('4096 KiB of RAM');
  });

  test('a disk is formatted as SFS', async () => {
    await ide.openFile('.ide161/root/sys161.conf');
    await ide.type('12 disk rpm=7200 sectors=1024 file=mine.img\n');
    await ide.press('Mod+S');
    await ide.role('tab', 'sys161.conf').waitFor();
    await ide.command('Format a Disk');
    await ide.screenshots('machine');
    await ide.click('Format mine.img as SFS');
    await ide.role('textbox', 'Volume name').fill('homework');
    await ide.click('Erase and Format');
    await ide.see('mount sfs lhd0');
    await ide.click('Cancel');
    const image = join(ide.folder, '.ide161/root/mine.img');
    expect(existsSync(image) && readFileSync(image).includes('homework')).toBe(true);
  });
});
