import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { StoredJson } from '../../../main/project/stored-json';
import { scratchFolder } from '../../support/folders';

function stored(content) {
  const file = join(scratchFolder(), 'settings.json');
  if (content !== undefined) writeFileSync(file, content);
  return new StoredJson(file, 1, z.object({ cpus: z.int().optional(), config: z.string().optional() }));
}

test('an absent file is empty, and is written with its version', () => {
  const store = stored();
  expect(store.read()).toEqual({});
  store.update(() => ({ cpus: 2 }));
  expect(JSON.parse(readFileSync(store.file, 'utf8'))).toEqual({ version: 1, cpus: 2 });
});

test('an update keeps unknown keys and what another process wrote', () => {
  const store = stored('{"version": 1}');
  store.read();
  writeFileSync(store.file, '{"version": 1, "config": "ASST2", "later": [1]}');
  store.update(() => ({ cpus: 4 }));
  expect(JSON.parse(readFileSync(store.file, 'utf8'))).toEqual({
    version: 1,
    config: 'ASST2',
    later: [1],
    cpus: 4,
  });
});

test.each(['utf8', 'utf16le'])('reads a file that Notepad saved as %s with a BOM', (encoding) => {
  expect(stored(Buffer.from('\ufeff{"version": 1,\r\n"cpus": 2}', encoding)).read()).toEqual({ cpus: 2 });
});

test.each([
  ['{"version": 1,', 'Mend it, or delete it'],
  ['[]', 'no "version"'],
  ['{"version": 1, "cpus": "two"}', 'cpus'],
  ['{"version": 2}', 'newer IDE/161'],
])('refuses %s and leaves it as it is', (content, message) => {
  const store = stored(content);
  expect(() => store.update(() => ({ cpus: 1 }))).toThrow(message);
  expect(readFileSync(store.file, 'utf8')).toBe(content);
});
