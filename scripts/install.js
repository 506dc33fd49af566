import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Installs the checkout's dependencies, or else ends the process. */
export function install(...flags) {
  const npm = process.env.npm_execpath;
  if (!npm) {
    console.error('The dependencies are not installed. Run "npm ci" first.');
    process.exit(2);
  }
  const quiet = ['--no-audit', '--no-fund', '--loglevel=error'];
  const { status } = spawnSync(process.execPath, [npm, 'ci', '--include=dev', ...quiet, ...flags], {
    cwd: fileURLToPath(new URL('..', import.meta.url)),
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}
