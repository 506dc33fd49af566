import { expect, test } from 'vitest';
import { menuTemplate } from '../../../main/electron/menu-template';

const model = [
  { label: 'File', items: [{ label: 'Save', command: 'file.save', accelerator: 'CmdOrCtrl+S' }] },
  { label: 'Help', items: [{ label: 'About', command: 'help.about' }] },
];
const names = (items) => items.map(({ label, role, type }) => label ?? role ?? type);

test('macOS gets its application, clipboard and window items', () => {
  const menus = menuTemplate(model, true, () => {});
  expect(names(menus)).toEqual(['appMenu', 'File', 'Edit', 'View', 'windowMenu', 'Help']);
  expect(names(menus[2].submenu)).toEqual(expect.arrayContaining(['cut', 'copy', 'paste', 'selectAll']));
});

test('an ampersand in a label is drawn', () => {
  const run = [{ label: 'Run', items: [{ label: 'Build & Run', command: 'run' }] }];
  expect(names(menuTemplate(run, false, () => {}).at(-1).submenu)).toEqual(['Build && Run']);
});

test('elsewhere Quit is in File, and an item sends its command without taking its key', () => {
  const chosen = [];
  const [file] = menuTemplate(model, false, (command) => chosen.push(command));
  expect(names(file.submenu)).toEqual(['Save', 'separator', 'quit']);
  expect(file.submenu[0]).toMatchObject({ accelerator: 'CmdOrCtrl+S', registerAccelerator: false });
  file.submenu[0].click();
  expect(chosen).toEqual(['file.save']);
});
