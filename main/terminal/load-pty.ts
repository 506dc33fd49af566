// node-pty is native and optional, so it is loaded only when a terminal is opened.
import { chmodSync, existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { UserError } from '../errors';
import { isProgram } from './search-path';

type NodePty = typeof import('node-pty');

/** node-pty 1.1.0 is published without the execute bit on its macOS helper. Installers set it when they pack. */
function mendSpawnHelper(): void {
  const entry = createRequire(import.meta.url).resolve('node-pty');
  if (entry.includes('app.asar')) return;
  const helper = join(dirname(entry), '..', 'prebuilds', `darwin-${process.arch}`, 'spawn-helper');
  if (existsSync(helper) && !isProgram(helper)) chmodSync(helper, 0o755);
}

/** node-pty adds `.unpacked` to its helper's path even when it is there, so it is loaded through the archive. */
function loadThroughArchive(): NodePty {
  return createRequire(import.meta.url.replace('app.asar.unpacked', 'app.asar'))('node-pty') as NodePty;
}

export async function loadPty(): Promise<NodePty> {
  try {
    if (process.platform === 'darwin') mendSpawnHelper();
    return process.versions.electron ? loadThroughArchive() : await import('node-pty');
  } catch (error) {
    const [cause] = (error instanceof Error ? error.message : String(error)).split(/\n|, checked/);
    throw new UserError(
      `The terminal needs node-pty, which could not be loaded (${cause}). Everything else works without it. ` +
        'To mend it, install IDE/161 again. From npm on Linux, that needs Python, make and a C++ compiler.',
    );
  }
}
