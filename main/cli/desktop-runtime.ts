import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { appRoot } from '../locations';

/** How to start the desktop app, or why it cannot start. */
export type DesktopRuntime = { command: string; args: string[] } | { missing: string };

const downloadLimitMs = 5 * 60_000;

function electronPackage(): string | null {
  try {
    return createRequire(import.meta.url).resolve('electron');
  } catch {
    return null;
  }
}

/** `onFetch` is called if the runtime has to be downloaded first. Without it, nothing is downloaded. */
export async function findDesktopRuntime(onFetch?: () => void): Promise<DesktopRuntime> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    return { missing: "Electron's runtime cannot start without a display" };
  }
  if (process.versions.electron) {
    // In a checkout, Electron is bare and must be told the app.
    return { command: process.execPath, args: appRoot.endsWith('app.asar.unpacked') ? [] : [appRoot] };
  }
  const entry = electronPackage();
  if (!entry) return { missing: "Electron's runtime is not installed" };
  const fetched =
    existsSync(entry.replace(/index\.js$/, 'path.txt')) || process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (!fetched) {
    if (!onFetch) return { missing: "Electron's runtime has not been downloaded" };
    onFetch();
  }
  // Loading the package downloads the runtime, and prints a stack trace if it cannot. A child keeps that apart.
  const command = await promisify(execFile)(process.execPath, ['-p', 'require(process.argv[1])', entry], {
    timeout: downloadLimitMs,
  }).then(
    ({ stdout }) => stdout.trim().split('\n').at(-1) ?? '',
    () => '',
  );
  return existsSync(command)
    ? { command, args: [appRoot] }
    : {
        missing:
          "Electron's runtime could not be downloaded (that needs the internet, and Node 22.12 or later)",
      };
}
