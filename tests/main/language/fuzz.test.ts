import fc from 'fast-check';
import { expect, test } from 'vitest';
import { markBranches } from '../../../main/language/inactive';
import { maskSource } from '../../../main/language/syntax/masking';
import { openSample, sampleFiles } from './sample-tree';

const { navigator } = await openSample();
const seeded = (numRuns) => ({ seed: 161, numRuns });

const token = fc.constantFrom(
  ...'struct union enum typedef static extern int task t current DECLLIST( check goto __attribute__(( 0 é 😀 ##'.split(
    ' ',
  ),
  ...['->', '/*', '*/', '//', '\\\n', '\n#if ', '\n#else', '\n#endif', '\n#define ', '\n#include <', '\0'],
  ...'(){}[].,;:*="\'#> \t\n',
);
const soup = fc.array(token, { maxLength: 40, size: 'max' }).map((tokens) => tokens.join(''));
const damagedFile = fc
  .tuple(fc.constantFrom(...Object.entries(sampleFiles)), fc.nat(600), fc.nat(30), soup)
  .map(([[path, text], at, cut, extra]) => ({
    path,
    text: text.slice(0, at) + extra + text.slice(at + cut),
  }));

function askEverything(request) {
  const located = [...navigator.definition(request), ...(navigator.references(request)?.locations ?? [])];
  for (const { location } of navigator.outline(request)) located.push(location);
  return { located, hover: navigator.hover(request), completions: navigator.complete(request) };
}

test('every question about a damaged file is answered with places that exist', () => {
  fc.assert(
    fc.property(damagedFile, fc.nat(), ({ path, text }, at) => {
      const offset = at % (text.length + 1);
      const { located, hover, completions } = askEverything({ path, text, offset, unsaved: [] });
      for (const place of located) {
        const line = (place.path === path ? text : sampleFiles[place.path]).split('\n')[place.line - 1];
        expect(place.column).toBeLessThanOrEqual(line.length + 1);
      }
      expect(hover?.to ?? 0).toBeLessThanOrEqual(text.length);
      expect(completions?.from ?? 0).toBeLessThanOrEqual(offset);
    }),
    seeded(600),
  );
});

test('masking moves no offset', () => {
  fc.assert(
    fc.property(soup, (text) => void expect(maskSource(text).code).toHaveLength(text.length)),
    seeded(1000),
  );
});

test('inactive ranges are in order and inside the file, whichever arms are reached', () => {
  fc.assert(
    fc.property(soup, fc.func(fc.boolean()), (text, isReached) => {
      const marked = markBranches(text);
      if (!marked) return;
      const reached = marked.text.split('\n').filter((line, at) => at === 0 || isReached(line));
      let last = 0;
      for (const { line, endLine } of marked.inactiveRanges(reached.join('\n'))) {
        expect(last < line && line <= endLine && endLine <= text.split('\n').length).toBe(true);
        last = endLine;
      }
    }),
    seeded(2000),
  );
});

test.each([
  ['macros in a circle', '#define a b\n#define b a\nvoid f(void) { a->'],
  ['typedefs in a circle', 'typedef a b; typedef b a; a v; void f(void) { v.'],
  ['a macro call that grows', '#define G(x) G(x##x##x##x##x##x##x##x)\nG(abc);\nvoid f(void) { q.'],
  ['deep parentheses', `void f(void) { ${'('.repeat(20000)}q${')'.repeat(20000)}.`],
  ['deep structs', `${'struct { '.repeat(5000)}int x;${'} y;'.repeat(5000)} q.`],
  ['deep initializers', `int q = ${'{'.repeat(20000)} .`],
  ['many conditions', `${'#if 0\n#define q\n#else\n'.repeat(3000)}${'#endif\n'.repeat(3000)}q.`],
  ['a long word', `${'A'.repeat(200000)} q.`],
  ['much space', `${' '.repeat(200000)}q.`],
])('%s ends without an offer', (_name, text) => {
  const { completions } = askEverything({ path: 'kern/main/odd.c', text, offset: text.length, unsaved: [] });
  expect(completions.items).toEqual([]);
});
