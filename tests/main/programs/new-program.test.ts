import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProgram } from '../../../main/programs/new-program';
import { Project } from '../../../main/project/project';
import { scratchFolder, writeFiles } from '../../support/folders';
import { courseTree, exampleProject, hasTree } from '../../support/projects';

const recipes = 'all:\n\t(cd palin && $(MAKE) $@)\n';
const treeWith = (files) =>
  writeFiles(scratchFolder(), { 'testbin/Makefile': recipes, 'testbin/palin/Makefile': '', ...files });

async function expectToBuild(folder, config) {
  const project = Project.open(folder);
  const { path } = createProgram(project.root, 'greet-2');
  expect((await project.builder.describe()).programs).toContainEqual(
    expect.objectContaining({ path, listed: true }),
  );
  const { builtPrograms, diagnostics } = await project.build({ config, programs: [path] });
  expect(builtPrograms).toContain('testbin/greet-2');
  expect(diagnostics.filter(({ file }) => file.includes('greet-2'))).toEqual([]);
}

test('a new program is listed and builds without a warning', () => expectToBuild(exampleProject()));

test.skipIf(!hasTree('tech4me'))('and so on a course tree that lists its folders by a wildcard', () =>
  expectToBuild(courseTree('tech4me'), 'ASST3'),
);

test('a 2.x tree gets a BSD Makefile', () => {
  const root = writeFiles(scratchFolder(), { 'userland/testbin/Makefile': 'SUBDIRS=palin\n' });
  expect(createProgram(root, 'mine')).toMatchObject({
    path: 'testbin/mine',
    source: 'userland/testbin/mine/mine.c',
  });
  expect(readFileSync(join(root, 'userland/testbin/mine/Makefile'), 'utf8')).toContain(
    '.include "$(TOP)/mk/os161.prog.mk"',
  );
});

test("the parent's bytes and line ends are kept, and rules that include depend.mk get one", () => {
  const before = Buffer.from(`# caf\xe9\n${recipes}`.replaceAll('\n', '\r\n'), 'latin1');
  const root = treeWith({ 'testbin/Makefile': before, 'mk/prog.mk': 'include depend.mk\n' });
  expect(createProgram(root, 'mine').files).toContain('testbin/mine/depend.mk');
  expect(readFileSync(join(root, 'testbin/Makefile'))).toEqual(
    Buffer.concat([before, Buffer.from('\t(cd mine && $(MAKE) $@)\r\n')]),
  );
});

test.each([
  ['', 'Type a name'],
  ['../up', 'Use only letters'],
  ['two words', 'Use only letters'],
  ['PALIN', 'testbin/palin already exists'],
  ['con', 'Windows keeps'],
  ['install', 'their own use'],
  ['x'.repeat(49), 'at most 48'],
])('the name "%s" is refused', (name, reason) => {
  expect(() => createProgram(treeWith({}), name)).toThrow(reason);
});

test('a parent that cannot be understood leaves nothing behind', () => {
  const root = treeWith({ 'testbin/Makefile': 'all:\n\t./everything\n' });
  expect(() => createProgram(root, 'mine')).toThrow('list it by hand');
  expect(existsSync(join(root, 'testbin/mine'))).toBe(false);
});
