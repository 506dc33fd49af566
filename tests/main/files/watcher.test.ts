import { chmodSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { folderByFolder, watchProject, wholeTree } from '../../../main/files/watcher';
import { scratchFolder, writeFiles } from '../../support/folders';

test.each(Object.entries({ folderByFolder, wholeTree }))(
  '%s reports sources and the root, and no build products',
  async (_name, way) => {
    const products = { 'kern/main/main.o': '', '.ide161/window.json': '', '.ide161/root/DISK1.img': '' };
    const shown = { 'kern/main/main.c': '', '.ide161/root/sys161.conf': '' };
    const root = writeFiles(scratchFolder(), { ...products, ...shown });
    const seen = new Set();
    onTestFinished(watchProject(root, (paths) => paths.forEach((path) => path && seen.add(path)), way));

    // Written again until watching has begun.
    let round = 0;
    const writeAll = () =>
      writeFiles(
        root,
        Object.fromEntries(Object.keys({ ...products, ...shown }).map((path) => [path, `${++round}`])),
      );
    await expect
      .poll(() => writeAll() && Object.keys(shown).every((path) => seen.has(path)), { interval: 200 })
      .toBe(true);
    expect(Object.keys(products).filter((path) => seen.has(path))).toEqual([]);
  },
);

test('a file that only becomes read-only is reported', async () => {
  const root = writeFiles(scratchFolder(), { 'kern/main.c': '' });
  const file = join(root, 'kern/main.c');
  // As for any file that has been read since it was written.
  utimesSync(file, 2000, 1000);
  const seen = [];
  onTestFinished(watchProject(root, (paths) => seen.push(...paths), folderByFolder));
  await expect.poll(() => seen).toContain('');
  chmodSync(file, 0o444);
  await expect.poll(() => seen, { timeout: 10_000 }).toContain('kern/main.c');
});
