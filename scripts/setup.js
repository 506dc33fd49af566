// Installs the dependencies on a fresh clone, and again when the lock file has changed.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const changedAt = (file) => statSync(new URL(file, root), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  const npm = process.env.npm_execpath;
  if (!npm) {
    console.error('The dependencies are not installed. Run "npm ci" first.');
    process.exit(2);
  }
  const install = [npm, 'ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  process.exit(
    spawnSync(process.execPath, install, { cwd: fileURLToPath(root), stdio: 'inherit' }).status ?? 1,
  );
}
