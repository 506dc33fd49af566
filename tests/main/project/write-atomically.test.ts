import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import writeFileAtomic from 'write-file-atomic';
import { describeError } from '../../../main/errors';
import { writeAtomically } from '../../../main/project/write-atomically';
import { scratchFolder } from '../../support/folders';

afterEach(() => vi.restoreAllMocks());

function refuse() {
  throw Object.assign(new Error('held'), { code: 'EPERM', path: 'settings.json.1234' });
}

test('on Windows it waits for a file that is held for a moment', () => {
  const file = join(scratchFolder(), 'settings.json');
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  vi.spyOn(writeFileAtomic, 'sync').mockImplementationOnce(refuse).mockImplementationOnce(refuse);
  writeAtomically(file, 'new');
  expect(readFileSync(file, 'utf8')).toBe('new');
});

test.each(['win32', 'linux'])('on %s it gives up on one that stays held, and names it', async (platform) => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  vi.spyOn(writeFileAtomic, 'sync').mockImplementation(refuse);
  const message = await Promise.resolve()
    .then(() => writeAtomically('settings.json', 'new'))
    .catch(describeError);
  expect(message).toMatch(/^"settings.json" is /);
});
