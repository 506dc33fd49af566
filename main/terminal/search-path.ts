// PATH, as each system reads it.
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export type Environment = Record<string, string | undefined>;

/** Windows spells it `Path`, and a copy of the environment does not ignore case as the original does. */
const keyIn = (environment: Environment): string =>
  (process.platform === 'win32' && Object.keys(environment).find((key) => key.toUpperCase() === 'PATH')) ||
  'PATH';

export function searchPath(environment: Environment): string[] {
  return (environment[keyIn(environment)] ?? '').split(delimiter).filter(Boolean);
}

export function withSearchPath(environment: Environment, folders: string[]): Environment {
  return { ...environment, [keyIn(environment)]: folders.join(delimiter) };
}

export function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export function findProgram(name: string, folders: string[]): string | undefined {
  const file = process.platform === 'win32' && !name.endsWith('.exe') ? `${name}.exe` : name;
  return folders.map((folder) => join(folder, file)).find(isProgram);
}
