// Keeps two machines off one image. The operating system holds each lock, so it dies with its holder.
import { closeSync, constants, fstatSync, openSync, readFileSync, type BigIntStats } from 'node:fs';
import { createServer } from 'node:net';
import { errorCode, UserError } from '../errors';

export interface LockedFile {
  readonly descriptor: number;
  release(): Promise<void>;
}

/** Node has no flock, but on these two `open` can lock: O_EXLOCK, and libuv's exclusive sharing mode. */
const lockingFlags: Partial<Record<NodeJS.Platform, number>> = {
  darwin: 0x20 | constants.O_NONBLOCK,
  win32: 0x10000000,
};

const inUse = (path: string): Error =>
  new UserError(`The disk image "${path}" is in use by another machine. Stop that one, and try again.`);

/** Reading the list takes Linux some milliseconds, so the disks of one boot share a reading. */
const listingLifeMs = 50;
let listing = { text: '', time: -Infinity };

/** Whether the real System/161 has it, by Linux's list of flock locks. */
function isFlocked({ dev, ino }: BigIntStats): boolean {
  const major = (dev >> 8n) & 0xfffn;
  const minor = (dev & 0xffn) | ((dev >> 12n) & 0xfff00n);
  const device = [major, minor].map((part) => part.toString(16).padStart(2, '0')).join(':');
  const isListed = (): boolean => listing.text.includes(` ${device}:${ino} `);
  if (performance.now() - listing.time < listingLifeMs && !isListed()) return false;
  try {
    listing = { text: readFileSync('/proc/locks', 'latin1'), time: performance.now() };
    return isListed();
  } catch {
    return false;
  }
}

/** On Linux, a socket name in the abstract namespace has one owner at a time, and leaves no file. */
function claimName(path: string, file: BigIntStats): Promise<() => Promise<void>> {
  return new Promise((resolve, reject) => {
    const server = createServer((connection) => connection.destroy()).unref();
    server.on('error', (error) => reject(errorCode(error) === 'EADDRINUSE' ? inUse(path) : error));
    // Versions of Node pad a short name differently, so fill it.
    server.listen(`\0ide161-disk-${file.dev}-${file.ino}-`.padEnd(107, '0'), () =>
      resolve(() => new Promise((closed) => server.close(() => closed()))),
    );
  });
}

/** Opens a file for reading and writing, unless another machine has it. */
export async function openLocked(path: string): Promise<LockedFile> {
  const lockingFlag = lockingFlags[process.platform];
  let descriptor: number;
  try {
    descriptor = openSync(path, constants.O_RDWR | (lockingFlag ?? 0));
  } catch (error) {
    throw ['EAGAIN', 'EBUSY'].includes(errorCode(error) ?? '') ? inUse(path) : error;
  }
  try {
    const file = fstatSync(descriptor, { bigint: true });
    if (!lockingFlag && isFlocked(file)) throw inUse(path);
    const releaseName = lockingFlag ? undefined : await claimName(path, file);
    return {
      descriptor,
      async release() {
        closeSync(descriptor);
        await releaseName?.();
      },
    };
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}
