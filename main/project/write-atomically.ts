import writeFileAtomic from 'write-file-atomic';
import { errorCode } from '../errors';

const longestWaitMs = 640;

/**
 * Replaces a file whole or not at all. Windows refuses while anything has the file open, be it a virus scanner
 * or another IDE/161 that is reading it, so there it tries again for a second.
 */
export function writeAtomically(file: string, content: string | Buffer, mode?: number): void {
  for (let waitMs = 10; ; waitMs *= 2) {
    try {
      return writeFileAtomic.sync(file, content, { mode });
    } catch (error) {
      const code = errorCode(error);
      const isHeld = process.platform === 'win32' && ['EPERM', 'EBUSY', 'EACCES'].includes(code ?? '');
      // The error names the temporary file, which means nothing to the user.
      if (!isHeld || waitMs > longestWaitMs)
        throw code ? Object.assign(error as Error, { path: file }) : error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
    }
  }
}
