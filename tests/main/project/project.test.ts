import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { createProject } from '../../../main/project/create';
import { fileNameProblem } from '../../../main/project/file-names';
import { Project } from '../../../main/project/project';
import { readSourceFiles } from '../../../main/project/source-files';
import { scratchFolder, writeFiles } from '../../support/folders';
import { edit, exampleProject } from '../../support/projects';

test('a new project keeps its original, and its state folder ignores itself in git', async () => {
  const root = await createProject(join(scratchFolder(), 'new'), { kind: 'example' });
  const before = readFileSync(join(root, 'kern/main/main.c'));
  edit(root, 'kern/main/main.c', /$/, '/* mine */\n');
  expect(Buffer.from(Project.open(root).original.files().get('kern/main/main.c'))).toEqual(before);
  expect(readFileSync(join(root, '.ide161/.gitignore'), 'utf8')).toBe('*\n');
});

test('a folder with files in it is refused and left alone', async () => {
  const folder = writeFiles(scratchFolder(), { 'essay.txt': 'mine' });
  await expect(createProject(folder, { kind: 'example' })).rejects.toThrow('already has files');
  expect(readdirSync(folder)).toEqual(['essay.txt']);
});

test("an archive's wrapping folder gives way to the project's name", async () => {
  const sources = readSourceFiles(exampleProject());
  const zip = zipSync(Object.fromEntries([...sources].map(([path, bytes]) => [`os161/${path}`, bytes])));
  const folder = writeFiles(scratchFolder(), { 'course.zip': zip });
  const root = await createProject(join(folder, 'p'), { kind: 'archive', file: join(folder, 'course.zip') });
  expect(root).toBe(join(folder, 'p'));
  expect(readSourceFiles(root)).toEqual(sources);
});

test('an archive of something else is named, and leaves no folder behind', async () => {
  const folder = writeFiles(scratchFolder(), { 'notes.zip': zipSync({ 'notes.txt': new Uint8Array(3) }) });
  const making = createProject(join(folder, 'p'), { kind: 'archive', file: join(folder, 'notes.zip') });
  await expect(making).rejects.toThrow(/notes\.zip.*OS\/161/);
  expect(existsSync(join(folder, 'p'))).toBe(false);
});

test('the tree is found from the folder above it', () => {
  const root = exampleProject();
  expect(Project.open(dirname(root)).root).toBe(root);
});

test('version 1 of project.json opens whole', async () => {
  const root = exampleProject();
  const settings = { config: 'ASST0', program: 'testbin/palin', ramBytes: 524288, cpus: 1, seed: 7 };
  writeFileSync(join(root, '.ide161/project.json'), JSON.stringify({ version: 1, ...settings }));
  expect((await Project.open(root).info()).settings).toEqual(settings);
});

test('a remembered config that has gone is chosen again', async () => {
  const project = Project.open(exampleProject());
  project.configure({ config: 'ASST9' });
  expect(await project.build({ programs: [] })).toMatchObject({ ok: true, config: 'ASST0' });
  expect(project.settings.config).toBe('ASST0');
});

test("deleting the cache loses nothing, and a build keeps the user's files in the root", async () => {
  const project = Project.open(exampleProject());
  const own = { 'sys161.conf': '0 serial\n31 busctl ramsize=1M\n', 'notes.txt': 'mine' };
  writeFiles(project.systemRoot, own);
  rmSync(project.cacheFolder, { recursive: true });
  expect((await project.build({ programs: ['testbin/testprint'] })).ok).toBe(true);
  for (const [name, text] of Object.entries(own))
    expect(readFileSync(join(project.systemRoot, name), 'utf8')).toBe(text);
});

test('names that some system cannot hold are refused everywhere', () => {
  for (const name of [
    '',
    'con',
    'NUL.c',
    'com1.txt',
    'a:b',
    'a/b',
    'a\\b',
    'dot.',
    'space ',
    'a\tb',
    'é'.repeat(128),
  ]) {
    expect(fileNameProblem(name), name).not.toBeNull();
  }
  for (const name of ['console.c', 'mon système', '.gitignore', 'com10'])
    expect(fileNameProblem(name)).toBeNull();
});
