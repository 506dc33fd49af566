import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { formatSize } from '../../emulator/sizes';
import { decodeText } from '../../toolchain/text';
import { UserError } from '../errors';

export const configFileName = 'sys161.conf';

const maxConfigBytes = 2 ** 20;
const maxKernelBytes = 256 * 2 ** 20;

/** Looks before it reads, since a pipe or a device would never end. */
function readBounded(path: string, kind: string, maxBytes: number, ifAbsent: string): Buffer {
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file) throw new UserError(`There is no ${kind} at "${path}". ${ifAbsent}`);
  if (!file.isFile())
    throw new UserError(`"${path}" is not a file, so it cannot be a ${kind}. Check the name.`);
  if (file.size > maxBytes) {
    throw new UserError(
      `"${path}" is too large for a ${kind}: the limit is ${formatSize(maxBytes)}. Check the name.`,
    );
  }
  return readFileSync(path);
}

export function readConfigFile(root: string, file: string): string {
  const advice = 'Run from the root folder that holds it, or name one with -c.';
  return decodeText(readBounded(resolve(root, file), 'machine configuration', maxConfigBytes, advice)).text;
}

export function readKernelFile(root: string, file: string): Uint8Array {
  return readBounded(resolve(root, file), 'kernel', maxKernelBytes, 'Build it, or check the name.');
}
