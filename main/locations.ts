// Where the app's own files are, in a checkout, an npm package and an installed app alike.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import envPaths from 'env-paths';

function findAppRoot(): string {
  // Workers, programs and folder copies need real files, which an installed app keeps beside its archive.
  const start = dirname(fileURLToPath(import.meta.url)).replace(/\bapp\.asar(?=[\\/])/, 'app.asar.unpacked');
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, 'package.json'))) return folder;
  }
  throw new Error(`No package.json above ${start}`);
}

/** Holds `out/`, `kernel/` and `testbin/`. It may be read-only. */
export const appRoot: string = findAppRoot();

/** The bundled command line, to be run with `process.execPath`. */
export const cliFile: string = join(appRoot, 'out', 'main', 'cli.js');

export const rendererFolder: string = join(appRoot, 'out', 'renderer');

/** The bundle of `<name>.worker.ts`. */
export function workerFile(name: string): string {
  return join(appRoot, 'out', 'main', `${name}.worker.js`);
}

/** What belongs to the user rather than to a project: recent projects and preferences. */
export function userFolder(): string {
  return process.env.IDE161_HOME || envPaths('ide161', { suffix: '' }).config;
}
