// Tells what people wrote from what a build left behind, for comparing and handing in.
import { readdirSync, readFileSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { errorCode, UserError } from '../errors';

export const stateFolderName = '.ide161';

const maxSourceBytes = 8 << 20;
const maxFiles = 100_000;
const toolFolders = new Set([stateFolderName, '.git', '.svn', '.hg', 'CVS', '__MACOSX', '.vs']);
const productName = /\.(o|ho|a|img)$|~$|^\.depend/;
const productFolder = /^(build|kern\/compile\/[^/]+)\//;

/** What Finder, Explorer and office programs leave in a folder. Word lets nobody read its `~$` file. */
export const isLitter = (name: string): boolean =>
  /^(\.DS_Store$|\._|Thumbs\.db$|desktop\.ini$|~\$|\.~lock\.)/i.test(name);

/** Whether a project-relative path is made by a build or a tool, going by its name alone. */
export function isBuildProduct(path: string): boolean {
  const parts = path.split('/');
  const name = parts[parts.length - 1];
  return (
    parts.some((part) => toolFolders.has(part)) ||
    productName.test(name) ||
    isLitter(name) ||
    productFolder.test(path)
  );
}

/** A folder may go while it is listed, or belong to someone else, as `lost+found` does. */
function entriesOf(root: string, folder: string): Dirent[] {
  try {
    return readdirSync(join(root, folder), { withFileTypes: true });
  } catch (error) {
    if (folder !== '' && ['ENOENT', 'EACCES', 'EPERM'].includes(errorCode(error) ?? '')) return [];
    throw error;
  }
}

/** The project's files as sorted relative paths, without links and what `isBuildProduct` names. */
export function listSourceFiles(root: string): string[] {
  const files: string[] = [];
  const visit = (folder: string): void => {
    for (const entry of entriesOf(root, folder)) {
      const path = folder + entry.name;
      if (entry.isDirectory() && !isBuildProduct(`${path}/`)) visit(`${path}/`);
      else if (entry.isFile() && !isBuildProduct(path)) files.push(path);
    }
    if (files.length > maxFiles) {
      throw new UserError(`"${root}" has over ${maxFiles} files. Move what is not OS/161 out of it.`);
    }
  };
  visit('');
  return files.sort();
}

const isElf = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === '\x7fELF';

/** The bytes of `listSourceFiles`, less linked programs and huge files. */
export function readSourceFiles(root: string): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  for (const path of listSourceFiles(root)) {
    if (statSync(join(root, path)).size > maxSourceBytes) continue;
    const bytes = readFileSync(join(root, path));
    if (!isElf(bytes)) files.set(path, bytes);
  }
  return files;
}
