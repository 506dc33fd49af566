import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  compilePattern,
  expandReplacement,
  fileFilter,
  findHits,
  withTimeLimit,
} from '../../../main/files/search-pattern';

const pattern = (text, options) =>
  compilePattern({ text, matchCase: true, wholeWord: false, regex: false, files: '', ...options });
const places = (text, ...query) =>
  findHits(text, pattern(...query)).map(({ line, column }) => `${line}:${column}`);

test('a whole word may begin or end with a sign', () => {
  expect(places('tf->v0 tf->v01\nxtf->v0', '->v0', { wholeWord: true })).toEqual(['1:3', '2:4']);
  expect(places('lock lock_t unlock', 'lock', { wholeWord: true })).toEqual(['1:1']);
});

test('an empty match is passed over, and anchors mean lines', () => {
  expect(places('ab\nb', '^b*', { regex: true })).toEqual(['2:1']);
});

test('a replacement fills in groups and escapes, and leaves the rest', () => {
  expect(expandReplacement('$2\\t$1 $$1 $& $3 $7 \\\\n', /(a)(b)(c)?/.exec('ab'))).toBe('b\ta $1 ab  $7 \\n');
});

test('a pattern that backtracks without end is stopped', () => {
  const slow = pattern('(a+)+b', { regex: true });
  expect(() => withTimeLimit(() => findHits('a'.repeat(80), slow))).toThrow('takes too long');
});

test.each([
  ['', ['kern/lib/a.c', 'kern/a.h', 'lib/b.c']],
  ['lib', ['kern/lib/a.c', 'lib/b.c']],
  ['./lib/', ['lib/b.c']],
  ['*.h, b.?', ['kern/a.h', 'lib/b.c']],
  ['kern\\**\\a.*', ['kern/lib/a.c', 'kern/a.h']],
  ['*.c, !kern', ['lib/b.c']],
])('the file filter "%s"', (globs, expected) => {
  expect(['kern/lib/a.c', 'kern/a.h', 'lib/b.c'].filter(fileFilter(globs))).toEqual(expected);
});

test('any plain text is found just where it is, and any filter is taken', () => {
  const signs = fc.string({ unit: fc.constantFrom(...'ab.*+?()[]{}|^$\\/-!, '), minLength: 1, maxLength: 6 });
  const property = fc.property(signs, signs, (needle, around) => {
    const text = around + needle + around;
    const hits = findHits(text, pattern(needle));
    expect(hits.length).toBe(text.split(needle).length - 1);
    for (const { offset } of hits) expect(text.startsWith(needle, offset)).toBe(true);
    expect(() => fileFilter(text)('kern/a.c')).not.toThrow();
  });
  fc.assert(property, { seed: 161, numRuns: 1000 });
});
