import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

export const isMissingFile = (error: unknown): boolean =>
  error instanceof Error && codeOf(error) === 'ENOENT';

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes(codeOf(error))) return undefined;
    throw error;
  }
}

export function writeWithFolders(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** On Windows, a virus scanner or a machine that is just stopping holds a file for a moment. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (let tries = 0; ; tries++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (
        process.platform !== 'win32' ||
        tries === 30 ||
        !['EPERM', 'EBUSY', 'EACCES'].includes(codeOf(error))
      )
        throw error;
      await sleep(100);
    }
  }
}
