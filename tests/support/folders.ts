import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

const made = [];
afterAll(() => made.forEach((folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 })));

/** A folder that is removed after the test file. Its name has a space and an accent, as students' do. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'idé 161-')));
  made.push(folder);
  return folder;
}

/** Writes `{ 'relative/path': content }` under a folder. */
export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}
