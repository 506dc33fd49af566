import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { startMachine } from '../../../main/machine';
import { Project } from '../../../main/project/project';
import { bootOptions } from '../../../main/run/boot';
import { edit } from '../../support/projects';

export const bugsFile = 'kern/main/bugs.c';
const bugs = readFileSync(new URL('bugs.c', import.meta.url), 'utf8');

/** The number of the first line that holds `part`. */
export function lineIn(text, part) {
  const index = text.split('\n').findIndex((line) => line.includes(part));
  if (index < 0) throw new Error(`No line has ${part}`);
  return index + 1;
}

export const placeIn = (folder, file, part) => ({
  file,
  line: lineIn(readFileSync(join(folder, file), 'latin1'), part),
});

export const bugPlace = (comment) => ({ file: bugsFile, line: lineIn(bugs, `/* ${comment} */`) });

/** Adds the menu command of bugs.c to any tree. */
export function plantBugs(folder) {
  writeFileSync(join(folder, bugsFile), bugs);
  const table = /static\s+(const\s+)?struct[^;{]*\{[^}]*\}\s*cmdtable\[\]\s*=\s*\{/;
  edit(
    folder,
    'kern/main/menu.c',
    table,
    '#include <machine/spl.h>\n#include "bugs.c"\n$& { "bug", cmd_bug },',
  );
  const isSecondFamily = readFileSync(join(folder, 'kern/include/lib.h'), 'latin1').includes('KASSERT');
  if (isSecondFamily) edit(folder, 'kern/main/menu.c', '<machine/spl.h>', '<spl.h>');
  return folder;
}

/** Builds a project, and gives the options that boot it. */
export async function built(folder, { config, programs = [], cpus } = {}) {
  const project = Project.open(folder);
  const build = await project.build({ config, programs });
  expect(build.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return { ...bootOptions(project, build, { cpus, seed: 161 }), sourceFolder: project.root };
}

/** Types some lines, and tells what was made of them. */
export async function diagnose({ sourceFolder, ...boot }, lines, options = {}) {
  let output = '';
  const outcome = await startMachine({
    ...boot,
    lines,
    extensions: { diagnose: { sourceFolder } },
    onOutput: (bytes) => void (output += Buffer.from(bytes).toString()),
    ...options,
  }).finished;
  return { ...outcome.results.diagnose, reason: outcome.reason, output };
}

/** The functions of a listing, from the one to look at outwards. */
export const callsOf = ({ rows, focus }) => rows.slice(focus).map((row) => row.name ?? `(${row.text})`);
