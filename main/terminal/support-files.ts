// The small commands on the terminal's PATH, and the start-up files that keep them first on it.
// They find the app through the environment. So they hold no path to quote, and suit every installed copy.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { bashStart, posixStart, zshStart } from './start-up';

/** From each command's name to the arguments that it gives `ide161` before its own. */
const commands = {
  ide161: '',
  disk161: 'disk161 ',
  make: 'shell-command make ',
  bmake: 'shell-command bmake ',
  sys161: 'shell-command sys161 ',
  trace161: 'shell-command trace161 ',
};

const shScript = (args: string): string => `#!/bin/sh
ELECTRON_RUN_AS_NODE=1 exec "$IDE161_NODE" "$IDE161_CLI" ${args}"$@"
`;

const cmdScript = (args: string): string =>
  ['@setlocal', '@set ELECTRON_RUN_AS_NODE=1', `@"%IDE161_NODE%" "%IDE161_CLI%" ${args}%*`, ''].join('\r\n');

/** Lies in each folder of our commands, so that none of them is ever taken for the system's. */
export const commandsMarker = '.ide161-commands';

export interface SupportFiles {
  commands: string;
  bashStart: string;
  posixStart: string;
  zshFolder: string;
}

export function writeSupportFiles(folder: string, platform: NodeJS.Platform): SupportFiles {
  const paths = {
    commands: join(folder, 'bin'),
    bashStart: join(folder, 'bashrc'),
    posixStart: join(folder, 'shrc'),
    zshFolder: join(folder, 'zsh'),
  };
  const write = (file: string, text: string): void => {
    if (existsSync(file) && readFileSync(file, 'utf8') === text) return;
    mkdirSync(dirname(file), { recursive: true });
    writeFileAtomic.sync(file, text, { mode: 0o755 });
  };
  for (const [name, args] of Object.entries(commands)) {
    // Windows gets the sh form too, for Git's bash.
    write(join(paths.commands, name), shScript(args));
    if (platform === 'win32') write(join(paths.commands, `${name}.cmd`), cmdScript(args));
  }
  write(join(paths.commands, commandsMarker), '');
  write(paths.bashStart, bashStart);
  write(paths.posixStart, posixStart);
  write(join(paths.zshFolder, '.zshenv'), zshStart);
  return paths;
}
