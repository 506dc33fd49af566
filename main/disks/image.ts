// System/161's image format: one sector that holds a signature, and then the disk's sectors.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { sectorBytes, type DiskImage } from '../../emulator/host';
import { formatSize } from '../../emulator/sizes';
import { UserError } from '../errors';
import { openLocked, type LockedFile } from './lock';
import { SectorCache } from './sector-cache';

const signature = Buffer.from('System/161 Disk Image\0', 'latin1');
const headerBytes = sectorBytes;
const minBytes = 128 * sectorBytes;
const maxBytes = 2 ** 32 - sectorBytes;

export const defaultDiskSectors = 10240;

function checkSize(path: string, bytes: number): void {
  if (bytes % sectorBytes === 0 && bytes >= minBytes && bytes <= maxBytes) return;
  throw new UserError(
    `"${path}" cannot be a disk of ${bytes} bytes. Choose a multiple of ${sectorBytes}, at least ${formatSize(minBytes)} and under 4G.`,
  );
}

/** The size of the disk in an open image. */
function readSize(path: string, descriptor: number): number {
  const file = fs.fstatSync(descriptor);
  const start = Buffer.alloc(signature.length);
  if (file.isFile()) fs.readSync(descriptor, start, 0, start.length, 0);
  if (!start.equals(signature) || file.size < headerBytes) {
    throw new UserError(
      `"${path}" is not a System/161 disk image. Name another file, or move this one away to get a new disk.`,
    );
  }
  return file.size - headerBytes;
}

function writeBlank(descriptor: number, bytes: number): void {
  fs.writeSync(descriptor, signature, 0, signature.length, 0);
  fs.ftruncateSync(descriptor, signature.length);
  fs.ftruncateSync(descriptor, headerBytes + bytes);
}

/** Makes a blank image, whole or not at all. False if the file is there already. */
export function createImageIfAbsent(path: string, bytes: number): boolean {
  if (fs.existsSync(path)) return false;
  checkSize(path, bytes);
  fs.accessSync(dirname(path), fs.constants.W_OK);
  const draft = `${path}.${randomUUID()}.tmp`;
  const descriptor = fs.openSync(draft, 'wx');
  try {
    try {
      writeBlank(descriptor, bytes);
    } finally {
      fs.closeSync(descriptor);
    }
    return publish(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** A link, unlike a rename, cannot replace what another machine has just made. */
function publish(draft: string, path: string): boolean {
  try {
    fs.linkSync(draft, path);
  } catch {
    if (fs.existsSync(path)) return false;
    // FAT and some network drives have no links.
    fs.renameSync(draft, path);
  }
  return true;
}

async function withLock(path: string, work: (descriptor: number) => void): Promise<void> {
  const file = await openLocked(path);
  try {
    work(file.descriptor);
  } finally {
    await file.release();
  }
}

/** Makes a blank image, in place of whatever is there. */
export async function replaceImage(path: string, bytes: number): Promise<void> {
  checkSize(path, bytes);
  if (!createImageIfAbsent(path, bytes)) await withLock(path, (descriptor) => writeBlank(descriptor, bytes));
}

export function resizeImage(path: string, newSize: (bytes: number) => number): Promise<void> {
  return withLock(path, (descriptor) => {
    const bytes = newSize(readSize(path, descriptor));
    checkSize(path, bytes);
    fs.ftruncateSync(descriptor, headerBytes + bytes);
  });
}

/** `usedBytes` is what the sparse file takes on the host. */
export function measureImage(path: string): { bytes: number; usedBytes: number } {
  const descriptor = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    return { bytes: readSize(path, descriptor), usedBytes: fs.fstatSync(descriptor).blocks * 512 };
  } finally {
    fs.closeSync(descriptor);
  }
}

/** An image that nobody else can open until `close`. */
export class ImageFile implements DiskImage {
  static async open(path: string, paranoid = false): Promise<ImageFile> {
    const file = await openLocked(path);
    try {
      const sectors = Math.floor(Math.min(readSize(path, file.descriptor), maxBytes) / sectorBytes);
      checkSize(path, sectors * sectorBytes);
      return new ImageFile(file, sectors, paranoid);
    } catch (error) {
      await file.release();
      throw error;
    }
  }

  private readonly cache: SectorCache;

  private constructor(
    private readonly file: LockedFile,
    readonly sectors: number,
    private readonly paranoid: boolean,
  ) {
    this.cache = new SectorCache(file.descriptor);
  }

  read(sector: number): Uint8Array | undefined {
    try {
      return this.cache.at(headerBytes + sector * sectorBytes);
    } catch {
      return undefined;
    }
  }

  /** One unbuffered write, if it changes the sector: once it returns, the sector is the operating system's to keep. */
  write(sector: number, data: Uint8Array): boolean {
    const offset = headerBytes + sector * sectorBytes;
    try {
      const kept = this.cache.at(offset);
      if (!kept.equals(data)) {
        if (fs.writeSync(this.file.descriptor, data, 0, sectorBytes, offset) < sectorBytes)
          return this.fail();
        kept.set(data);
      }
      if (this.paranoid) fs.fsyncSync(this.file.descriptor);
      return true;
    } catch {
      return this.fail();
    }
  }

  close(): Promise<void> {
    return this.file.release();
  }

  /** After a failed write, only the file knows what it holds. */
  private fail(): false {
    this.cache.clear();
    return false;
  }
}
