// The ways in which courses write their Makefiles, and in which students keep their trees.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ElfFile } from '../../toolchain/debuginfo';
import { Survey } from '../../toolchain/plan/survey';
import { SnapshotMemory } from '../../toolchain/tree/snapshot';
import { scratchFolder } from '../support/folders';
import { boot, classic, classicProgram, kernelMain, makeTree, modern, problems } from './trees';

const tree = makeTree(classic);

/** Builds the one shared tree with changes, and puts it back. */
async function buildWith(changes, programs = 'all') {
  const remove = (path) => rmSync(join(tree.folder, path), { recursive: true, force: true });
  for (const [path, text] of Object.entries(changes)) {
    if (text === undefined) remove(path);
    else tree.write({ [path]: text });
  }
  const result = await tree.build(programs);
  Object.keys(changes).forEach(remove);
  tree.write(classic);
  return result;
}

const userlandOf = (changes) =>
  new Survey(makeTree({ ...classic, ...changes }).folder, new SnapshotMemory()).userland;

describe.each([
  ['2.0', modern()],
  ['1.99', modern('user', '1.99.05')],
])('OS/161 %s', (family, files) => {
  test('builds, and its kernel finds curthread where the start-up code put it', async () => {
    const result = await makeTree(files).build('all');
    expect(result).toMatchObject({
      family,
      swapsS7AndGp: true,
      builtPrograms: ['testbin/hello'],
      diagnostics: [],
    });
    expect(await boot(result)).toBe('thread thread ');
  });
});

describe('Makefiles', () => {
  test('list folders by wildcard, and an unlisted program is known as such', () => {
    const { programs } = userlandOf({
      'testbin/Makefile': `EXCLUDES=spare\nALL:=$(addsuffix .all,$(filter-out $(EXCLUDES),$(subst /,,$(wildcard */))))
all: $(ALL)\n$(ALL):\n\tcd $(basename $@) && $(MAKE)\n`,
      'testbin/spare/Makefile': classicProgram('spare'),
    });
    expect(programs.map(({ path, listed }) => [path, listed])).toEqual([
      ['testbin/hello', true],
      ['testbin/spare', false],
    ]);
  });

  test('a copy that keeps its PROG does not replace the original', () => {
    const userland = userlandOf({
      'testbin/Makefile': 'all:\n\tcd copy && make\n\tcd hello && make\n',
      'testbin/copy/Makefile': classicProgram('hello'),
    });
    expect(userland.programs.map(({ folder }) => folder)).toEqual(['testbin/hello']);
    expect(problems(userland)).toEqual([
      expect.stringMatching(/^testbin\/copy\/Makefile:1: .*Give PROG a name/),
    ]);
  });

  test('borrow sources by link, flattened or not, and link libraries of their own', async () => {
    const result = await buildWith({
      'testbin/hello/Makefile': `${classicProgram('hello', 'SRCS+=lent.c flat.c\nLIBS=../shared/libshared.a')}lent.c:\n\tln -s ../shared/lent.c .\n`,
      'testbin/hello/hello.c': 'extern int lent, flat, kept;\nint main(void) { return lent + flat + kept; }',
      'testbin/hello/flat.c': '../shared/flat.c',
      'testbin/shared/Makefile': 'LIB=shared\nSRCS=kept.c',
      'testbin/shared/lent.c': 'int lent;\nint f(void) {}',
      'testbin/shared/flat.c': 'int flat;',
      'testbin/shared/kept.c': 'int kept = 1;',
    });
    expect(result.builtPrograms).toEqual(['testbin/hello']);
    expect(result.diagnostics).toMatchObject([{ file: 'testbin/shared/lent.c', line: 2 }]);
  });

  test("randcall's source comes from its table", () => {
    const { made } = userlandOf({
      'testbin/hello/Makefile': `${classicProgram('hello')}hello.c: table\n\t./gencalls.sh table > $@\n`,
      'testbin/hello/table': '4 seek int off\n',
    });
    const { text } = new Map(made).get('testbin/hello/hello.c');
    expect(text).toMatch(/assignment >= 4[^]*randint\(\).*randoff\(\)[^]*seek\(value0, value1\)/);
  });

  test('nothing in them is run, and each thing left out is named with its line', async () => {
    const mark = join(tree.folder, 'ran');
    const result = await buildWith({
      'testbin/hello/Makefile': `${classicProgram('hello')}CFLAGS+=-fplugin=evil.so @flags -Wp,-MD,x -I/usr/include
LDFLAGS+=-Wl,-Map,x
CFLAGS+=$(shell touch '${mark}')
all: extra
extra:
	python3 generate.py '${mark}'
table.h: table.txt
	awk -f table.awk > $@
`,
    });
    expect(result.builtPrograms).toEqual(['testbin/hello']);
    expect(existsSync(mark)).toBe(false);
    const expected = [
      /:7: .*"-fplugin=evil.so" is left out/,
      /:7: .*"@flags" is left out/,
      /:7: .*"-Wp,-MD,x" is left out/,
      /:7: .*"-I\/usr\/include" is left out, because it lies outside/,
      /:8: .*"-Map" is left out/,
      /:9: .*runs no commands/,
      /:12: .*"extra" is not understood: "python3 generate.py/,
      /:14: .*"table.h" is not understood/,
    ];
    expect(problems(result)).toEqual(
      expect.arrayContaining(expected.map((each) => expect.stringMatching(each))),
    );
  });

  test('cannot have a file written outside the cache', async () => {
    const outer = scratchFolder();
    const header = '../../../../../../escaped.h';
    const escaping = {
      ...classic,
      'testbin/hello/Makefile': `${classicProgram('hello')}${header}: hello.c\n\tcp escaped.h $@\n`,
      'testbin/hello/escaped.h': '',
      'testbin/hello/hello.c': `#include "${header}"`,
    };
    const result = await makeTree(escaping, join(outer, 'project')).build('all');
    expect(result.failedPrograms).toEqual(['testbin/hello']);
    expect(readdirSync(outer)).toEqual(['project']);
  });

  test('cannot install outside the root, nor have the linker write a file', async () => {
    const result = await buildWith({
      'testbin/hello/Makefile': classicProgram('hello', 'BINDIR=/../../..'),
      'kern/arch/mips/conf/ldscript': '\nOUTPUT(elsewhere)',
    });
    expect(problems(result)).toEqual([
      expect.stringMatching(/ldscript:2: error: A linker script may not name files/),
      expect.stringMatching(/Makefile:1: error: A program cannot be installed as/),
    ]);
  });
});

describe('files as students save them', () => {
  const comment = (path) => (/\.[chS]$/.test(path) ? '/* café */\n' : '# café\n');
  test.each([
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['a BOM', (text) => `\ufeff${text}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf-16le')],
    ['Latin-1 comments', (text, path) => Buffer.from(text + comment(path), 'latin1')],
    ['no final newline', (text) => text.trimEnd()],
    ['no-break spaces', (text) => text.replace(/(?<=\.globl|file|all:) /g, '\u00a0')],
    ['spaces for tabs', (text) => text.replaceAll('\t', '    ')],
  ])('%s builds the same', async (_, save) => {
    const loaded = (result) =>
      ['kernel', 'testbin/hello'].map((path) =>
        new ElfFile(readFileSync(join(result.root, path))).section('.text'),
      );
    const clean = loaded(await buildWith({}));
    const result = await buildWith(
      Object.fromEntries(Object.entries(classic).map(([path, text]) => [path, save(text, path)])),
    );
    expect(result).toMatchObject({ ok: true, builtPrograms: ['testbin/hello'], diagnostics: [] });
    expect(loaded(result)).toEqual(clean);
  });

  test('names with accents as macOS spells them are found', async () => {
    const result = await buildWith({
      'kern/conf/conf.kern': `${classic['kern/conf/conf.kern']}file caf\u00e9/th\u00e9.c`,
      'kern/cafe\u0301/the\u0301.c': 'int tea;',
    });
    expect(result).toMatchObject({ ok: true, diagnostics: [] });
  });

  test("what someone else's build left behind is ignored", async () => {
    const result = await buildWith({
      'kern/compile/ASST0/machine': '../../arch/mips/include',
      'kern/compile/ASST0/main.o': 'stale',
      'lib/libc/syscalls.S': 'stale',
      'testbin/hello/depend.mk': 'hello.o: /home/other/root/include/gone.h\n<<<<<<< HEAD',
    });
    expect(result).toMatchObject({ ok: true, builtPrograms: ['testbin/hello'], diagnostics: [] });
  });
});

test.each([
  [
    'merge markers, in every file at once',
    { 'kern/main/main.c': '\n<<<<<<< HEAD\na\n=======\nb\n>>>>>>> x\n', 'kern/other.c': '<<<<<<< HEAD\n' },
    [/^kern\/main\/main.c:2: .*merge was left unfinished/, /^kern\/other.c:1: .*merge marker/],
  ],
  ['a missing lib/', { lib: undefined }, [/error: The tree has no lib\/ folder/]],
  [
    'a listed file that is absent',
    { 'kern/main/main.c': undefined, 'testbin/hello/hello.c': undefined, 'testbin/hello/Hello.c': '' },
    [
      /conf.kern:3: .*main.c is named here but does not exist/,
      /Makefile:2: .*spelled testbin\/hello\/Hello.c/,
    ],
  ],
  [
    'an include in the wrong letter case',
    { 'kern/main/main.c': '#include <machine/Board.h>' },
    [/main.c:1: .*spelled kern\/arch\/mips\/include\/board.h on disk/],
  ],
  [
    'a name defined twice',
    { 'kern/main/main.c': kernelMain('', 'void __start(void) {}') },
    [/main.c:2: error: '__start' is defined twice in the kernel/],
  ],
  [
    "two sources of one name, which the course's build cannot take",
    { 'kern/conf/conf.kern': `${classic['kern/conf/conf.kern']}file vm/main.c`, 'kern/vm/main.c': '' },
    [/conf.kern:4: warning: .*kern\/main\/main.c/],
  ],
  [
    'an assignment to a narrow cast',
    { 'kern/main/main.c': kernelMain('int n; (char)n = 1;') },
    [/Only gcc before 4.0.*Cast the right side/],
  ],
  [
    'a paste that makes no token',
    { 'kern/main/main.c': '#define PLUS(a) a##+\nint n = PLUS(1) 2;' },
    [/main.c:2: .*Take that ## out/],
  ],
  ['curly quotes', { 'kern/main/main.c': 'int word = “1;' }, [/main.c:1: .*came from a word processor/]],
  [
    'a mistake in the linker script',
    { 'kern/arch/mips/conf/ldscript': '\nSECTION {}' },
    [/^kern\S+ldscript:2: error/],
  ],
  [
    'a mistake in assembly',
    { 'kern/arch/mips/mips/start.S': '\n#include <machine/board.h>\n\tjump $31' },
    [/start.S:3: error: unknown instruction/],
  ],
])('the cause is named for %s', async (_, changes, expected) => {
  expect(problems(await buildWith(changes))).toEqual(expected.map((each) => expect.stringMatching(each)));
});

test('a source past the size limit is refused', async () => {
  const large = makeTree({ ...classic, 'kern/main/main.c': Buffer.alloc(17 << 20, ' ') });
  await expect(large.build()).rejects.toThrow(/main.c is larger than 16 MiB/);
});
