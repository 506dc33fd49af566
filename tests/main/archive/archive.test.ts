import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { Header } from 'tar';
import { describe, expect, test } from 'vitest';
import { extractArchive } from '../../../main/archive';
import { Target } from '../../../main/archive/target';
import { scratchFolder, writeFiles } from '../../support/folders';

function tar(entries) {
  const blocks = entries.flatMap(({ text = '', ...fields }) => {
    const header = new Header({ type: 'File', mode: 0o644, size: text.length, ...fields });
    header.encode();
    return [header.block, Buffer.from(text.padEnd(Math.ceil(text.length / 512) * 512, '\0'))];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

const zip = (entries) =>
  Buffer.from(zipSync(Object.fromEntries(entries.map(({ path, text = '' }) => [path, Buffer.from(text)]))));

/** Gives every file that there then is beside the archive, with its text. */
async function unpack(bytes, outer = scratchFolder()) {
  writeFiles(outer, { archive: bytes });
  await extractArchive(join(outer, 'archive'), join(outer, 'in'));
  const files = readdirSync(outer, { recursive: true, withFileTypes: true }).filter(
    (entry) => !entry.isDirectory() && entry.name !== 'archive',
  );
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    paths.map((path) => [path.slice(outer.length + 1).replaceAll('\\', '/'), readFileSync(path, 'utf8')]),
  );
}

describe.each([
  ['.tar.gz', tar],
  ['.zip', zip],
])('%s', (_, pack) => {
  test("is unpacked, without macOS's litter or another project's state", async () => {
    const paths = ['os/é a.c', 'os\\b.c', '__MACOSX/os/._a.c', 'os/.ide161/project.json'];
    const files = await unpack(pack([...paths.map((path) => ({ path, text: 'x' })), { path: 'os/empty' }]));
    expect(files).toEqual({ 'in/os/é a.c': 'x', 'in/os/b.c': 'x', 'in/os/empty': '' });
  });

  test.each(['../out', 'a/../../out', '..\\out', '/out', 'C:\\out'])('cannot write to %s', async (path) => {
    const outer = scratchFolder();
    await expect(unpack(pack([{ path, text: 'x' }]), outer)).rejects.toThrow(/outside the project/);
    expect(readdirSync(outer)).toEqual(['archive']);
  });

  const whole = pack(
    Array.from({ length: 9 }, (_, index) => ({ path: `f${index}`, text: String(index ** 17).repeat(60) })),
  );

  test('that was cut short is refused', async () => {
    for (const length of [12, whole.length >> 1, whole.length - 30]) {
      await expect(unpack(whole.subarray(0, length))).rejects.toThrow(/damaged or incomplete/);
    }
  });

  test('that is damaged is refused with a message, or unpacks inside its folder', async () => {
    const property = fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(255), async (index, byte) => {
      const outcome = await unpack(Buffer.from(whole).fill(byte, index, index + 1)).catch((error) => error);
      if (outcome instanceof Error) expect(outcome.name).toBe('UserError');
      else for (const path of Object.keys(outcome)) expect(path).toMatch(/^in\//);
    });
    await fc.assert(property, { seed: 161, numRuns: 60 });
  });
});

test('a link becomes a copy if it stays in the archive, and leads nowhere otherwise', async () => {
  const files = await unpack(
    tar([
      { path: 'b/link.c', type: 'SymbolicLink', linkpath: '../a/real.c' },
      { path: 'a/real.c', text: 'real' },
      { path: 'up', type: 'SymbolicLink', linkpath: '..' },
      { path: 'up/out', text: 'x' },
      { path: 'hard', type: 'Link', linkpath: '../archive' },
    ]),
  );
  expect(files).toEqual({ 'in/a/real.c': 'real', 'in/b/link.c': 'real', 'in/up/out': 'x' });
});

test('limits are held before anything is unpacked', async () => {
  await expect(unpack(tar([{ path: 'big', size: 300 << 20 }]))).rejects.toThrow(/"big" is over 256 MiB/);
  const bomb = zip([{ path: 'big', text: randomBytes(400_000) }]);
  bomb.writeUInt32LE(300 << 20, bomb.indexOf('PK\x01\x02') + 24);
  await expect(unpack(bomb)).rejects.toThrow(/"big" is over 256 MiB/);
  const large = join(writeFiles(scratchFolder(), { large: '' }), 'large');
  truncateSync(large, 257 << 20);
  await expect(extractArchive(large, scratchFolder())).rejects.toThrow(/larger than 256 MiB/);
  await expect(unpack('plain text')).rejects.toThrow(/not a .tar.gz or .zip/);
});

test('a name that Windows cannot hold is passed over there, unless a build needs the file', () => {
  const folder = scratchFolder();
  const add = (name) => new Target(folder, 'win32').addFile(name, Buffer.alloc(0));
  ['man/dev/con.html', 'os/a:b', 'aux/x', 'name.', 'console.c'].forEach(add);
  expect(readdirSync(folder)).toEqual(['console.c']);
  expect(() => add('kern/con.c')).toThrow(/Windows cannot hold/);
});
