// Makes out/ whole for `npm pack`, an install from git and the installers.
import { existsSync } from 'node:fs';
import { install } from './install.js';

// Without the flag, npm reports success but leaves only a link to its temporary clone, which it then deletes.
const {
  _PACOTE_NO_PREPARE_: fromGit,
  npm_config_global: isGlobal,
  npm_config_install_links: copies,
} = process.env;
if (fromGit && isGlobal && !copies) {
  console.error(
    'npm cannot install IDE/161 globally from git like this. Add --install-links to the command.',
  );
  process.exit(2);
}

// `npm install -g` of a git URL, and `npm pack` or `npm link` in a fresh clone, get here with nothing installed.
if (!existsSync(new URL('../node_modules/electron-vite', import.meta.url))) install('--global=false');

const { bundleIfStale } = await import('./bundle.js');
const { writeLicenses } = await import('./licenses.js');
await bundleIfStale();
writeLicenses();
