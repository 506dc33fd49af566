// Turns the window's paths into real ones, and refuses any that leave the project.
import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { errorCode, UserError } from '../errors';

/** On Windows a backslash parts folders, a colon names a drive or a stream, and `.. ` means `..`. */
const badPart = process.platform === 'win32' ? /^$|[. ]$|[\\:\0]/ : /^\.{0,2}$|\0/;

export const isAbsent = (error: unknown): boolean => ['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '');

/** Whether anything has this name, be it a link that leads nowhere. */
export function isTaken(file: string): boolean {
  try {
    lstatSync(file);
    return true;
  } catch (error) {
    if (isAbsent(error)) return false;
    throw error;
  }
}

function spelledOut(root: string, path: string): string {
  const parts = path === '' ? [] : path.split('/');
  if (parts.some((part) => badPart.test(part))) {
    throw new UserError(`"${path}" is not a path inside the project.`);
  }
  return join(root, ...parts);
}

function withoutLinks(file: string, path: string): string {
  try {
    return realpathSync.native(file);
  } catch (error) {
    if (!isAbsent(error) || dirname(file) === file) throw error;
    if (isTaken(file)) throw new UserError(`"${path}" is a link to something that does not exist.`);
    return join(withoutLinks(dirname(file), path), basename(file));
  }
}

/** Where a path's content is, after all links. It need not exist yet. `root` must have no links in it. */
export function contentPath(root: string, path: string): string {
  const real = withoutLinks(spelledOut(root, path), path);
  if (real !== root && !real.startsWith(join(root, sep))) {
    throw new UserError(
      `"${path}" is a link that leads out of the project. Copy the file in to use it here.`,
    );
  }
  return real;
}

/** Where a path's own name is, for moving and deleting: a link at its end is not followed. */
export function entryPath(root: string, path: string): string {
  if (path === '') throw new UserError("The project's own folder cannot be changed from inside it.");
  const name = basename(spelledOut(root, path));
  return join(contentPath(root, path.split('/').slice(0, -1).join('/')), name);
}
