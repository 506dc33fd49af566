import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { HostFolder } from '../../../main/machine/shared-folder';
import { scratchFolder, writeFiles } from '../../support/folders';

function setUp(windowsNames = false) {
  const top = writeFiles(scratchFolder(), {
    secret: 'secret',
    'root-beside/secret': 'secret',
    'root/sub/é': 'inner',
    'root/..dots': '',
  });
  const root = join(top, 'root');
  const folder = new HostFolder(root, windowsNames);
  const open = (name, mode = 'existing', from = '') => folder.open(from, Buffer.from(name), mode);
  return { top, root, folder, open };
}

it('treats the root as its own parent, and as the start of an absolute path', () => {
  const { open, top } = setUp();
  expect(open('../../..', 'existing', 'sub')).toEqual({ path: '', isDirectory: true });
  expect(open('/sub/é', 'existing', 'sub')).toEqual({ path: 'sub/é', isDirectory: false });
  expect(open('..dots').path).toBe('..dots');
  expect([open('../secret'), open(join(top, 'secret')), open('')]).toEqual([
    'bad-path',
    'bad-path',
    'bad-path',
  ]);
  expect(open('../made', 'create').path).toBe('made');
});

it.each([
  '..\\secret',
  'sub\\..\\..\\secret',
  'C:\\secret',
  'C:secret',
  '\\\\server\\share',
  'file:stream',
  'con',
  'NUL.txt',
  '.. ',
  '...',
])('refuses %j on Windows', (name) => expect(setUp(true).open(name, 'create')).toBe('bad-path'));

describe.skipIf(process.platform === 'win32')('with links', () => {
  function linked() {
    const parts = setUp();
    const links = {
      up: '..',
      out: '../secret',
      beside: '../root-beside',
      dangling: '../made',
      loop: 'loop',
      inner: 'sub/é',
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(parts.root, name));
    execFileSync('mkfifo', [join(parts.root, 'pipe')]);
    return parts;
  }

  it('follows one that stays inside, and no other', () => {
    const { open } = linked();
    expect(open('inner').path).toBe('sub/é');
    for (const name of ['up', 'up/secret', 'up/new', 'out', 'beside/secret', 'dangling', 'loop']) {
      expect([name, open(name), open(name, 'create')]).toEqual([name, 'bad-path', 'bad-path']);
    }
    expect(open('pipe')).toBe('unsupported');
  });

  it('notices a folder that became a link after it was opened', () => {
    const { open, folder, root, top } = linked();
    const { path } = open('sub/secret', 'create');
    renameSync(join(root, 'sub'), join(root, 'moved'));
    symlinkSync(top, join(root, 'sub'));
    const attempts = [
      folder.read(path, 0, 9),
      folder.write(path, 0, Buffer.from('x')),
      folder.truncate(path, 0),
      folder.size(path),
      folder.readEntry('sub', 2),
    ];
    expect(attempts).toEqual(Array(5).fill('bad-path'));
  });

  it('touches nothing outside, whatever the path', () => {
    const { open, folder, top } = linked();
    const part = fc.constantFrom(
      '..',
      '.',
      '',
      'up',
      'out',
      'beside',
      'dangling',
      'sub',
      'root',
      'root-beside',
      'secret',
      'pipe',
      'new',
      '..\\',
    );
    const property = fc.property(
      fc.array(part, { maxLength: 5 }),
      fc.constantFrom('existing', 'create', 'exclusive'),
      (parts, mode) => {
        const file = open(parts.join('/'), mode);
        if (typeof file !== 'string') folder.write(file.path, 0, Buffer.from('XX'));
      },
    );
    fc.assert(property, { seed: 161, numRuns: 2000 });
    expect([readdirSync(top).sort(), readdirSync(join(top, 'root-beside'))]).toEqual([
      ['root', 'root-beside', 'secret'],
      ['secret'],
    ]);
    expect(
      ['secret', 'root-beside/secret', 'root/new'].map((file) => readFileSync(join(top, file), 'utf8')),
    ).toEqual(['secret', 'secret', 'XX']);
  });
});
