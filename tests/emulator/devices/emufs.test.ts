import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { HostFolder } from '../../../main/machine/shared-folder';
import { scratchFolder, writeFiles } from '../../support/folders';
import { rig, slots } from '../rig';

const { emufs } = slots;
const code = {
  open: 1,
  create: 2,
  exclusive: 3,
  close: 4,
  read: 5,
  readdir: 6,
  write: 7,
  size: 8,
  truncate: 9,
};

async function driver(files) {
  const root = writeFiles(scratchFolder(), files);
  const parts = await rig({ host: { openFolder: () => new HostFolder(root) } });
  const perform = (operation, { handle = 0, offset = 0, text = '', length = text.length } = {}) => {
    const data = Buffer.from(text.padEnd(text.length + 3, '\0'), 'latin1');
    for (let at = 0; at < text.length; at += 4) parts.write(emufs, 0x8000 + at, data.readUInt32BE(at));
    [handle, offset, length, code[operation] ?? operation].forEach((value, index) =>
      parts.write(emufs, 4 * index, value),
    );
    parts.pass(4990);
    expect(parts.read(emufs, 16)).toBe(0);
    parts.pass(100);
    expect(parts.interrupting(emufs)).toBe(true);
    const [newHandle, newOffset, newLength, , result] = [0, 4, 8, 12, 16].map((at) => parts.read(emufs, at));
    parts.write(emufs, 16, 0);
    const buffer = Buffer.alloc(64);
    for (let at = 0; at < buffer.length; at += 4) buffer.writeUInt32BE(parts.read(emufs, 0x8000 + at), at);
    return {
      result,
      handle: newHandle,
      offset: newOffset,
      length: newLength,
      text: buffer.toString('latin1', 0, newLength),
    };
  };
  return { root, perform };
}

it('opens, measures and reads a file, with one handle for all its names', async () => {
  const { perform } = await driver({ 'bin/hello': 'hello world' });
  const folder = perform('open', { text: 'bin' });
  const { handle, length } = perform('open', { handle: folder.handle, text: 'hello' });
  expect([folder.length, length]).toEqual([1, 0]);
  expect(perform('open', { text: 'bin/../bin/./hello' }).handle).toBe(handle);
  expect(perform('size', { handle }).length).toBe(11);
  expect(perform('read', { handle, offset: 6, length: 100 })).toMatchObject({
    result: 1,
    text: 'world',
    offset: 11,
  });
  expect(perform('read', { handle, offset: 11, length: 100 })).toMatchObject({ result: 1, length: 0 });
  expect([perform('close', { handle }).result, perform('size', { handle }).result]).toEqual([1, 2]);
});

it('creates, writes and truncates, and creating erases nothing', async () => {
  const { perform, root } = await driver({});
  const { handle } = perform('exclusive', { text: 'new' });
  expect(perform('write', { handle, offset: 2, text: 'abcde' })).toMatchObject({
    result: 1,
    offset: 7,
    length: 5,
  });
  expect(perform('truncate', { handle, length: 5 }).result).toBe(1);
  expect(perform('create', { text: 'new' })).toMatchObject({ result: 1, handle });
  expect(readFileSync(join(root, 'new'), 'latin1')).toBe('\0\0abc');
});

it('lists a folder one name at a time', async () => {
  const { perform } = await driver({ b: '', a: '' });
  const entries = [0, 1, 2, 3, 4].map((offset) => perform('readdir', { offset, length: 50 }));
  expect(entries.map(({ text, offset }) => `${text} ${offset}`)).toEqual(['. 1', '.. 2', 'a 3', 'b 4', ' 4']);
});

it('gives the manual’s result codes', async () => {
  const { perform } = await driver({ file: '', 'folder/inner': '' });
  const results = [
    perform('read', { handle: 64 }),
    perform(10),
    perform('open', { text: 'absent' }),
    perform('read', { length: 16385 }),
    perform('exclusive', { text: 'file' }),
    perform('create', { text: 'folder' }),
    perform('open', { text: 'file/below' }),
  ];
  expect(results.map(({ result }) => result)).toEqual([2, 3, 4, 5, 6, 7, 11]);
});

it('runs out of handles after 63 files', async () => {
  const { perform } = await driver({});
  const results = Array.from({ length: 64 }, (_, index) => perform('create', { text: `f${index}` }).result);
  expect(results).toEqual([...Array(63).fill(1), 9]);
});
