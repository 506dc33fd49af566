import { expect, test } from 'vitest';
import { neededPrograms } from '../../../main/run/needed-programs';
import { scratchFolder, writeFiles } from '../../support/folders';

const sources = {
  'testbin/a': 'run("/testbin/b");',
  'testbin/b': 'run("testbin/c");',
  'testbin/c': '',
  'bin/sh': '',
  'bin/ls': '',
};
const root = writeFiles(
  scratchFolder(),
  Object.fromEntries(Object.entries(sources).map(([path, text]) => [`${path}.c`, text])),
);
const programs = Object.keys(sources).map((path) => ({ path, sources: [`${path}.c`] }));

test.each([
  [['tt1', 'ls'], []],
  [['p /testbin/c;q'], ['testbin/c']],
  [['p emu0:/testbin/c 3'], ['testbin/c']],
  [['p testbin/a'], ['testbin/a', 'testbin/b', 'testbin/c']],
  [
    ['s', 'ls'],
    ['bin/sh', 'bin/ls'],
  ],
])('%j needs %j', (lines, needed) => expect(neededPrograms(root, programs, lines)).toEqual(needed));
