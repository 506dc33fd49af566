// Where a command was typed, and how to hand it to the system when that is outside OS/161.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { UserError } from '../../errors';
import { findProgram, searchPath, withSearchPath } from '../search-path';
import { commandsMarker } from '../support-files';

export interface TreePlace {
  /** Absolute. */
  top: string;
  /** From the top, with `/`. Empty at the top. */
  folder: string;
}

export function placeInTree(start: string): TreePlace | undefined {
  if (!existsSync(start)) return undefined;
  const real = realpathSync.native(start);
  for (let top = real; ; top = dirname(top)) {
    if (existsSync(join(top, 'kern', 'conf', 'conf.kern')))
      return { top, folder: relative(top, real).replaceAll(sep, '/') };
    if (top === dirname(top)) return undefined;
  }
}

/** Runs what the name would mean without our commands, and answers with its exit code. */
export function runSystemCommand(name: string, args: string[]): number {
  const { ELECTRON_RUN_AS_NODE: _, ...environment } = process.env;
  const folders = searchPath(environment).filter((folder) => !existsSync(join(folder, commandsMarker)));
  const program = name.startsWith('./') ? name : findProgram(name, folders);
  if (!program)
    throw new UserError(
      `This folder is not in an OS/161 tree, and the system has no ${name} of its own. Change to your project.`,
    );
  // Ctrl+C reaches the child too, and it decides what comes of that.
  process.on('SIGINT', () => undefined);
  const { status, signal, error } = spawnSync(program, args, {
    stdio: 'inherit',
    env: withSearchPath(environment, folders),
  });
  if (error) throw error;
  return signal ? 128 + constants.signals[signal] : (status ?? 1);
}
