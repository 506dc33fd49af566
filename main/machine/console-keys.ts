import { fstatSync, openSync } from 'node:fs';
import { isatty, ReadStream } from 'node:tty';

function isRedirected(): boolean {
  try {
    return !fstatSync(0).isCharacterDevice();
  } catch {
    return false;
  }
}

/**
 * The installed app on Windows is no console program. Run as Node it writes to the shell's console, but may
 * be given no input from it. Then the console is opened by name, with the write access that raw mode needs.
 */
export function readKeysFromConsole(): void {
  if (process.platform !== 'win32' || !process.versions.electron || isatty(0) || isRedirected()) return;
  try {
    const keys = new ReadStream(openSync('\\\\.\\CONIN$', 'r+'));
    Object.defineProperty(process, 'stdin', { value: keys, configurable: true });
  } catch {
    // There is no console, and so no keys to read.
  }
}
