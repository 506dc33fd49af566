import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { scratchFolder, writeFiles } from '../support/folders';
import { exampleProject } from '../support/projects';
import { openWindow } from './harness';

const isPosix = process.platform !== 'win32';
const outside = scratchFolder();
const fullDiskFlag = join(outside, 'full');
let ide;

const fileOf = (name) => join(ide.folder, 'notes', name);
const read = (name) => readFileSync(fileOf(name), 'utf8');
const write = (name, content) => writeFiles(ide.folder, { [`notes/${name}`]: content });
const drafts = async () => (await ide.call('files.windowState')).drafts.map(({ text }) => text);

async function open(name, content) {
  write(name, content);
  await ide.role('treeitem', new RegExp(`^${name}`)).dblclick();
  await ide.tab(name).waitFor();
}

async function save(name) {
  await ide.role('tab', `${name}, unsaved`).waitFor();
  await ide.press('Mod+S');
  await ide.role('tab', name).waitFor();
}

beforeAll(async () => {
  const env = {
    NODE_OPTIONS: `--import ${new URL('full-disk.js', import.meta.url)}`,
    FULL_DISK_FLAG: fullDiskFlag,
  };
  ide = await openWindow(writeFiles(exampleProject(), { 'notes/first.txt': '' }), { env });
  await ide.openFile('notes/first.txt');
});

test('a tab that is closed while its save is under way asks nothing', async () => {
  await open('quick.txt', 'old');
  await ide.edit('old', 'new');
  await ide.role('tab', 'quick.txt, unsaved').waitFor();
  // In one task, so that the workbench cannot answer in between.
  await ide.editor().evaluate((content) => {
    const command = /Mac/.test(navigator.platform) ? 'metaKey' : 'ctrlKey';
    for (const keys of [
      { key: 's', code: 'KeyS', [command]: true },
      { key: 'w', code: 'KeyW', altKey: true },
    ])
      content.dispatchEvent(new KeyboardEvent('keydown', { ...keys, bubbles: true }));
  });
  await ide.tab('quick.txt').waitFor({ state: 'detached' });
  expect([read('quick.txt'), await ide.page.locator('.dialog').count()]).toEqual(['new', 0]);
});

test.each([
  ['latin.txt', 'Latin-1', (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1')],
  ['wide.txt', 'UTF-16 LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('a save of %s keeps its encoding, line ends and mode', async (name, encoding, encode) => {
  await open(name, encode('café\nold\n'));
  chmodSync(fileOf(name), 0o764);
  await ide.see(encoding, ide.role('contentinfo'));
  await ide.edit('old', 'née\nnew');
  await save(name);
  expect(readFileSync(fileOf(name))).toEqual(encode('café\nnée\nnew\n'));
  if (isPosix) expect(statSync(fileOf(name)).mode & 0o777).toBe(0o764);
});

test('a change on disk reloads a clean tab', async () => {
  await open('clean.txt', 'before\n');
  write('clean.txt', 'after\n');
  await expect.poll(() => ide.editorText()).toBe('after\n');
  await ide.role('tab', 'clean.txt').waitFor();
});

test('a change on disk asks about a dirty tab with a diff, and either answer can be taken back', async () => {
  await open('dirty.txt', 'before\n');
  await ide.edit('before', 'mine');
  write('dirty.txt', 'theirs\n');
  await ide.see('This file changed on disk');
  await ide.press('Mod+S');
  await ide.see('theirs', ide.role('textbox', 'On disk: notes/dirty.txt'));
  await ide.see('mine', ide.role('textbox', 'In the editor: notes/dirty.txt'));
  await ide.screenshots('conflict');
  expect(read('dirty.txt')).toBe('theirs\n');
  await ide.click('Use the Disk’s Version');
  await expect.poll(() => ide.editorText()).toBe('theirs\n');
  await ide.editor().press('ControlOrMeta+Z');
  expect(await ide.editorText()).toBe('mine\n');

  write('dirty.txt', 'theirs again\n');
  await ide.click('Compare…');
  await ide.click('Save My Version');
  await expect.poll(() => read('dirty.txt')).toBe('mine\n');
  await ide.command('Undo a Delete');
  await ide.click(/^Save over the disk’s notes\/dirty.txt/, 'option');
  await expect.poll(() => ide.editorText()).toBe('theirs again\n');
});

test('a file that is deleted on disk keeps its text, and can be saved again', async () => {
  await open('gone.txt', 'only copy\r\n');
  rmSync(fileOf('gone.txt'));
  await ide.click('Save It Again');
  await expect.poll(() => existsSync(fileOf('gone.txt')) && read('gone.txt')).toBe('only copy\r\n');
});

test('closing a dirty tab asks first', async () => {
  await open('ask.txt', 'before\n');
  await ide.edit('before', 'after');
  await ide.command('Close Tab');
  await ide.click('Cancel');
  expect(await ide.editorText()).toBe('after\n');
  await ide.command('Close Tab');
  await ide.click('Save');
  await ide.tab('ask.txt').waitFor({ state: 'detached' });
  expect(read('ask.txt')).toBe('after\n');
});

test('a delete can be undone', async () => {
  write('folder/inner.txt', 'kept\n');
  await ide.click('folder', 'treeitem');
  await ide.press(process.platform === 'darwin' ? 'Mod+Backspace' : 'Delete');
  await ide.see('Deleted folder.');
  expect(existsSync(fileOf('folder'))).toBe(false);
  await ide.press('Mod+Z');
  await ide.role('treeitem', 'folder').waitFor();
  expect(read('folder/inner.txt')).toBe('kept\n');
});

test('a project-wide replace can be undone', async () => {
  const changes = await ide.call('files.changes');
  await ide.press('Mod+Shift+H');
  await ide.role('textbox', 'Search').fill('kprintf');
  await ide.role('textbox', 'Replace with').fill('kspeak');
  await ide.see(/\d+ matches in \d+ files/);
  await ide.screenshots('search');
  await ide.click('Replace All');
  await ide.see(/^Replaced \d+ matches/);
  expect(readFileSync(join(ide.folder, 'kern/main/menu.c'), 'utf8')).toContain('kspeak');
  await ide.click('Undo');
  await ide.see('Undone: Replace');
  expect(await ide.call('files.changes')).toEqual(changes);
  await ide.press('Mod+Shift+E');
});

test('a read-only file says so, keeps the text and stops a build', async () => {
  await open('locked.txt', 'before\n');
  chmodSync(fileOf('locked.txt'), 0o444);
  await ide.edit('before', 'after');
  await ide.click('Build & Run');
  await ide.see('Not saved. "notes/locked.txt" is read-only.');
  expect([read('locked.txt'), await ide.editorText()]).toEqual(['before\n', 'after\n']);
  expect((await ide.call('machine.state')).phase).toBe('off');
  await ide.screenshots('read-only');
  await ide.click('Make Writable');
  await expect.poll(() => read('locked.txt')).toBe('after\n');
});

test('a full disk says so, and keeps both the file and the text', async () => {
  await open('full.txt', 'before\n');
  await ide.edit('before', 'after');
  writeFileSync(fullDiskFlag, '');
  await ide.press('Mod+S');
  await ide.see('"notes/full.txt" could not be written: the disk is full');
  expect([read('full.txt'), await ide.editorText()]).toEqual(['before\n', 'after\n']);
  expect(readdirSync(join(ide.folder, '.ide161/cache/saving'))).toEqual([]);
  rmSync(fullDiskFlag);
  await ide.click('Try Again');
  await expect.poll(() => read('full.txt')).toBe('after\n');
});

test('a binary or a huge file gets a notice', async () => {
  await open('picture.bin', Buffer.from([0x89, 0x50, 0, 0, 0, 1, 2, 3]));
  await ide.see('This is a binary file');
  await open('log.txt', 'many words\n'.repeat(1_000_000));
  await ide.see('This file is too large to edit');
  expect(await ide.editor().isVisible()).toBe(false);
  rmSync(fileOf('log.txt'));
});

test.skipIf(!isPosix)('the window reaches no file outside the project', async () => {
  writeFiles(outside, { 'secret.txt': 'private words' });
  symlinkSync(join(outside, 'secret.txt'), fileOf('link.txt'));
  await ide.click('link.txt', 'treeitem');
  await ide.see('is a link that leads out of the project');
  expect(await ide.page.content()).not.toContain('private words');
});

test('unsaved text survives a closed window and a killed workbench', async () => {
  await ide.command('Close All Tabs');
  await open('draft.txt', 'saved\n');
  await ide.edit('saved', 'typed just before closing');
  await Promise.all([ide.page.waitForEvent('close'), ide.page.close({ runBeforeUnload: true })]);
  await expect.poll(drafts).toEqual(['typed just before closing\n']);
  await ide.restart('SIGKILL');
  await ide.role('tab', 'draft.txt, unsaved').waitFor();
  expect([read('draft.txt'), await ide.editorText()]).toEqual(['saved\n', 'typed just before closing\n']);
  await save('draft.txt');
  await expect.poll(drafts).toEqual([]);
});

test('unsaved text survives a dropped connection, also if the window is then closed', async () => {
  const url = new URL(ide.server.url);
  const port = Number(url.port);
  const sockets = [];
  let isCut = false;
  const tunnel = createServer((near) => {
    if (isCut) return near.destroy();
    const far = connect(port, '127.0.0.1');
    for (const socket of [near, far]) sockets.push(socket.on('error', () => {}));
    near.pipe(far).pipe(near);
  });
  await once(tunnel.listen(0, '127.0.0.1'), 'listening');
  tunnel.unref();
  url.port = tunnel.address().port;
  await ide.openPage(url.href);
  await open('offline.txt', 'online\n');

  isCut = true;
  sockets.forEach((socket) => socket.destroy());
  await ide.see('The connection to IDE/161 is lost. You can go on editing');
  await ide.edit('online', 'offline');
  await ide.screenshots('offline');
  const [download] = await Promise.all([
    ide.page.waitForEvent('download'),
    ide.click('Download Unsaved Files'),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toBe('offline\n');

  isCut = false;
  await expect.poll(drafts).toEqual(['offline\n']);

  // The window is lost too, before the connection is back.
  isCut = true;
  sockets.forEach((socket) => socket.destroy());
  await ide.see('The connection to IDE/161 is lost');
  await ide.edit('offline', 'still offline');
  await expect.poll(() => ide.page.evaluate(() => JSON.stringify(localStorage))).toContain('still offline');
  await ide.page.close();
  isCut = false;
  ide.page = await ide.context.newPage();
  await ide.page.goto(url.href);
  await expect.poll(drafts).toEqual(['still offline\n']);
  await ide.editor().focus();
  await save('offline.txt');
  expect(read('offline.txt')).toBe('still offline\n');
});

test('a second window that only looks on leaves the newer unsaved text alone', async () => {
  await ide.edit('still offline', 'older');
  await expect.poll(drafts).toEqual(['older\n']);
  const second = await ide.context.newPage();
  await second.goto(ide.server.url);
  await second.getByRole('tab', { name: 'offline.txt, unsaved' }).waitFor();
  await ide.edit('older', 'newer');
  await expect.poll(drafts).toEqual(['newer\n']);
  // Makes the second window look at the file again.
  chmodSync(fileOf('offline.txt'), 0o444);
  utimesSync(fileOf('offline.txt'), 1, 1);
  await second.getByText('This file is read-only').waitFor();
  await Promise.all([second.waitForEvent('close'), second.close({ runBeforeUnload: true })]);
  expect(await drafts()).toEqual(['newer\n']);
});
