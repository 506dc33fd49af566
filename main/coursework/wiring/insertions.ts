import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { decodeText, encodeText } from '../../../toolchain/text';
import type { FileEdit, Place } from '../../protocol/coursework';
import { splitLines, type Sources } from '../sources';

/** Lines that go in before a line of a file, or make up a new file. One for each file. */
export interface Insertion extends Place {
  lines: string[];
}

function withLines(text: string, { line, lines }: Insertion, lineEnd: string): string {
  const old = splitLines(text);
  const before = old.slice(0, line - 1).join('');
  const added = lines.map((each) => each + lineEnd).join('');
  return (
    before + (before === '' || before.endsWith('\n') ? '' : lineEnd) + added + old.slice(line - 1).join('')
  );
}

export function previewInsertions(sources: Sources, insertions: Insertion[]): FileEdit[] {
  return insertions.map((insertion) => {
    const path = insertion.file;
    const before = sources.text(path);
    return { path, before: sources.has(path) ? before : null, after: withLines(before, insertion, '\n') };
  });
}

/** Keeps every byte that the file had. */
function insertInto(bytes: Buffer, insertion: Insertion): Buffer {
  const decoded = decodeText(bytes);
  const raw = bytes.toString('latin1');
  return decoded.encoding.startsWith('utf-16') || /\r(?!\n)/.test(raw)
    ? encodeText({ ...decoded, text: withLines(decoded.text, insertion, '\n') })
    : Buffer.from(withLines(raw, insertion, decoded.lineEnd), 'latin1');
}

/** Changes all of the files or, when one cannot be written, none. */
export function applyInsertions(root: string, insertions: Insertion[]): void {
  const undo: (() => void)[] = [];
  try {
    for (const insertion of insertions) {
      const file = join(root, insertion.file);
      const before = existsSync(file) ? readFileSync(file) : undefined;
      mkdirSync(dirname(file), { recursive: true });
      writeFileAtomic.sync(file, insertInto(before ?? Buffer.alloc(0), insertion));
      undo.push(() => (before ? writeFileAtomic.sync(file, before) : rmSync(file)));
    }
  } catch (error) {
    for (const step of undo) step();
    throw error;
  }
}
