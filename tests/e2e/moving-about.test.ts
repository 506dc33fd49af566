import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { writeFiles } from '../support/folders';
import { edit, exampleProject } from '../support/projects';
import { openWindow } from './harness';

let ide;
const read = (path) => readFileSync(join(ide.folder, path), 'utf8');
const exists = (path) => existsSync(join(ide.folder, path));
const inTree = (name) => ide.role('tree', 'Project files').getByRole('treeitem', { name, exact: true });
const fontSize = () => ide.editor().evaluate((content) => getComputedStyle(content).fontSize);

beforeAll(async () => {
  const folder = writeFiles(exampleProject(), {
    'notes/one.txt': 'a wombat\nno such thing\nWombats and a wombat\n',
    'notes/two.txt': 'wombat(2)\r\n',
    'notes/left-over.o': 'wombat',
    'notes/linked': '\x7fELF\0wombat',
  });
  ide = await openWindow(folder);
});

test('quick open finds a file by a few letters, and takes a line', async () => {
  await ide.press('Mod+P');
  await ide.type('simsys');
  await ide.role('option', /^simple_syscalls\.c kern\/userprog/).waitFor();
  await ide.screenshots('quick-open');
  await ide.type(':12:3');
  await ide.press('Enter');
  await ide.editor('kern/userprog/simple_syscalls.c').waitFor();
  await ide.role('button', /^Ln 12, Col/).waitFor();
  expect(await inTree('simple_syscalls.c').getAttribute('aria-selected')).toBe('true');
});

test('back and forward retrace the places that were visited', async () => {
  await ide.openFile('kern/main/menu.c', 30);
  await ide.press('Control+G');
  await ide.type('90\n');
  await ide.role('button', 'Ln 90, Col 1').waitFor();
  await ide.openFile('kern/main/main.c', 5);
  const [back, forward] =
    process.platform === 'darwin' ? ['Control+-', 'Control+Shift+-'] : ['Alt+ArrowLeft', 'Alt+ArrowRight'];
  await ide.press(back);
  await ide.editor('kern/main/menu.c').waitFor();
  await ide.role('button', 'Ln 90, Col 1').waitFor();
  await ide.click('Go Back');
  await ide.role('button', 'Ln 30, Col 1').waitFor();
  await ide.press(forward, forward);
  await ide.editor('kern/main/main.c').waitFor();
});

test('the palette and the menu run commands, and keys change the font size', async () => {
  await ide.command('larger font');
  await expect.poll(fontSize).toBe('13px');
  await ide.press('Mod+=');
  await expect.poll(fontSize).toBe('14px');
  await ide.click('Menu');
  await ide.click('View', 'menuitem');
  await ide.screenshots('menu');
  await ide.click('Reset Font Size', 'menuitem');
  await expect.poll(fontSize).toBe('12px');
});

test('find and replace work within a file', async () => {
  await ide.openFile('notes/one.txt');
  await ide.command('Edit: Replace');
  await ide.role('textbox', 'Find').fill('wombat');
  await ide.see('1 of 3');
  await ide.role('textbox', 'Replace').fill('emu');
  await ide.screenshots('find');
  await ide.click('Replace All in File');
  expect(await ide.editorText()).toBe('a emu\nno such thing\nemus and a emu\n');
  await ide.click('Close Find');
  await ide.press('Mod+Z');
  await ide.role('tab', 'one.txt').waitFor();
});

test('a new case and a new comment are laid out like their neighbours', async () => {
  const start = 'void f(int n)\n{\n\tswitch (n) {\n\t    case 1:\n\t\tif (n)\n\t\t\tn++;';
  writeFiles(ide.folder, { 'notes/style.c': `${start}\n\t}\n}\n` });
  await inTree(/^style\.c/).dblclick();
  await ide.editor('notes/style.c').waitFor();
  await ide.select('n++;');
  await ide.press('End');
  await ide.type('\nbreak;\ncase 2:\n/*\nTwo.\n/');
  expect(await ide.editorText()).toBe(
    `${start}\n\t\tbreak;\n\t    case 2:\n\t\t/*\n\t\t * Two.\n\t\t */\n\t}\n}\n`,
  );
  await ide.press('Mod+S');
});

test('search lists matches in sources and unsaved text, and replace changes them', async () => {
  await ide.openFile('notes/one.txt');
  await ide.edit('no such thing', 'an unsaved wombat');
  await ide.press('Mod+Shift+F');
  await ide.role('textbox', 'Search').fill('wombat');
  await ide.see('5 matches in 2 files');
  await ide.click('Match Whole Word');
  await ide.see('4 matches in 2 files');
  await ide.click('wombat(2), line 1', 'treeitem');
  await ide.role('button', 'Ln 1, Col 7 (6 selected)').waitFor();

  await ide.click('Use Regular Expression');
  await ide.role('textbox', 'Search').fill('(wom');
  await ide.see('This is not a regular expression');
  await ide.role('textbox', 'Search').fill('(wom)(bat)');
  await ide.role('textbox', 'Replace with').fill('$2$1');
  await ide.see('4 matches in 2 files');
  await ide.click('Replace All');
  await ide.see('Replaced 4 matches in 2 files.');
  expect([read('notes/one.txt'), read('notes/two.txt')]).toEqual([
    'a batwom\nan unsaved batwom\nWombats and a batwom\n',
    'batwom(2)\r\n',
  ]);
  await expect.poll(() => ide.editorText()).toBe('batwom(2)\n');
  await ide.see('No file has this text.');
});

test('the tree hides object files, and creates, renames, moves and deletes', async () => {
  await ide.press('Mod+Shift+E');
  await inTree(/^two\.txt/).click();
  expect(await inTree(/left-over|^linked/).count()).toBe(0);
  await ide.click('New Folder');
  await ide.type('drafts\n');
  await inTree('drafts').waitFor();
  await ide.click('New File');
  await ide.type('what?.c\n');
  await ide.see('A name cannot hold');
  await ide.role('textbox', 'Name').fill('idea.c');
  await ide.press('Enter');
  await ide.editor('notes/drafts/idea.c').waitFor();
  await ide.type('int unsaved;');

  await ide.role('tree', 'Project files').press('F2');
  await ide.type('plan\n');
  await ide.editor('notes/drafts/plan.c').waitFor();
  await inTree('plan.c, added').dragTo(inTree('notes'));
  await ide.editor('notes/plan.c').waitFor();
  await ide.role('tree', 'Project files').press('Shift+F10');
  await ide.screenshots('tree-menu');
  await ide.click('Move to…', 'menuitem');
  await ide.role('combobox', 'Move plan.c to').fill('kern/main');
  await ide.press('Enter');
  await ide.editor('kern/main/plan.c').press('ControlOrMeta+S');
  await expect.poll(() => read('kern/main/plan.c')).toBe('int unsaved;');
  expect(['notes/drafts/idea.c', 'notes/drafts/plan.c', 'notes/plan.c'].filter(exists)).toEqual([]);

  await inTree('plan.c, added').click({ button: 'right' });
  await ide.click('Delete', 'menuitem');
  await ide.tab('plan.c').waitFor({ state: 'detached' });
  expect(exists('kern/main/plan.c')).toBe(false);
});

test('a changed file is marked, compared side by side and put back', async () => {
  const path = 'testbin/testprint/testprint.c';
  const before = read(path);
  await ide.openFile(path);
  edit(ide.folder, path, 'number <= 3', 'number <= 30');
  await inTree('testprint.c, modified').waitFor();
  await ide.click('Changes', 'tab');
  await ide
    .role('tree', 'Changed files')
    .getByRole('treeitem', { name: 'testprint.c testbin/testprint, modified' })
    .click();
  const [left, right] = ['Original', 'Now'].map((side) =>
    ide.role('textbox', `${side}: ${path}`).locator('.cm-changedLine'),
  );
  expect([await left.textContent(), await right.textContent()]).toEqual([
    expect.stringContaining('<= 3;'),
    expect.stringContaining('<= 30;'),
  ]);
  expect((await left.boundingBox()).y).toBe((await right.boundingBox()).y);
  await ide.screenshots('diff');
  await ide.role('main').getByRole('button', { name: 'Discard Changes' }).click();
  await ide.see('The text is as it began');
  expect(read(path)).toBe(before);
});

test('tabs, cursor, layout and font size come back after a restart', async () => {
  await ide.command('Close All Tabs');
  await ide.openFile('kern/main/main.c');
  await ide.openFile('kern/main/menu.c', 100);
  await ide.press('Mod+J', 'Mod+-', 'Mod+Shift+F');
  await ide.role('separator', 'Resize the side bar').press('ArrowRight');
  const sideBarWidth = async () =>
    Math.round((await ide.role('complementary', 'Side bar').boundingBox()).width);
  await expect.poll(sideBarWidth).toBeGreaterThan(250);
  const width = await sideBarWidth();
  await expect
    .poll(() => JSON.parse(read('.ide161/window.json')))
    .toMatchObject({ version: 1, remembered: { layout: { sizes: { side: width } } } });

  await ide.restart();
  expect(await ide.role('tablist', 'Open files').getByRole('tab').allTextContents()).toEqual([
    'main.c',
    'menu.c',
  ]);
  await ide.role('button', 'Ln 100, Col 1').waitFor();
  await ide.page.locator('.cm-activeLineGutter', { hasText: '100' }).waitFor();
  await ide.role('textbox', 'Search').waitFor();
  expect(await ide.role('region', 'Panel').isVisible()).toBe(false);
  expect([await sideBarWidth(), await fontSize()]).toEqual([width, '11px']);
});

test('on the desktop the window hands over its menus, and obeys them', async () => {
  // Electron's bridge, played by a socket.
  await ide.page.addInitScript(() => {
    const socket = new WebSocket(`ws://${location.host}/socket${location.search}`);
    const opened = new Promise((resolve) => (socket.onopen = resolve));
    window.ide161 = {
      send(message) {
        const { call, input } = JSON.parse(message);
        if (call === 'app.setMenu') window.menus = input;
        void opened.then(() => socket.send(message));
      },
      onMessage(listener) {
        socket.onmessage = ({ data }) => listener(data.replace('"front":"browser"', '"front":"desktop"'));
        window.choose = (command) => listener(JSON.stringify({ event: 'app.command', payload: { command } }));
      },
    };
  });
  await ide.page.reload();
  await ide.ready();
  const menus = await ide.page.evaluate(() => window.menus);
  expect(menus.map(({ label }) => label)).toEqual(['File', 'Edit', 'View', 'Go', 'Run', 'Help']);
  const items = menus.flatMap((menu) => menu.items).filter((item) => item !== 'separator');
  const goToFile = items.find(({ label }) => label === 'Go to File…');
  expect(goToFile).toMatchObject({ accelerator: 'CmdOrCtrl+P', enabled: true });
  expect(new Set(items.map(({ command }) => command)).size).toBe(items.length);
  await ide.page.evaluate((command) => window.choose(command), goToFile.command);
  await ide.role('combobox', /^Go to a file/).waitFor();
  await ide.press('Escape');
  expect(await ide.role('button', 'Menu').count()).toBe(0);

  // Undo belongs to the text field that has the focus.
  await ide.edit('#include', '/* mine */ #include');
  await ide.role('textbox', 'Search').pressSequentially('typo');
  await ide.page.evaluate(() => window.choose('edit.undo'));
  expect(await ide.role('textbox', 'Search').inputValue()).not.toBe('typo');
  expect(await ide.editorText()).toContain('/* mine */');
});
