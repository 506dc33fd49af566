import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cliBundle } from './cli';
import { scratchFolder } from './folders';

const checkout = fileURLToPath(new URL('../..', import.meta.url));
const examples = join(checkout, '.cache', 'examples');

function sourcesHash() {
  const hash = createHash('sha1');
  for (const folder of ['kernel', 'testbin', 'toolchain', 'main/project']) {
    for (const entry of readdirSync(join(checkout, folder), { recursive: true, withFileTypes: true })) {
      const file = join(entry.parentPath, entry.name);
      if (entry.isFile()) hash.update(file).update(readFileSync(file));
    }
  }
  return hash.digest('hex');
}

/** Built once for all test files, and again when what it is made from changes. */
function builtExample() {
  const hash = sourcesHash();
  const folder = join(examples, hash);
  if (existsSync(folder)) return folder;
  mkdirSync(examples, { recursive: true });
  for (const old of readdirSync(examples).filter((name) => !name.startsWith(hash))) {
    rmSync(join(examples, old), { recursive: true, force: true });
  }
  const staging = `${folder}-${process.pid}`;
  for (const command of ['new', 'build'])
    execFileSync(process.execPath, [cliBundle, command, staging], { stdio: 'pipe' });
  try {
    renameSync(staging, folder);
  } catch {
    // Another test file was first.
    rmSync(staging, { recursive: true });
  }
  return folder;
}

/** A copy of the worked example with all of it built, so that a test compiles only what it changes. */
export function exampleProject() {
  const folder = join(scratchFolder(), 'my OS');
  cpSync(builtExample(), folder, { recursive: true });
  return folder;
}

/** A copy of a course tree from the folder in IDE161_TREES. Guard the test with `hasTree`. */
export function courseTree(name) {
  const folder = join(scratchFolder(), name);
  cpSync(join(process.env.IDE161_TREES, name), folder, { recursive: true, verbatimSymlinks: true });
  return folder;
}

export const hasTree = (name) =>
  !!process.env.IDE161_TREES && existsSync(join(process.env.IDE161_TREES, name));

/** Replaces text in a project's file, and fails if it is not there. */
export function edit(project, path, from, to) {
  const before = readFileSync(join(project, path), 'latin1');
  const after = before.replace(from, to);
  if (after === before) throw new Error(`${path} has no ${from}`);
  writeFileSync(join(project, path), after, 'latin1');
}
