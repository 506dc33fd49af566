// Reads and writes whole files inside one project.
import { createHash, randomUUID } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import {
  access,
  chmod,
  chown,
  mkdir,
  readdir,
  readFile,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import writeFileAtomic from 'write-file-atomic';
import { errorCode, UserError } from '../errors';
import { contentPath, isAbsent } from './confine';

export const maxTextBytes = 8 << 20;

const ownerCanWrite = 0o200;
const abandonedAfterMs = 60_000;

export const versionOf = (bytes: Uint8Array): string =>
  createHash('sha256').update(bytes).digest('base64url');

/** On Windows a virus scanner or an indexer often holds a new file for a moment. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (let waitMs = 20; ; waitMs *= 2) {
    try {
      return await rename(from, to);
    } catch (error) {
      const isHeld =
        process.platform === 'win32' && ['EPERM', 'EBUSY', 'EACCES'].includes(errorCode(error) ?? '');
      if (!isHeld || waitMs > 1000) throw error;
      await sleep(waitMs);
    }
  }
}

export class ProjectFiles {
  constructor(
    readonly root: string,
    /** Where a write is prepared, so that one cut short leaves nothing among the sources. */
    private readonly staging: string,
  ) {}

  /** Null when there is no such file. */
  async stat(path: string): Promise<Stats | null> {
    const stats = await stat(contentPath(this.root, path)).catch((error: unknown) => {
      if (isAbsent(error)) return null;
      throw error;
    });
    if (stats && !stats.isFile()) {
      throw new UserError(
        `"${path}" is ${stats.isDirectory() ? 'a folder' : 'a device or a pipe'}, not a file.`,
      );
    }
    return stats;
  }

  /** Null when there is no such file, or it is too large to edit. */
  async read(path: string): Promise<Buffer | null> {
    const stats = await this.stat(path);
    return stats && stats.size <= maxTextBytes ? readFile(contentPath(this.root, path)) : null;
  }

  async isReadOnly(path: string): Promise<boolean> {
    const stats = await this.stat(path);
    if (!stats) return false;
    // The superuser may write anything, but should hear of the mark too.
    if (!(stats.mode & ownerCanWrite)) return true;
    return access(contentPath(this.root, path), constants.W_OK).then(
      () => false,
      () => true,
    );
  }

  async makeWritable(path: string): Promise<void> {
    const stats = await this.stat(path);
    if (stats) await chmod(contentPath(this.root, path), stats.mode | ownerCanWrite);
  }

  /** Renaming would replace a read-only file without complaint. */
  async requireWritable(path: string): Promise<void> {
    if (await this.isReadOnly(path)) throw new UserError(`"${path}" is read-only.`);
  }

  /** All or nothing. The file keeps its mode and owner, and a link to it stays a link. */
  async write(path: string, bytes: Buffer): Promise<void> {
    await this.requireWritable(path);
    const file = contentPath(this.root, path);
    const stats = await this.stat(path);
    const staged = join(this.staging, randomUUID());
    try {
      await mkdir(this.staging, { recursive: true });
      await writeFile(staged, bytes, { flush: true, mode: stats?.mode });
      if (stats) {
        // Only the superuser may give a file away, and some drives have neither owners nor modes.
        await chown(staged, stats.uid, stats.gid).catch(() => undefined);
        await chmod(staged, stats.mode).catch(() => undefined);
      }
      await mkdir(dirname(file), { recursive: true });
      await renamePatiently(staged, file);
    } catch (error) {
      await rm(staged, { force: true }).catch(() => undefined);
      // The file is on another drive than the staging folder.
      if (errorCode(error) === 'EXDEV') return writeFileAtomic(file, bytes);
      throw errorCode(error) ? Object.assign(error as Error, { path }) : error;
    }
  }

  /** Removes what killed processes left. A newer file may be another window's save. */
  async clearStaging(): Promise<void> {
    for (const name of await readdir(this.staging).catch(() => [])) {
      const file = join(this.staging, name);
      const stats = await stat(file).catch(() => null);
      if (stats && Date.now() - stats.mtimeMs > abandonedAfterMs) await rm(file, { force: true });
    }
  }
}
