import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseAssignment } from '../../../main/coursework/assignment/assignment';
import { builtInAssignments, projectAssignment } from '../../../main/coursework/assignment/load';
import { evaluateRule } from '../../../main/coursework/assignment/rule';
import { showsName } from '../../../main/coursework/check/greeting';
import { shows } from '../../../main/coursework/check/output';
import { formatPrototype, parsePrototype } from '../../../main/coursework/prototype';
import { readNumbers } from '../../../main/coursework/wiring/numbers';
import { UserError } from '../../../main/errors';
import { scratchFolder, writeFiles } from '../../support/folders';

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const text = read('assignments/system-calls.json');
const seeded = { seed: 161, numRuns: 400 };

function changed(path, value) {
  const json = JSON.parse(text);
  path.slice(0, -1).reduce((node, key) => node[key], json)[path.at(-1)] = value;
  return JSON.stringify(json);
}

function acceptsOrExplains(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(UserError);
  }
}

describe('assignment files', () => {
  test('the built-in ones differ in their answers', () => {
    expect(builtInAssignments().map(({ id }) => id)).toEqual(['system-calls', 'multiples-of-5']);
    const answers = (id) =>
      projectAssignment(scratchFolder(), id)
        .assignment.parts[2].check.cases.slice(0, 8)
        .map(({ returns }) => returns);
    expect(answers('system-calls')).toEqual([0, 1, 0, 1, 0, 1, 1, 1]);
    expect(answers('multiples-of-5')).toEqual([1, 1, 0, 1, 1, 1, 0, 1]);
  });

  test("a tree's own file wins, however Windows saved it", () => {
    const root = writeFiles(scratchFolder(), {
      'assignment.json': Buffer.from(`\ufeff${changed(['title'], 'Ours')}`, 'utf16le'),
    });
    expect(projectAssignment(root, 'multiples-of-5')).toMatchObject({
      builtIn: null,
      assignment: { title: 'Ours' },
    });
  });

  test("the example in the teachers' page is one", () => {
    const [, example] = /```json\n([^]*?)```/.exec(read('docs/teachers.md'));
    expect(parseAssignment(example, 'example').parts.length).toBeGreaterThan(1);
  });

  test.each([
    [['version'], 2, 'needs a newer IDE/161'],
    [['parts', 0, 'pionts'], 3, 'parts.0: Unrecognized key: "pionts"'],
    [['parts', 1, 'id'], 'a', 'part a: that id is taken'],
    [['parts', 1, 'id'], '../x', 'parts.1.id'],
    [['parts', 0, 'hints', 0, 'at', 0, 'file'], 'kern/../../secret', 'a path inside the project'],
    [
      ['parts', 2, 'check', 'returns'],
      'n % 2',
      'part C: cases: case 1: the rule "n % 2": it uses "n", which is not one of: c',
    ],
    [['parts', 2, 'check', 'returns'], '1 / c', 'case 3: the rule "1 / c": it divides by zero'],
    [['parts', 2, 'check', 'returns'], 'c %', 'cannot be parsed'],
    [['parts', 2, 'check', 'returns'], 'c.constructor', 'not an expression on whole numbers'],
    [['parts', 2, 'check', 'cases', 1], ['x'], 'case 2: "c" needs a number'],
    [['parts', 2, 'check', 'cases', 1], [2 ** 31], 'parts.2.check.cases.1.0'],
    [['parts', 3, 'check', 'cases', 0], ['x'], 'it has 1 arguments, and reversestring takes 2'],
    [['parts', 3, 'check', 'prototype'], 'reversestring', 'prototype: That is not a C prototype'],
    [['parts', 4, 'check', 'call'], 'fork', 'no earlier part of kind "call" adds "fork"'],
  ])('%j set to %j is explained', (path, value, message) => {
    expect(() => parseAssignment(changed(path, value), 'x.json')).toThrow(message);
  });

  test('a damaged one is read or explained', () => {
    const paths = (node, path) => [
      path,
      ...(typeof node === 'object'
        ? Object.keys(node).flatMap((key) => paths(node[key], [...path, key]))
        : []),
    ];
    const anyPath = fc.constantFrom(...paths(JSON.parse(text), []).slice(1));
    const anyValue = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom(undefined, '', 'c', 'str', 'printint', 'void f()', -1, [[]], { letters: 3 }),
    );
    const cut = fc
      .tuple(fc.nat(text.length), fc.nat(9), fc.string({ maxLength: 3 }))
      .map(([at, length, put]) => text.slice(0, at) + put + text.slice(at + length));
    const damaged = fc.oneof(
      fc.tuple(anyPath, anyValue).map((pair) => changed(...pair)),
      cut,
      fc.json(),
    );
    fc.assert(
      fc.property(damaged, (file) => acceptsOrExplains(() => parseAssignment(file, 'x.json'))),
      seeded,
    );
  });
});

const soup = (...tokens) =>
  fc.array(fc.constantFrom(...tokens), { maxLength: 12 }).map((words) => words.join(' '));

describe('rules', () => {
  const variables = new Map([
    ['c', -7],
    ['s', 'Abc'],
  ]);

  test.each([
    ['c % 2', -1],
    ['c / 2', -3],
    ['2147483647 + 1', -2147483648],
    ['1 + 2 * 3 << 1 == 14 && !0', 1],
    ['c < 0 || 1 / 0', 1],
    ['abs(c) % 7 ? "no" : upper(reverse(first(s, 2)))', 'BA'],
    ['count(lower(s), "ac") + strlen(s)', 5],
  ])('%s is %j, as in C', (rule, value) => expect(evaluateRule(rule, variables)).toBe(value));

  test('any text gives a value or is explained', () => {
    const rules = soup(
      ...'c s 1 0 1.5 "x" ( ) [ ] , . ? : + - / % == === && ! ~ ** abs first this null true __proto__'.split(
        ' ',
      ),
    );
    fc.assert(
      fc.property(rules, (rule) => acceptsOrExplains(() => evaluateRule(rule, variables))),
      seeded,
    );
  });
});

describe('prototypes', () => {
  test.each([
    ['int  f( const char*s,unsigned , char*argv[] );', 'int f(const char *s, unsigned arg2, char **argv)'],
    ['void *grow(size_t)', 'void *grow(size_t arg1)'],
    ['pid_t who()', 'pid_t who(void)'],
    ['int look(struct stat *, const size_t n)', 'int look(struct stat *arg1, const size_t n)'],
  ])('%s', (written, tidy) => expect(formatPrototype(parsePrototype(written))).toBe(tidy));

  test.each([
    ['f(int a)', 'needs a result type'],
    ['int f(int, int, int, int, int)', 'Only four arguments'],
    ['int f(long long n)', '32-bit register'],
    ['int f(int a, int a)', 'Two parameters'],
    ['int f(int a); #include', 'not a C prototype'],
    ['int while(void)', 'not a type and a name'],
  ])('%s is refused', (written, message) => expect(() => parsePrototype(written)).toThrow(message));

  test('any text is explained, or reads back the same', () => {
    const words = soup(...'int void const char * x y , [ ] struct ... ;'.split(' '));
    const property = fc.property(words, words, (head, list) => {
      let prototype;
      acceptsOrExplains(() => (prototype = parsePrototype(`int ${head}(${list})`)));
      if (prototype) expect(parsePrototype(formatPrototype(prototype))).toEqual(prototype);
    });
    fc.assert(property, { ...seeded, numRuns: 3000 });
  });
});

test('call numbers are read from any text, and the next one is free', () => {
  const header = soup(
    '\n#define',
    '\n/*CALLBEGIN*/',
    '\n/*CALLEND*/',
    'SYS_a',
    'SYS_b',
    '1',
    '010',
    '0x20',
    '+',
    '(',
    '/*',
    '*/',
    '\\\n',
    '\n#if 0',
    '\n#endif',
  );
  const property = fc.property(header, (source) => {
    const { defines, nextFree } = readNumbers(source);
    for (const { value, line, text: written } of defines) {
      expect(value).not.toBe(nextFree);
      expect(source.split('\n')[line - 1]).toBe(written);
    }
  });
  fc.assert(property, seeded);
});

test.each([
  ['c=5.', 5, true],
  ['---5---', 5, true],
  ['5', -5, false],
  ['15 51 0.5 5.1', 5, false],
  ['took 0.000042 seconds', 42, false],
  ['0x1f', 0, false],
  ['4294967295', -1, false],
  ['c\nb\na\n', 'cba', true],
  ['abc', 'cba', false],
])('the output %j shows %j: %s', (output, value, isShown) => expect(shows(output, value)).toBe(isShown));

test.each([
  ["Mark Lu's system", 'Mark Lu', true],
  ['by MarkLu', 'Mark Lu', true],
  ['LU, MARK', 'Mark J. Lu', true],
  ['Jose Nunez', 'José Núñez', true],
  ['这是李明的内核', '李明', true],
  ['Mark', 'Mark Lu', false],
  ['Marker blue', 'Mark Lu', false],
  ['All rights', 'Al', false],
])('the line %j shows the name %j: %s', (line, name, isShown) => expect(showsName(line, name)).toBe(isShown));
