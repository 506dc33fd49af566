import { existsSync, statSync, type Dirent } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { FolderListing } from '../protocol/app';

const archiveName = /\.(zip|tgz|tar|tar\.gz)$/i;

/** An absolute path from what a user typed, where `~` is their home. Explorer copies a path with quotes. */
export function typedPath(typed: string, base = homedir()): string {
  const path = typed.replace(/^"(.*)"$/, '$1');
  return /^~($|[\\/])/.test(path) ? resolve(homedir(), `.${path.slice(1)}`) : resolve(base, path);
}

export function defaultParentFolder(): string {
  const documents = join(homedir(), 'Documents');
  return existsSync(documents) ? documents : homedir();
}

function isFolder(entry: Dirent, path: string): boolean {
  return entry.isDirectory() || (entry.isSymbolicLink() && existsSync(path) && statSync(path).isDirectory());
}

/** What can be opened as a project from one folder. It gives names only, never content. */
export async function browse(typed = '~'): Promise<FolderListing> {
  const folder = typedPath(typed);
  const entries: FolderListing['entries'] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const { name } = entry;
    const path = join(folder, name);
    if (name.startsWith('.')) continue;
    if (isFolder(entry, path)) entries.push({ name, path, kind: 'folder' });
    else if (archiveName.test(name)) entries.push({ name, path, kind: 'archive' });
  }
  entries.sort((a, b) => b.kind.localeCompare(a.kind) || a.name.localeCompare(b.name));
  return { folder, parent: dirname(folder) === folder ? null : dirname(folder), entries };
}
