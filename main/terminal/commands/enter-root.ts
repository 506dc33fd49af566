import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../errors';
import { stateFolderName } from '../../project/source-files';
import { placeInTree } from './surroundings';

/** Lets `sys161 kernel-ASST0` work anywhere in a project. A folder with a machine or a kernel of its own is left alone. */
export function enterRoot(args: string[]): void {
  const place = placeInTree('.');
  const isOwnRoot = existsSync('sys161.conf') || args.some((argument) => /^-([ch]|-help)$/.test(argument));
  if (!place || isOwnRoot || args.length === 0) return;
  const root = join(place.top, stateFolderName, 'root');
  if (!existsSync(root)) throw new UserError('Nothing is installed yet. Run make first.');
  // Old trees keep a stale `kernel` in kern/compile, so what is installed wins.
  if (
    args.some((argument) => existsSync(join(root, argument))) ||
    !args.some((argument) => existsSync(argument))
  )
    process.chdir(root);
}
