import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { InputError } from '../errors';
import type { Family, Tree } from '../types';
import { Snapshot } from './snapshot';

const searchDepth = 3;
const mostFoldersSearched = 2000;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const isTree = (folder: string): boolean => isFile(join(folder, 'kern', 'conf', 'conf.kern'));

function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.isFile() && !/^(\.|node_modules$|__MACOSX$)/.test(entry.name))
      .map((entry) => join(folder, entry.name))
      .sort();
  } catch {
    return [];
  }
}

function familyOf(snapshot: Snapshot): Family {
  if (snapshot.kind('kern/include/kern/callno.h')) return '1.11';
  if (!snapshot.kind('kern/include/kern/syscall.h') && !snapshot.kind('kern/arch/sys161')) return '1.11';
  const version = /BASE_VERSION\s+"([\d.]+)/.exec(snapshot.read('kern/include/version.h')?.text ?? '')?.[1];
  return (version ? version.startsWith('1.') : snapshot.kind('user')) ? '1.99' : '2.0';
}

function whyNotATree(folder: string): string {
  for (let above = dirname(folder); above !== dirname(above); above = dirname(above)) {
    if (isTree(above)) return `It lies inside one: open "${above}".`;
  }
  const names = readdirSync(folder);
  if (names.includes('kern')) return 'It has kern/, but no kern/conf/conf.kern. Restore that file.';
  const archive = names.find((name) => /\.(zip|tgz|tar\.gz)$/i.test(name));
  if (archive) return `It holds the archive "${archive}": make a project from that.`;
  return 'Open the folder that holds kern/conf/conf.kern, or make a new project.';
}

/** Finds the OS/161 tree at or a little below a folder. */
export function locateTree(folder: string): Tree {
  const start = resolve(folder);
  const stats = statSync(start, { throwIfNoEntry: false });
  if (!stats) throw new InputError(`"${start}" does not exist. Check the name.`);
  if (!stats.isDirectory()) {
    throw new InputError(
      `"${start}" is a file. Open a folder, or make a project from it if it is an archive.`,
    );
  }
  let level = [start];
  for (let depth = 0; depth <= searchDepth; depth++) {
    const found = level.filter(isTree);
    // Beside a whole tree there may be handed-in copies of kern/ alone.
    const whole = found.filter((root) => isFile(join(root, 'Makefile')));
    const roots = whole.length > 0 ? whole : found;
    if (roots.length === 1) return { root: roots[0], family: familyOf(new Snapshot(roots[0])) };
    if (roots.length > 1) {
      const names = roots.map((root) => relative(start, root)).join(', ');
      throw new InputError(`"${basename(start)}" holds several OS/161 trees (${names}). Open one of them.`);
    }
    if (depth < searchDepth) level = level.flatMap(subfolders).slice(0, mostFoldersSearched);
  }
  throw new InputError(`"${start}" is not an OS/161 source tree. ${whyNotATree(start)}`);
}
