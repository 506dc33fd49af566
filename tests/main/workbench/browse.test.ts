import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { typedPath } from '../../../main/workbench/browse';

const base = resolve('base');

test.each([
  ['~', homedir()],
  ['~/Desktop', join(homedir(), 'Desktop')],
  ['~notes', join(base, '~notes')],
  [`"${resolve('My Work')}"`, resolve('My Work')],
])('a typed %s is %s', (typed, path) => expect(typedPath(typed, base)).toBe(path));
