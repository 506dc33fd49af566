import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { isForHost } from '../../../main/language/index/layout';
import { listSourceFiles } from '../../../main/project/source-files';
import { spawnCli } from '../../support/cli';
import { writeFiles } from '../../support/folders';
import { courseTree, edit, exampleProject, hasTree } from '../../support/projects';
import { addressOf, connect, serve } from '../../support/server';

const project = exampleProject();
const server = spawnCli(['serve', project]);
afterAll(() => server.kill());
const client = await connect(await addressOf(server));

const read = (path, root = project) => readFileSync(join(root, path), 'utf8');
const check = (path, text = read(path), unsaved = []) =>
  client.call('language.check', { path, text, unsaved });
const lineOf = (text, piece) => text.slice(0, text.indexOf(piece)).split('\n').length;

describe('diagnostics', () => {
  test.each([
    'kern/main/main.c',
    'kern/include/vnode.h',
    'kern/arch/mips/mips/start.S',
    'testbin/palin/palin.c',
    'include/unistd.h',
    'lib/libc/format.c',
  ])('%s is clean', async (path) =>
    expect(await check(path)).toMatchObject({ diagnostics: [], isLeftOut: false, config: 'ASST0' }),
  );

  test('come from unsaved text, with a fix-it in UTF-16 columns, and leave the disk alone', async () => {
    const before = read('kern/main/main.c');
    const { diagnostics } = await check('kern/main/main.c', 'int f(void) { /* é😀 */ return 1 }\n');
    expect(diagnostics.find(({ severity }) => severity === 'error')).toMatchObject({
      line: 1,
      fixIts: [{ line: 1, column: 33, text: ';' }],
    });
    expect(read('kern/main/main.c')).toBe(before);
  });

  test("use each side's own headers", async () => {
    const text = '#include <unistd.h>\n';
    expect((await check('testbin/palin/palin.c', text)).diagnostics).toEqual([]);
    expect((await check('kern/main/main.c', text)).diagnostics[0].message).toContain('unistd.h');
  });

  test('an error in an unsaved header is in that header, and on the line that includes it', async () => {
    const header = {
      path: 'kern/include/thread.h',
      text: read('kern/include/thread.h').replace('char *t_name', 'chr *t_name'),
    };
    const line = lineOf(header.text, 'chr *');
    expect((await check(header.path, header.text)).diagnostics).toMatchObject([
      { file: header.path, line, severity: 'error' },
    ]);
    const [first] = (await check('kern/main/main.c', '#include <types.h>\n\n#include <thread.h>\n', [header]))
      .diagnostics;
    expect(first).toMatchObject({
      file: 'kern/main/main.c',
      line: 3,
      message: expect.stringContaining(`In ${header.path}:${line}:`),
    });
  });

  test.each([
    ['int f(void) { return EFAULT; }', 'kern/errno.h'],
    ['void f(void) { thread_yield(); }', 'thread.h'],
    ['struct thread *t; char *f(void) { return t->t_name; }', 'thread.h'],
  ])('%s is offered the header that it lacks', async (code, header) => {
    const { diagnostics } = await check(
      'kern/main/main.c',
      `#include <types.h>\n#if 0\n#include <vm.h>\n#endif\n${code}\n`,
    );
    const fixIts = [{ line: 2, column: 1, endLine: 2, endColumn: 1, text: `#include <${header}>\n` }];
    expect(diagnostics).toContainEqual(expect.objectContaining({ line: 5, fixIts }));
  });

  test('a header that nothing includes yet is checked, with the basic types', async () => {
    const { diagnostics } = await check('kern/include/fresh.h', 'u_int32_t fine;\nmystery wrong;\n');
    expect(diagnostics).toMatchObject([{ file: 'kern/include/fresh.h', line: 2 }]);
  });

  test('assembly is assembled', async () => {
    const { diagnostics } = await check(
      'kern/arch/mips/mips/start.S',
      '#include <machine/asm.h>\n\tnop\n\tfrobnicate a0\n',
    );
    expect(diagnostics).toMatchObject([{ line: 3, severity: 'error' }]);
  });
});

test('the config decides what is dimmed and what is left out, as it changes', async () => {
  const path = 'kern/main/extra.c';
  const text = '#include "opt-dumbvm.h"\n#if OPT_DUMBVM\nint a;\n#else\n#if 1\nint b;\n#endif\n#endif\n';
  expect(await check(path, text)).toMatchObject({ inactive: [{ line: 5, endLine: 7 }], isLeftOut: true });
  const [option] = await client.call('language.definition', { path, text, offset: text.indexOf('OPT_') });
  expect((await client.call('files.read', { path: option.path })).text).toContain('OPT_DUMBVM 1');

  writeFiles(project, {
    [path]: text,
    'kern/conf/PLAIN': read('kern/conf/ASST0').replace(/^options dumbvm.*/m, 'file main/extra.c'),
  });
  await client.call('project.configure', { config: 'PLAIN' });
  expect(await check(path, text)).toMatchObject({
    inactive: [{ line: 3, endLine: 3 }],
    isLeftOut: false,
    config: 'PLAIN',
  });
  await client.call('project.configure', { config: 'ASST0' });
});

test('a tree whose config is broken can still be explored', async () => {
  const broken = exampleProject();
  edit(broken, 'kern/conf/conf.kern', /$/, '\n<<<<<<< HEAD\n');
  const { call } = await serve([broken]);
  const request = { path: 'kern/main/main.c', text: 'void f(void) { thread_yield(); }', offset: 16 };
  expect(await call('language.definition', request)).toMatchObject([{ path: 'kern/thread/thread.c' }]);
});

test.each(['../outside.c', '/etc/passwd.c', 'kern/../../x.c', 'C:\\x.c', 'kern/conf/conf.kern'])(
  'the path %s is refused',
  async (path) => {
    await expect(check(path, '')).rejects.toThrow('was refused');
  },
);

test.for([
  ['release', 'ASST0'],
  ['ops-class', 'DUMBVM'],
])("a sample of %s's sources and headers shows no error", async ([name, config], { skip }) => {
  skip(!hasTree(name));
  const root = courseTree(name);
  const { call } = await serve([root]);
  await call('project.configure', { config });
  const sample = listSourceFiles(root)
    .filter((path) => /\.[chS]$/.test(path) && !isForHost(path))
    .filter((_, at) => at % 20 === 0);
  expect(sample.length).toBeGreaterThan(10);
  for (const path of sample) {
    const { diagnostics, isLeftOut } = await call('language.check', { path, text: read(path, root) });
    if (!isLeftOut) expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  }
});
