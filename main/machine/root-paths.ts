// Where the paths in a machine's configuration may lead.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { DiskRequest } from '../../emulator';
import { sectorBytes } from '../../emulator/host';
import { createImageIfAbsent, defaultDiskSectors } from '../disks/image';
import { UserError } from '../errors';
import { isWithin } from './shared-folder';

function withoutLinks(path: string): string {
  if (existsSync(path) || dirname(path) === path) return realpathSync.native(path);
  return join(withoutLinks(dirname(path)), basename(path));
}

/** A configuration may come with a download, or be rewritten by the guest, so it cannot open the whole host. */
function locate(root: string, name: string, anywhere: boolean): string {
  const path = resolve(root, name);
  if (anywhere || isWithin(withoutLinks(resolve(root)), withoutLinks(path))) return path;
  throw new UserError(
    `The machine's configuration names "${name}", which is outside its root folder "${root}". Move it inside, or boot with "ide161 sys161".`,
  );
}

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

export function findSharedFolder(root: string, name: string, anywhere: boolean): string {
  const path = locate(root, name, anywhere);
  if (isFolder(path)) return path;
  throw new UserError(
    `emufs is to share "${path}", which is not a folder. Check dir= in the machine's configuration.`,
  );
}

export function findOrCreateImage(root: string, { file, sectors }: DiskRequest, anywhere: boolean): string {
  const path = locate(root, file, anywhere);
  if (!isFolder(dirname(path))) {
    throw new UserError(
      `There is no folder for the disk image "${path}". Check file= in the machine's configuration.`,
    );
  }
  createImageIfAbsent(path, (sectors ?? defaultDiskSectors) * sectorBytes);
  return path;
}
