// The host's side of emufs. Every name is resolved one part at a time, links included, and must stay inside.
import { isUtf8 } from 'node:buffer';
import * as fs from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import type { FileError, OpenedFile, OpenMode, SharedFolder } from '../../emulator';
import { errorCode } from '../errors';
import { fileNameProblem } from '../project/file-names';

const fileErrors: Record<string, FileError> = {
  EINVAL: 'bad-size',
  EFBIG: 'bad-size',
  ENOENT: 'bad-path',
  ELOOP: 'bad-path',
  ENAMETOOLONG: 'bad-path',
  EIO: 'media',
  ENOTDIR: 'not-directory',
  EISDIR: 'is-directory',
  EEXIST: 'exists',
  ENOSPC: 'no-space',
  EDQUOT: 'no-space',
};

function fail(code: string): never {
  throw Object.assign(new Error(code), { code });
}

function attempt<Result>(work: () => Result): Result | FileError {
  try {
    return work();
  } catch (error) {
    return fileErrors[errorCode(error) ?? ''] ?? 'unknown';
  }
}

/** Both paths must be free of links. */
export function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== '..' && !isAbsolute(route);
}

export class HostFolder implements SharedFolder {
  private readonly root: string;

  constructor(
    folder: string,
    private readonly windowsNames: boolean = process.platform === 'win32',
  ) {
    this.root = fs.realpathSync.native(folder);
  }

  open(directory: string, name: Uint8Array, mode: OpenMode): OpenedFile | FileError {
    return attempt(() => {
      if (name.length === 0 || !isUtf8(name)) fail('ENOENT');
      const parts = Buffer.from(name).toString().split('/');
      const last = parts.pop() || '.';
      let folder = parts[0] === '' ? this.root : this.locate(directory);
      for (const part of parts) folder = this.follow(this.child(folder, part));
      const target = this.child(folder, last);
      if (mode !== 'existing') this.create(target, mode);
      const path = this.follow(target);
      const file = fs.statSync(path);
      if (file.isDirectory() && mode !== 'existing') fail('EISDIR');
      if (!file.isDirectory() && !file.isFile()) return 'unsupported';
      return { path: relative(this.root, path).split(sep).join('/'), isDirectory: file.isDirectory() };
    });
  }

  read(path: string, offset: number, length: number): Uint8Array | FileError {
    return this.withFile(path, 'r', (descriptor) => {
      const data = new Uint8Array(length);
      return data.slice(0, fs.readSync(descriptor, data, 0, length, offset));
    });
  }

  readEntry(path: string, index: number): Uint8Array | FileError {
    return attempt(() => {
      // Sorted, so that a run is the same on every host.
      const names = ['.', '..', ...fs.readdirSync(this.locate(path)).sort()];
      return new TextEncoder().encode(names[index] ?? '');
    });
  }

  write(path: string, offset: number, data: Uint8Array): number | FileError {
    return this.withFile(path, 'r+', (descriptor) => fs.writeSync(descriptor, data, 0, data.length, offset));
  }

  size(path: string): number | FileError {
    return attempt(() => fs.statSync(this.locate(path)).size);
  }

  truncate(path: string, size: number): number | FileError {
    return this.withFile(path, 'r+', (descriptor) => {
      fs.ftruncateSync(descriptor, size);
      return size;
    });
  }

  /** Checked at each use, since the folder may have changed since the file was opened. */
  private locate(path: string): string {
    return this.follow(join(this.root, path));
  }

  private follow(path: string): string {
    const real = fs.realpathSync.native(path);
    return isWithin(this.root, real) ? real : fail('ENOENT');
  }

  /** The root is its own parent. */
  private child(folder: string, name: string): string {
    if (!fs.statSync(folder).isDirectory()) fail('ENOTDIR');
    if (name === '' || name === '.' || (name === '..' && folder === this.root)) return folder;
    // Windows reads some names as routes, drives, streams or devices.
    if (name !== '..' && this.windowsNames && fileNameProblem(name)) fail('ENOENT');
    return join(folder, name);
  }

  /** Never through a link, which could lead to a place outside that does not exist yet. */
  private create(path: string, mode: OpenMode): void {
    if (!fs.lstatSync(path, { throwIfNoEntry: false })) fs.closeSync(fs.openSync(path, 'wx', 0o664));
    else if (mode === 'exclusive') fail('EEXIST');
  }

  private withFile<Result>(
    path: string,
    flags: string,
    work: (descriptor: number) => Result,
  ): Result | FileError {
    return attempt(() => {
      const real = this.locate(path);
      const file = fs.statSync(real);
      if (!file.isFile()) fail(file.isDirectory() ? 'EISDIR' : 'EIO');
      const descriptor = fs.openSync(real, flags);
      try {
        return work(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    });
  }
}
