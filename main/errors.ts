/** A wrong call or unusable input. The message names the cause and the next step. */
export class UserError extends Error {
  override readonly name = 'UserError';
}

// Matched by name, which survives the trip from a worker thread.
const userErrorNames = new Set(['UserError', 'InputError', 'SetupError']);

const systemErrors: Record<string, string> = {
  ENOENT: 'does not exist. Check the name.',
  ENOTDIR: 'has a file where a folder is needed. Check the path.',
  EISDIR: 'is a folder where a file is needed. Check the path.',
  EEXIST: 'already exists. Choose another name.',
  EACCES: 'is read-only or belongs to someone else. Change its permissions, or work on a copy.',
  EPERM:
    process.platform === 'darwin'
      ? 'is locked, or macOS keeps IDE/161 out of its folder. See Privacy & Security > Files and Folders in System Settings.'
      : 'is read-only or in use. Change its permissions, or close the program that holds it.',
  EBUSY: 'is in use. Close the program that holds it and try again.',
  EROFS: 'is on a read-only disk. Work on a copy in a folder of your own.',
  ENOSPC: 'could not be written: the disk is full. Free some space and try again.',
  EDQUOT: 'could not be written: your disk quota is used up. Free some space and try again.',
  ENAMETOOLONG: 'has too long a name. Choose a shorter one.',
  EIO: 'is on a disk that failed to answer. Connect it again, or work on a copy.',
  // Windows has no better code for a OneDrive file that cannot be fetched, or a share that has gone.
  UNKNOWN: 'cannot be reached. If it is in the cloud or on a network drive, connect and try again.',
  EMFILE: 'could not be opened: too many files are open. Close other programs and try again.',
  ELOOP: 'is a link that leads back to itself. Remove the link.',
};

/** The `code` of a failed system call, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** One sentence for the user, whatever was thrown. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (userErrorNames.has(error.name)) return error.message;
  const explanation = systemErrors[errorCode(error) ?? ''];
  if (explanation) return `${'path' in error ? `"${String(error.path)}"` : 'A file'} ${explanation}`;
  const detail = process.env.IDE161_DEBUG ? error.stack : error.message;
  return `IDE/161 met a fault of its own: ${detail}\nTry again. If it stays, report it, with IDE161_DEBUG=1 set for details.`;
}
