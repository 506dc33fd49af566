// What the project tree shows, and making and moving its entries.
import { lstatSync, statSync, type Dirent } from 'node:fs';
import { mkdir, open, readdir, writeFile } from 'node:fs/promises';
import { dirname, extname, join, sep } from 'node:path';
import { UserError } from '../errors';
import { fileNameProblem } from '../project/file-names';
import { isBuildProduct, stateFolderName } from '../project/source-files';
import type { FileEntry } from '../protocol/files';
import { contentPath, entryPath, isAbsent, isTaken } from './confine';
import { renamePatiently } from './project-files';

export const systemRootPath = `${stateFolderName}/root`;

const byName = new Intl.Collator('en', { numeric: true }).compare;

export const isInSystemRoot = (path: string): boolean => `${path}/`.startsWith(`${systemRootPath}/`);

/** The installed system is all build products, and is shown whole. */
export function isHidden({ path, kind }: FileEntry): boolean {
  return !isInSystemRoot(path) && isBuildProduct(kind === 'folder' ? `${path}/` : path);
}

async function isLinkedProgram(file: string): Promise<boolean> {
  const handle = await open(file).catch(() => null);
  try {
    return (await handle?.read(Buffer.alloc(4), 0, 4, 0))?.buffer.toString('latin1') === '\x7fELF';
  } finally {
    await handle?.close();
  }
}

function kindOf(root: string, path: string, entry: Dirent): FileEntry['kind'] {
  if (!entry.isSymbolicLink()) return entry.isDirectory() ? 'folder' : 'file';
  try {
    return statSync(contentPath(root, path)).isDirectory() ? 'folder' : 'file';
  } catch {
    // Opening it says why it cannot be followed.
    return 'file';
  }
}

export async function listFolder(root: string, folder: string): Promise<FileEntry[]> {
  const real = contentPath(root, folder);
  const found = await readdir(real, { withFileTypes: true }).catch((error: unknown) => {
    if (isAbsent(error)) return [];
    throw error;
  });
  const entries: FileEntry[] = [];
  for (const entry of found) {
    const path = folder ? `${folder}/${entry.name}` : entry.name;
    const shown = { path, kind: kindOf(root, path, entry) };
    const mayBeProgram = entry.isFile() && extname(path) === '' && !isInSystemRoot(path);
    if (isHidden(shown) || (mayBeProgram && (await isLinkedProgram(join(real, entry.name))))) continue;
    entries.push(shown);
  }
  entries.sort((a, b) => b.kind.localeCompare(a.kind) || byName(a.path, b.path));
  if (folder === '' && isTaken(join(root, systemRootPath)))
    entries.push({ path: systemRootPath, kind: 'folder' });
  return entries;
}

/** The IDE's own state and a repository's are not the tree's to move or delete. */
export function requireChangeable(path: string): void {
  const [top, ...rest] = path.toLowerCase().split('/');
  if (top === '.git' || (top === stateFolderName && !(isInSystemRoot(path) && rest.length > 1))) {
    throw new UserError(`"${path}" belongs to ${top === '.git' ? 'git' : 'IDE/161'} and stays where it is.`);
  }
}

/** Checks a new name, and each folder that would be made for it. `self` is the entry that is being renamed. */
async function placeFor(root: string, entry: FileEntry, self?: string): Promise<string> {
  const parts = entry.path.split('/');
  for (const [index, name] of parts.entries()) {
    const problem = fileNameProblem(name);
    const isLast = index === parts.length - 1;
    // A folder that is there already may keep an odd name.
    if (problem && (isLast || !name || !isTaken(entryPath(root, parts.slice(0, index + 1).join('/'))))) {
      throw new UserError(problem);
    }
  }
  requireChangeable(entry.path);
  if (isHidden(entry)) {
    throw new UserError(
      `"${entry.path}" is named like something a build makes, so it would be hidden. Choose another name.`,
    );
  }
  const place = entryPath(root, entry.path);
  if (self && place.startsWith(self + sep)) throw new UserError('A folder cannot be moved into itself.');
  await mkdir(dirname(place), { recursive: true });
  // Names that differ only in case are one file on Windows and macOS, where the project may go next.
  const twin = (await readdir(dirname(place)))
    .filter((name) => join(dirname(place), name) !== self)
    .find((name) => name.toLowerCase().normalize() === parts[parts.length - 1].toLowerCase().normalize());
  if (twin) throw new UserError(`"${twin}" already exists there. Choose another name.`);
  return place;
}

export async function createEntry(root: string, entry: FileEntry): Promise<void> {
  const place = await placeFor(root, entry);
  if (entry.kind === 'folder') await mkdir(place);
  else await writeFile(place, '', { flag: 'wx' });
}

export async function moveEntry(root: string, from: string, to: string): Promise<void> {
  requireChangeable(from);
  const source = entryPath(root, from);
  const kind = lstatSync(source).isDirectory() ? 'folder' : 'file';
  await renamePatiently(source, await placeFor(root, { path: to, kind }, source));
}
