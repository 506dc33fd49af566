// Writes a patch that both `git apply` and `patch -p1` take. Text is in latin1, a character for each byte.
import { createHash } from 'node:crypto';
import { diffLines, type DiffLine } from './file-diff';

export interface FileStep {
  path: string;
  /** Undefined where the file does not exist. */
  before: string | undefined;
  after: string | undefined;
}

const context = 3;
const marks = { kept: ' ', removed: '-', added: '+' };

/** `patch` finds a name with a space in it only if it is quoted. */
function quotePath(path: string): string {
  if (/^[\w./+-]+$/.test(path)) return path;
  const escaped = Buffer.from(path)
    .toString('latin1')
    .replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return `"${escaped}"`;
}

/** By these ids `patch` tells an empty file from none. */
function blobId(text: string | undefined): string {
  if (text === undefined) return '0000000';
  return createHash('sha1').update(`blob ${text.length}\0${text}`, 'latin1').digest('hex').slice(0, 7);
}

function hunks(lines: DiffLine[]): string {
  const spans: { from: number; to: number }[] = [];
  lines.forEach(({ kind }, index) => {
    if (kind === 'kept') return;
    const last = spans.at(-1);
    if (last && index - context <= last.to) last.to = index + 1 + context;
    else spans.push({ from: Math.max(index - context, 0), to: index + 1 + context });
  });
  const range = (from: number, to: number, absent: DiffLine['kind']): string => {
    const count = (start: number, end: number): number =>
      lines.slice(start, end).filter(({ kind }) => kind !== absent).length;
    const length = count(from, to);
    return `${count(0, from) + (length > 0 ? 1 : 0)},${length}`;
  };
  const written = ({ kind, text }: DiffLine): string =>
    marks[kind] + text + (text.endsWith('\n') ? '' : '\n\\ No newline at end of file\n');
  return spans
    .map(
      ({ from, to }) =>
        `@@ -${range(from, to, 'added')} +${range(from, to, 'removed')} @@\n${lines.slice(from, to).map(written).join('')}`,
    )
    .join('');
}

function filePatch({ path, before, after }: FileStep): string {
  const [old, now] = [quotePath(`a/${path}`), quotePath(`b/${path}`)];
  const body = hunks(diffLines(before ?? '', after ?? ''));
  return [
    `diff --git ${old} ${now}\n`,
    before === undefined ? 'new file mode 100644\n' : '',
    after === undefined ? 'deleted file mode 100644\n' : '',
    `index ${blobId(before)}..${blobId(after)}\n`,
    body &&
      `--- ${before === undefined ? '/dev/null' : old}\n+++ ${after === undefined ? '/dev/null' : now}\n`,
    body,
  ].join('');
}

/** Empty when nothing changes. */
export function formatPatch(steps: FileStep[]): Buffer {
  // Deletions go first, so that a file whose name changes only in case survives on Windows and macOS.
  const ordered = steps
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => Number(a.after !== undefined) - Number(b.after !== undefined));
  return Buffer.from(ordered.map(filePatch).join(''), 'latin1');
}
