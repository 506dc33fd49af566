import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BuildFileError } from '../../toolchain/diagnostics/diagnostic';
import { Makefile } from '../../toolchain/make/makefile';
import { planFolder } from '../../toolchain/plan/folder';
import { Snapshot, sourceFile } from '../../toolchain/tree/snapshot';
import { scratchFolder, writeFiles } from '../support/folders';
import { classic, modern } from './trees';

const root = writeFiles(scratchFolder(), {
  'a/one.c': '',
  'b/two.c': '',
  'more.mk': 'MORE=yes\n',
  'self.mk': 'include self.mk\n',
});

function read(dialect, text) {
  const makefile = new Makefile(new Snapshot(root), '.', dialect);
  makefile.read(sourceFile('Makefile', text));
  return makefile;
}

const valueOfX = (dialect, text) => read(dialect, text).variables.value('X').trim();

describe('GNU', () => {
  test.each([
    ['X=$(Y)\nY=late', 'late'],
    ['Y=early\nX:=$(Y)\nY=late', 'early'],
    ['X=a\nX+=b \\\n  c # comment\nX?=d', 'a b c'],
    ['S=a.c b.S\nX=$(S:.c=.o)', 'a.o b.S'],
    ['X=$(filter-out b,$(subst /,,$(wildcard */)))', 'a'],
    ['X=$(patsubst %.c,%.o,$(notdir $(wildcard */*.c)))', 'one.o two.o'],
    ['F=<$(1)>\nX=$(foreach w,a b,$(call F,$(w)))', '<a> <b>'],
    ['ifeq (a,b)\nX=1\nelse ifdef NO\nX=2\nelse\nX=3\nendif', '3'],
    ['include more.mk\n-include absent.mk\ninclude depend.mk\nX=$(MORE)', 'yes'],
  ])('%j gives %j', (text, expected) => expect(valueOfX('gnu', text)).toBe(expected));

  test('a recipe counts whether its tab is a tab or spaces', () => {
    for (const indent of ['\t', '    ']) {
      const { rules } = read('gnu', `all:\n${indent}(cd a && make "x y"); ls\n`);
      const commands = rules.commands(rules.get('all')).map(({ folder, words }) => [folder, ...words]);
      expect(commands).toEqual([
        ['a', 'make', 'x y'],
        ['.', 'ls'],
      ]);
    }
  });

  test.each([
    ['X=$(X)\nY:=$(X)', /refers to itself/],
    ['include self.mk', /32 deep/],
    ['ifdef X\n', /never closed/],
    ['X:=$(Y', /closing bracket/],
    [`X:=ab\n${'X:=$(X)$(X)\n'.repeat(40)}`, /32 MiB/],
    ['<<<<<<< HEAD', /merge marker/],
  ])('%j is refused', (text, message) => expect(() => read('gnu', text)).toThrow(message));
});

describe('BSD', () => {
  test.each([
    ['S=x/a.c b.h\nX=$(S:M*.c:T:R)', 'a'],
    ['S=b a b\nX=${S:O:u:S/a/z/}', 'z b'],
    ['.for k v in a 1 b 2\nX+=$(k)=$(v)\n.endfor', 'a=1 b=2'],
    ['Y=1\n.if !defined(Y) || empty(Y)\nX=no\n.elif "$(Y)" == "1" && exists(a)\nX=yes\n.endif', 'yes'],
    ['.include "more.mk"\n.-include "absent.mk"\nX=$(MORE) $(NONE:Udefault)', 'yes default'],
  ])('%j gives %j', (text, expected) => expect(valueOfX('bsd', text)).toBe(expected));
});

describe.each([
  ['1.11', classic],
  ['2.0', modern()],
])('fuzzing, as %s', (family, files) => {
  const lines = Object.entries(files)
    .filter(([path]) => /Makefile|\.mk$/.test(path))
    .flatMap(([, text]) => text.split('\n'))
    .filter((line) => !line.includes('include '));
  const tokens = [
    ...'$( ) ${ } $ : = := += , % * [ ] \\ # " \' ; | && ( / .. ../ X SRCS PROG LIB BINDIR VPATH a.c x.h -I -T'.split(
      ' ',
    ),
    ...':S/ :C/ :M :U :T .if .for in .endfor .endif .else ifeq else endif define endef cd ln cc make __proto__'.split(
      ' ',
    ),
    ...[
      '\n',
      '\t',
      ' ',
      '\0',
      'é',
      '$(call ',
      '$(foreach ',
      '$(wildcard ',
      '$(word ',
      '$(if ',
      'include ',
      'all:',
    ],
  ];
  const soup = fc.array(fc.constantFrom(...tokens), { maxLength: 14 }).map((parts) => parts.join(''));
  const text = fc.array(fc.oneof(soup, fc.constantFrom(...lines)), { maxLength: 12, size: 'max' });

  test('any text gives a plan or a diagnostic with a place, and installs nothing outside the root', () => {
    const property = fc.property(text, (parts) => {
      const snapshot = new Snapshot(root);
      snapshot.overlay([{ path: 'a/Makefile', text: parts.join('\n') }]);
      const plan = planFolder(snapshot, family, 'a');
      for (const { file, line } of plan.diagnostics) expect(file !== '' && line >= 1).toBe(true);
      expect(plan.program?.path ?? 'a').not.toMatch(/^(\/|\.\.(\/|$))/);
    });
    fc.assert(property, { seed: 161, numRuns: Number(process.env.IDE161_FUZZ ?? 1500) });
  });
});

test('long and deeply nested lines end in a diagnostic, not a stack overflow', () => {
  for (const dialect of ['gnu', 'bsd']) {
    for (const piece of ['(', '$(', ' ', '"', '\\', ':', '${X:', 'a ', '!']) {
      for (const start of ['', 'X:=', 'all:\n\t', '.if ']) {
        try {
          const { rules } = read(dialect, `${start}${piece.repeat(20_000)}x`);
          rules.all().forEach((rule) => rules.commands(rule));
        } catch (error) {
          expect(error).toBeInstanceOf(BuildFileError);
        }
      }
    }
  }
});
