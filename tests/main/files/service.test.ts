import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { serve } from '../../e2e/harness';
import { scratchFolder, writeFiles } from '../../support/folders';
import { exampleProject } from '../../support/projects';

let folder;
let server;
const call = (name, input) => server.call(`files.${name}`, input);
const read = (path) => readFileSync(join(folder, path), 'utf8');
const query = (text) => ({ text, matchCase: true, wholeWord: false, regex: false, files: '' });

beforeAll(async () => {
  folder = exampleProject();
  server = await serve(folder);
});
afterAll(() => server.stop());

describe('paths', () => {
  const outside = writeFiles(scratchFolder(), { 'secret.txt': 'a private word' });
  const everyCall = (path) => [
    call('read', { path }),
    call('list', { path }),
    call('save', { path, text: 'changed', version: null, overwrite: true }),
    call('makeWritable', { path }),
    call('create', { path: `${path}/new.c`, kind: 'file' }),
    call('move', { from: 'Makefile', to: `${path}/Makefile` }),
    call('move', { from: `${path}/secret.txt`, to: 'taken.txt' }),
    call('delete', { path: `${path}/secret.txt` }),
    call('revert', { path: `${path}/secret.txt` }),
  ];
  async function expectRefused(path) {
    const answers = await Promise.allSettled(everyCall(path));
    for (const { reason } of answers) expect(reason?.message).toMatch(/inside the project|is a link|name/i);
    expect(readdirSync(outside)).toEqual(['secret.txt']);
    expect(readFileSync(join(outside, 'secret.txt'), 'utf8')).toBe('a private word');
  }

  test.each(['..', 'kern/../..', 'kern/./main', 'a\0b', 'kern//main'])('%j is refused', expectRefused);
  test('an absolute path is refused', () => expectRefused(outside));

  test.skipIf(process.platform === 'win32')(
    'links that lead out are neither followed nor searched',
    async () => {
      symlinkSync(outside, join(folder, 'away'));
      symlinkSync(join(outside, 'secret.txt'), join(folder, 'away.txt'));
      symlinkSync(join(outside, 'unborn.txt'), join(folder, 'nowhere.txt'));
      for (const path of ['away', 'away/secret.txt', 'away/unborn.txt', 'away.txt', 'nowhere.txt'])
        await expectRefused(path);
      expect((await call('search', { query: query('a private word'), unsaved: [] })).files).toEqual([]);
      await call('delete', { path: 'away' });
      expect(readdirSync(outside)).toEqual(['secret.txt']);
    },
  );

  test.skipIf(process.platform === 'win32')('a link within the project is saved through', async () => {
    writeFiles(folder, { 'real.txt': 'old' });
    symlinkSync('real.txt', join(folder, 'alias.txt'));
    const { version } = await call('read', { path: 'alias.txt' });
    await call('save', { path: 'alias.txt', text: 'new', version });
    expect([read('real.txt'), lstatSync(join(folder, 'alias.txt')).isSymbolicLink()]).toEqual(['new', true]);
  });
});

test('of two saves from one version, the second is a conflict', async () => {
  writeFiles(folder, { 'shared.txt': 'old' });
  const { version } = await call('read', { path: 'shared.txt' });
  const results = await Promise.all(
    ['one', 'two'].map((text) => call('save', { path: 'shared.txt', text, version })),
  );
  expect([...results.map(({ status }) => status), read('shared.txt')]).toEqual(['saved', 'conflict', 'one']);
});

test.each([
  ['create', { path: 'kern/main/MAIN.c', kind: 'file' }, '"main.c" already exists'],
  ['create', { path: 'aux/new.c', kind: 'file' }, 'Windows keeps the name'],
  ['create', { path: 'kern/mine.o', kind: 'file' }, 'would be hidden'],
  ['move', { from: 'kern/main/main.c', to: 'kern/main/menu.c' }, 'already exists'],
  ['move', { from: 'kern', to: 'kern/main/kern' }, 'into itself'],
  ['delete', { path: '' }, 'own folder'],
  ['delete', { path: '.ide161/undo' }, 'belongs to IDE/161'],
  ['read', { path: 'kern' }, 'is a folder'],
  ['keepDraft', { project: '/elsewhere', path: 'a.c', text: '', version: null }, 'another project'],
])('%s %j is refused', (name, input, message) => expect(call(name, input)).rejects.toThrow(message));

test('a rename may change only the case', async () => {
  writeFiles(folder, { 'case/readme': '' });
  await call('move', { from: 'case/readme', to: 'case/README' });
  expect(readdirSync(join(folder, 'case'))).toEqual(['README']);
});

test('undoing a replace keeps the edits made since', async () => {
  writeFiles(folder, { 'far.txt': 'quokka\n1\n2\n3\n', 'near.txt': 'quokka\n' });
  const { step } = await call('replace', { query: query('quokka'), text: 'numbat' });
  writeFiles(folder, { 'far.txt': 'numbat\n1\n2\nlater\n', 'near.txt': 'numbat, later\n' });
  expect(await call('undo', step)).toEqual({ copies: ['near-restored.txt'] });
  expect(['far.txt', 'near.txt', 'near-restored.txt'].map(read)).toEqual([
    'quokka\n1\n2\nlater\n',
    'numbat, later\n',
    'quokka\n',
  ]);
  await expect(call('undo', step)).rejects.toThrow('already been undone');
});

test('undoing a delete does not write over a new file of that name', async () => {
  writeFiles(folder, { 'twice.c': 'first' });
  const step = await call('delete', { path: 'twice.c' });
  writeFiles(folder, { 'twice.c': 'second' });
  await call('undo', step);
  expect(['twice.c', 'twice-restored.c'].map(read)).toEqual(['second', 'first']);
});

test('a replace changes all files or none, or only the match that was chosen', async () => {
  writeFiles(folder, { 'all/a.txt': 'bilby bilby', 'all/b.txt': 'bilby' });
  chmodSync(join(folder, 'all/b.txt'), 0o444);
  await expect(call('replace', { query: query('bilby'), text: '$&' })).rejects.toThrow(
    '"all/b.txt" is read-only',
  );
  expect(read('all/a.txt')).toBe('bilby bilby');
  await call('replace', {
    query: query('bilby'),
    text: '$&',
    only: { path: 'all/a.txt', at: { line: 1, column: 7 } },
  });
  expect(read('all/a.txt')).toBe('bilby $&');
});

test('a search says when it stops short', async () => {
  const { files, truncated } = await call('search', { query: query('e'), unsaved: [] });
  expect([files.flatMap(({ matches }) => matches).length, truncated]).toEqual([2000, true]);
});

test('a deleted file is listed as a change, and is put back', async () => {
  const path = 'testbin/palin/palin.c';
  const before = read(path);
  await call('delete', { path: 'testbin/palin' });
  expect(await call('changes')).toContainEqual({ path, change: 'deleted' });
  const step = await call('revert', { path });
  expect(read(path)).toBe(before);
  await call('undo', step);
  expect(existsSync(join(folder, path))).toBe(false);
});

test.each(['{ "version": 1, "remem', '{ "version": 2 }'])(
  'the window state %s is set aside, not lost',
  async (content) => {
    writeFileSync(join(folder, '.ide161/window.json'), content);
    expect(await call('windowState')).toEqual({ remembered: {}, drafts: [] });
    const aside = readdirSync(join(folder, '.ide161')).filter((name) => name.endsWith('.unread'));
    expect(aside.map((name) => read(`.ide161/${name}`))).toContain(content);
  },
);

test('a save that turns a legacy code page into UTF-8 can be undone', async () => {
  const gbk = Buffer.from('/* \xd6\xd0\xce\xc4 */\n', 'latin1');
  writeFiles(folder, { 'legacy.c': gbk });
  const { text, version } = await call('read', { path: 'legacy.c' });
  const { file } = await call('save', { path: 'legacy.c', text: `${text}/* 新 */\n`, version });
  expect(file.encoding).toBe('UTF-8');
  await call('undo', (await call('undoSteps'))[0]);
  expect(readFileSync(join(folder, 'legacy.c'))).toEqual(gbk);
});
