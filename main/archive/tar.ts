import { posix } from 'node:path';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { Parser, type ReadEntry } from 'tar';
import type { Target } from './target';

/** Small, because a piece may unpack to a thousand times its size before a limit is noticed. */
const pieceBytes = 16 << 10;

function take(entry: ReadEntry, target: Target, attempt: (work: () => void) => void): void {
  const { path, type, linkpath = '', mode = 0 } = entry;
  target.admit(path, entry.size);
  if (type === 'Directory') target.addFolder(path);
  else if (type === 'Link') target.addLink(path, linkpath);
  else if (type === 'SymbolicLink' && !linkpath.startsWith('/'))
    target.addLink(path, posix.join(posix.dirname(path), linkpath));
  else if (type.endsWith('File')) {
    const pieces: Buffer[] = [];
    entry.on('end', () => attempt(() => target.addFile(path, Buffer.concat(pieces), (mode & 0o100) !== 0)));
    entry.on('data', (piece: Buffer) => pieces.push(piece));
  }
  entry.resume();
}

export async function unpackTar(bytes: Buffer, target: Target): Promise<void> {
  const failures: unknown[] = [];
  const attempt = (work: () => void): void => {
    try {
      if (failures.length === 0) work();
    } catch (error) {
      failures.push(error);
    }
  };
  const parser = new Parser({
    strict: true,
    onReadEntry: (entry) => attempt(() => take(entry, target, attempt)),
  });
  parser.on('error', (error) => failures.push(error));
  for (let start = 0; start < bytes.length && failures.length === 0; start += pieceBytes) {
    parser.write(bytes.subarray(start, start + pieceBytes));
    await yieldToOthers();
  }
  if (failures.length === 0) parser.end();
  await yieldToOthers();
  if (failures.length > 0) throw failures[0];
}
