// Keeps out/ in step with the sources of a checkout, part by part, with electron-vite's configuration.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const settings = ['electron.vite.config.ts', 'package.json'];
const sourceFolders = {
  main: ['main', 'emulator', 'toolchain', 'assignments'],
  preload: ['main/electron'],
  renderer: ['renderer'],
};

function fingerprint(part) {
  const files = sourceFolders[part].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  return [...settings, ...files].map((file) => `${file} ${statSync(join(root, file)).mtimeMs}`).join('\n');
}

const stampOf = (part) => join(root, '.cache', `${part}.stamp`);

function isStale(part) {
  const built = existsSync(join(root, 'out', part)) && existsSync(stampOf(part));
  return !built || readFileSync(stampOf(part), 'utf8') !== fingerprint(part);
}

export async function bundleIfStale(parts = Object.keys(sourceFolders)) {
  const stale = parts.filter(isStale);
  if (stale.length === 0) return;
  const [{ resolveConfig }, { build }] = await Promise.all([import('electron-vite'), import('vite')]);
  const callerFolder = process.cwd();
  const callerMode = process.env.NODE_ENV;
  // electron-vite takes both from the process.
  process.chdir(root);
  process.env.NODE_ENV = 'production';
  try {
    const { config } = await resolveConfig({ root, logLevel: 'error' }, 'build', 'production');
    mkdirSync(join(root, '.cache'), { recursive: true });
    for (const part of stale) {
      const sources = fingerprint(part);
      await build(config[part]);
      writeFileSync(stampOf(part), sources);
    }
  } finally {
    process.chdir(callerFolder);
    if (callerMode === undefined) delete process.env.NODE_ENV;
    else process.env.NODE_ENV = callerMode;
  }
}
