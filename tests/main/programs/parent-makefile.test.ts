import fc from 'fast-check';
import { expect, test } from 'vitest';
import { listFolder } from '../../../main/programs/parent-makefile';

test.each([
  [
    'recipe lines',
    'all:\n\t(cd a && $(MAKE) $@)\n\n# end\n',
    'all:\n\t(cd a && $(MAKE) $@)\n\t(cd new && $(MAKE) $@)\n\n# end\n',
  ],
  [
    'no final line end',
    'all:\n\tcd a; ${MAKE} $@ # first',
    'all:\n\tcd a; ${MAKE} $@ # first\n\tcd new; ${MAKE} $@',
  ],
  [
    'a conditional line',
    'all:\n\t(cd a && $(MAKE) $@)\nifdef X\n\t(cd b && $(MAKE) $@)\nendif\n',
    'all:\n\t(cd a && $(MAKE) $@)\n\t(cd new && $(MAKE) $@)\nifdef X\n\t(cd b && $(MAKE) $@)\nendif\n',
  ],
  [
    'a line that is commented out',
    'all:\n\t(cd a && $(MAKE) $@)\n#\t(cd new && $(MAKE) $@)\n',
    'all:\n\t(cd a && $(MAKE) $@)\n\t(cd new && $(MAKE) $@)\n#\t(cd new && $(MAKE) $@)\n',
  ],
  ['SUBDIRS', 'SUBDIRS=a \\\n\tb # last\n', 'SUBDIRS=a \\\n\tb new # last\n'],
  ['a full line of SUBDIRS', `SUBDIRS=${'a'.repeat(70)}\n`, `SUBDIRS=${'a'.repeat(70)} \\\n\tnew\n`],
  ['a wildcard', 'DIRS=$(filter-out $(NOT),$(wildcard */))\n', 'DIRS=$(filter-out $(NOT),$(wildcard */))\n'],
  ['an unknown way', 'all:\n\t./build-all\n', undefined],
])('%s', (_name, before, after) => {
  expect(listFolder(before, 'new', '\n')).toBe(after);
});

test('any Makefile keeps all that it had, and lists the folder once', () => {
  const piece = fc.constantFrom(
    'all:',
    '\n',
    '\r\n',
    '\t',
    '\\\n',
    '\t(cd a && $(MAKE) $@)',
    'SUBDIRS=',
    ' b',
    '#',
    'ifdef X\n',
    'endif\n',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 14, size: 'max' }), (pieces) => {
      const before = pieces.join('');
      const after = listFolder(before, 'new', '\n');
      if (after === undefined) return;
      expect(after.split('new')).toHaveLength(2);
      const at = [...before, ''].findIndex((character, index) => character !== after[index]);
      expect(after.endsWith(before.slice(at))).toBe(true);
      expect(listFolder(after, 'new', '\n')).toBe(after);
    }),
    { seed: 161, numRuns: 3000 },
  );
});
