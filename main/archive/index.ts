// Unpacks a course's .tar.gz or .zip. Nothing in an archive can be written outside the target folder.
import { readFile, stat } from 'node:fs/promises';
import { describeError, errorCode, UserError } from '../errors';
import { archiveLimits, mebibytes, Target } from './target';
import { unpackTar } from './tar';
import { unpackZip } from './zip';

export async function extractArchive(file: string, folder: string): Promise<void> {
  const stats = await stat(file);
  if (!stats.isFile()) throw new UserError(`"${file}" is a folder, not an archive. Open it as a project.`);
  if (stats.size > archiveLimits.packedBytes) {
    const limit = mebibytes(archiveLimits.packedBytes);
    throw new UserError(`"${file}" is larger than ${limit}. Unpack it yourself, and open its folder.`);
  }
  const bytes = await readFile(file);
  const starts = (text: string, at = 0): boolean => bytes.toString('latin1', at, at + text.length) === text;
  const unpack = starts('PK') ? unpackZip : (starts('\x1f\x8b') || starts('ustar', 257)) && unpackTar;
  if (!unpack)
    throw new UserError(
      `"${file}" is not a .tar.gz or .zip archive. Unpack it yourself, and open its folder.`,
    );
  const target = new Target(folder);
  try {
    await unpack(bytes, target);
    target.finish();
  } catch (error) {
    if (error instanceof UserError) throw new UserError(`"${file}" cannot be unpacked: ${error.message}`);
    if (error instanceof Error && 'syscall' in error && errorCode(error))
      throw new UserError(describeError(error));
    const detail = error instanceof Error ? error.message : String(error);
    throw new UserError(`"${file}" is damaged or incomplete (${detail}). Download it again.`);
  }
}
