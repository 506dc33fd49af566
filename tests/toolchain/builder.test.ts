import { execFileSync } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/folders';
import { boot, classic, classicProgram, kernelMain, makeTree, problems } from './trees';

const tools = { started: [], onStart: undefined };
// Node announces a child just before it starts it.
subscribe('child_process', ({ process: child }) =>
  queueMicrotask(() => {
    tools.started.push(child);
    tools.onStart?.(child);
  }),
);

const built = makeTree(classic);
const first = await built.build('all');

/** A copy of the built tree, with changes. */
function copy(changes = {}) {
  const folder = scratchFolder();
  cpSync(built.folder, folder, { recursive: true });
  return makeTree(changes, folder);
}

const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true }).filter(
    (path) => !path.startsWith('.ide161') && statSync(join(folder, path)).isFile(),
  );

beforeEach(() => void Object.assign(tools, { started: [], onStart: undefined }));

test('a tree builds and boots, and gains nothing outside its state folder', async () => {
  expect(first).toMatchObject({
    ok: true,
    config: 'ASST0',
    builtPrograms: ['testbin/hello'],
    diagnostics: [],
  });
  expect(await boot(first)).toBe('hello mips');
  expect(sourcesIn(built.folder)).toHaveLength(Object.keys(classic).length);
});

describe('incremental builds', () => {
  test('call no tool for a moved project, a touched file or an undone edit', async () => {
    const tree = copy();
    utimesSync(join(tree.folder, 'kern/include/lib.h'), 1, 1);
    expect(await tree.build('all')).toMatchObject({ ok: true, compiled: 0, buildVersion: 1 });
    expect(tools.started).toHaveLength(0);

    tree.write({
      'kern/main/main.c': kernelMain(
        'say(buildversion == 2 ? "two" : "?");',
        'extern const int buildversion;',
      ),
    });
    expect(await boot(await tree.build('all'))).toBe('two');
    expect(tools.started.map(({ spawnargs }) => spawnargs[1])).toEqual(['clang', 'ld.lld']);

    tree.write(classic);
    expect(await tree.build('all')).toMatchObject({ compiled: 0, buildVersion: 3 });
    expect(tools.started).toHaveLength(2);
  });

  test('follow headers, even one that keeps its size and time or newly hides another', async () => {
    const tree = copy({ 'kern/main/main.c': kernelMain('say(WORD);', '#include "word.h"') });
    for (const [path, word] of [
      ['kern/include/word.h', 'one'],
      ['kern/include/word.h', 'two'],
      ['kern/main/word.h', 'own'],
    ]) {
      tree.write({ [path]: `#define WORD "${word}"\n` });
      utimesSync(join(tree.folder, path), 1, 1);
      expect(await boot(await tree.build())).toBe(word);
    }
    rmSync(join(tree.folder, 'kern/main/word.h'));
    rmSync(join(tree.folder, 'kern/include/word.h'));
    expect(problems(await tree.build())).toEqual(["kern/main/main.c:2: error: 'word.h' file not found"]);
  });

  test('follow a header that is named by its absolute path', async () => {
    const header = join(scratchFolder(), 'word.h');
    const tree = copy({ 'kern/main/main.c': kernelMain('say(WORD);', `#include "${header}"`) });
    for (const word of ['one', 'three']) {
      writeFileSync(header, `#define WORD "${word}"\n`);
      expect(await boot(await tree.build())).toBe(word);
    }
  });

  test('start afresh after a clean, and keep the build number', async () => {
    const tree = copy();
    await tree.builder.clean();
    expect(await tree.build('all')).toMatchObject({ ok: true, compiled: first.compiled, buildVersion: 1 });
  });

  test('follow the config and the flags', async () => {
    const top = '#include "opt-loud.h"\n#include "../compile/ASST0/opt-loud.h"';
    const tree = copy({
      'kern/main/main.c': kernelMain('say(OPT_LOUD ? "LOUD " WORD : WORD);', top),
      'defs.mk': `KCFLAGS=-DWORD='"a b"'`,
    });
    expect(await boot(await tree.build())).toBe('a b');
    tree.write({ 'kern/conf/conf.kern': `${classic['kern/conf/conf.kern']}options loud\n` });
    expect(await boot(await tree.build())).toBe('LOUD a b');
    tree.write({ 'defs.mk': 'KCFLAGS=-DWORD=\\"c\\"' });
    expect(await boot(await tree.build())).toBe('LOUD c');
  });

  test('keep the warnings of files that were not compiled again, the likely bugs first', async () => {
    const source =
      'int f(int n)\n{\n\tchar *p = n;\n\tint err;\n\tif (n) err = 0;\n\treturn err;\n}\nint g(void) {}';
    const tree = copy({ 'kern/main/main.c': kernelMain('', source) });
    const { diagnostics } = await tree.build();
    expect(diagnostics.map(({ flag, prominent }) => [flag, prominent])).toEqual([
      ['-Wsometimes-uninitialized', true],
      ['-Wreturn-type', true],
      ['-Wint-conversion', undefined],
    ]);
    expect(await makeTree({}, tree.folder).build()).toMatchObject({ ok: true, compiled: 0, diagnostics });
  });
});

describe('programs', () => {
  const broken = {
    'testbin/Makefile': 'all:\n\tcd bad && $(MAKE)\n\tcd hello && $(MAKE)\n',
    'testbin/bad/Makefile': classicProgram('bad'),
    'testbin/bad/bad.c': 'void absent(void);\nint main(void) { absent(); return 0; }\n',
  };

  test('one that fails stops nothing else, and counts only when it is asked for', async () => {
    const tree = copy(broken);
    expect(await tree.build(['testbin/hello'])).toMatchObject({ ok: true, compiled: 0, diagnostics: [] });
    const all = await tree.build('all');
    expect(all).toMatchObject({
      ok: true,
      builtPrograms: ['testbin/hello'],
      failedPrograms: ['testbin/bad'],
    });
    expect(all.diagnostics).toMatchObject([
      { file: 'testbin/bad/bad.c', line: 2, symbol: 'absent', program: 'testbin/bad' },
    ]);
    expect(await tree.build(['testbin/bad'])).toMatchObject({ ok: false, kernelBuilt: true });
    expect(problems(await tree.build(['testbin/none']))[0]).toMatch(
      /No Makefile makes the program "testbin\/none"/,
    );
  });

  test('one that stops building is taken out of the root', async () => {
    const tree = copy({ 'testbin/hello/hello.c': 'oops' });
    expect(existsSync(join((await tree.build('all')).root, 'testbin/hello'))).toBe(false);
  });

  test('a new call number gets a stub', async () => {
    const tree = copy({
      ...broken,
      'kern/include/kern/callno.h': `${classic['kern/include/kern/callno.h']}#define SYS_absent 1\n`,
    });
    expect(problems(await tree.build(['testbin/bad']))[1]).toMatch(
      /callno.h:4: warning: absent gets no stub/,
    );
    tree.write({ 'kern/include/kern/callno.h': '/*CALLBEGIN*/\n#define SYS_absent 1\n/*CALLEND*/' });
    expect(await tree.build(['testbin/bad'])).toMatchObject({ ok: true, diagnostics: [] });
  });

  test("the user's own files in the root are never replaced", async () => {
    const own = ['sys161.conf', 'DISK1.img', 'kernel', 'testbin/hello'].map((name) => `.ide161/root/${name}`);
    const tree = copy(Object.fromEntries(own.map((path) => [path, 'mine'])));
    const result = await tree.build('all');
    expect(result).toMatchObject({ kernelBuilt: true, failedPrograms: ['testbin/hello'] });
    expect(problems(result)[0]).toMatch(/testbin\/hello was not made by a build/);
    for (const path of own) expect(readFileSync(join(tree.folder, path), 'utf8')).toBe('mine');
  });

  test('a probe links against libc and is not installed', async () => {
    const output = join(scratchFolder(), 'probe');
    const probe = await copy().builder.buildProbe({ output, source: classic['testbin/hello/hello.c'] });
    expect(probe).toEqual({ ok: true, diagnostics: [] });
    expect(readFileSync(output).subarray(1, 4).toString()).toBe('ELF');
  });
});

describe('interruptions', () => {
  const edited = { 'kern/main/main.c': kernelMain('say("edited");') };

  test('cancelling kills the compiler', async () => {
    const tree = copy(edited);
    const controller = new AbortController();
    tools.onStart = () => controller.abort(new Error('cancelled'));
    await expect(tree.build('all', { signal: controller.signal })).rejects.toThrow('cancelled');
    expect(tools.started.map(({ signalCode }) => signalCode)).toEqual(['SIGKILL']);
    expect(await boot(await tree.build())).toBe('edited');
  });

  test.each(['clang', 'ld.lld'])('a dead %s is reported, and the next build works', async (tool) => {
    const tree = copy(edited);
    tools.onStart = (child) => child.spawnargs[1] === tool && child.kill('SIGKILL');
    expect(problems(await tree.build())).toEqual([
      expect.stringMatching(/was killed by SIGKILL .* Build again/),
    ]);
    tools.onStart = undefined;
    expect(await boot(await tree.build())).toBe('edited');
  });

  test.each(['cache', 'cache/stage'])('%s may be deleted in mid-build', async (part) => {
    const tree = copy(edited);
    tools.onStart = () => {
      tools.onStart = undefined;
      // A move is a deletion that the running compiler cannot get in the way of.
      renameSync(join(tree.folder, '.ide161', part), join(tree.folder, '.ide161', 'deleted'));
    };
    expect(await boot(await tree.build())).toBe('edited');
  });

  test('so may the results alone', async () => {
    const tree = copy(edited);
    const results = join(tree.folder, '.ide161/cache/results');
    tools.onStart = () => {
      tools.onStart = undefined;
      for (const name of readdirSync(results)) if (name.endsWith('.o')) rmSync(join(results, name));
    };
    expect(await boot(await tree.build())).toBe('edited');
  });

  test('results that were cut short are made again', async () => {
    const tree = copy();
    const results = join(tree.folder, '.ide161/cache/results');
    for (const [index, name] of readdirSync(results)
      .filter((name) => name.endsWith('.o'))
      .entries()) {
      truncateSync(join(results, index % 2 ? name : name.replace('.o', '.json')), 10);
    }
    expect(await boot(await tree.build())).toBe('hello mips');
  });
});

test("arguments past Windows' limit go through a file", async () => {
  const padding = Array.from({ length: 3000 }, (_, index) => `-DPADDING_${index}`).join(' ');
  const symbols = Array.from({ length: 2000 }, (_, index) => `--defsym=padding_${index}=1`).join(' ');
  const tree = copy({
    'defs.mk': `KCFLAGS=${padding} -DWORD='"a \\"b\\""'\nKLDFLAGS=${symbols}`,
    'kern/main/main.c': kernelMain('say(WORD);'),
  });
  expect(await boot(await tree.build())).toBe('a "b"');
  expect(Math.max(...tools.started.map(({ spawnargs }) => spawnargs.join(' ').length))).toBeLessThan(8000);
});

describe('for an editor', () => {
  test('text that is built ahead installs nothing, and spares the next build its work', async () => {
    const tree = copy();
    const changes = {
      'kern/main/main.c': kernelMain('say("ahead");'),
      'testbin/hello/hello.c': 'int main(void) { return 7; }\n',
    };
    const installed = () =>
      ['kernel', 'testbin/hello'].map((name) => readFileSync(join(tree.folder, '.ide161/root', name), 'hex'));
    const before = installed();
    for (const [path, text] of Object.entries(changes))
      await tree.builder.buildAhead({ file: path, unsaved: [{ path, text }] });
    expect(await tree.build('all')).toMatchObject({ compiled: 0, buildVersion: 1 });
    expect(installed()).toEqual(before);

    tree.write(changes);
    tools.started = [];
    const build = await tree.build('all');
    expect(tools.started.map(({ spawnargs }) => spawnargs[1])).toEqual(['ld.lld']);
    expect([build.compiled, await boot(build)]).toEqual([2, 'ahead']);
    expect(installed()[1]).not.toBe(before[1]);
    expect((await tree.build('all')).compiled).toBe(0);
  });

  test('unsaved text is checked, with columns as an editor counts them', async () => {
    const unsaved = [{ path: 'kern/main/new.c', text: '#include <machine/board.h>\nchar *é😀 = BOARD\n' }];
    const { diagnostics } = await built.builder.checkSource({ file: 'kern/main/new.c', unsaved });
    expect(diagnostics.at(-1)).toMatchObject({
      file: 'kern/main/new.c',
      line: 2,
      column: 18,
      fixIts: [{ column: 18, text: ';' }],
    });
  });

  test('the command for a file sees headers that the file does not yet include', async () => {
    const { command, args, cwd, side } = await built.builder.compileCommandFor('testbin/new/new.c');
    const input = '#include <machine/board.h>\nBOARD';
    expect(side).toBe('user');
    expect(execFileSync(command, [...args, '-E', '-x', 'c', '-'], { cwd, input }).toString()).toContain(
      '"mips"',
    );
  });
});
