// What the student changed, in pieces that each belong to a part, and the patches that follow from that.
import { createHash } from 'node:crypto';
import type { ParseC } from '../../language/syntax/c-parser';
import type { Change, FileStatus } from '../../protocol/coursework';
import type { Part } from '../assignment/assignment';
import { otherPart } from '../assignment/format';
import { diffLines, latin1 } from './file-diff';
import { isHandedIn, type Files } from './original';
import { formatPatch } from './patch';
import { Proposer, type ChangedFile, type OwnedLine } from './propose';

export interface HandedFile extends ChangedFile {
  status: FileStatus;
  changes: Change[];
}

const previewLines = 40;
const previewColumns = 200;

function preview({ kind, text }: OwnedLine): string {
  const shown = Buffer.from(text.slice(0, previewColumns), 'latin1').toString().trimEnd();
  return `${kind === 'added' ? '+' : '-'}${shown}`;
}

/** Neighbouring changed lines with one owner. A file that is empty or deleted is a single piece. */
function piecesOf({ lines, after }: ChangedFile): { line: number; lines: OwnedLine[] }[] {
  if (after === undefined || lines.length === 0) return [{ line: 1, lines }];
  const pieces: { line: number; lines: OwnedLine[] }[] = [];
  let number = 1;
  lines.forEach((line, index) => {
    if (line.kind !== 'kept' && line.part !== lines[index - 1]?.part)
      pieces.push({ line: number, lines: [] });
    if (line.kind !== 'kept') pieces[pieces.length - 1].lines.push(line);
    if (line.kind !== 'removed') number++;
  });
  return pieces;
}

/** An id follows from the lines alone, so a correction outlives edits elsewhere. */
function listChanges(file: ChangedFile, moved: (id: string) => string | undefined): Change[] {
  const repeats = new Map<string, number>();
  return piecesOf(file).map(({ line, lines }) => {
    const content = JSON.stringify([file.path, lines.map(({ kind, text }) => [kind, text])]);
    const repeat = repeats.get(content) ?? 0;
    repeats.set(content, repeat + 1);
    const id = createHash('sha1').update(`${repeat}${content}`).digest('hex').slice(0, 8);
    const part = moved(id) ?? lines[0]?.part ?? file.emptyPart ?? otherPart;
    for (const each of lines) each.part = part;
    const added = lines.filter(({ kind }) => kind === 'added').length;
    return {
      id,
      path: file.path,
      line,
      part,
      added,
      removed: lines.length - added,
      preview: lines.slice(0, previewLines).map(preview),
    };
  });
}

export const partOrder = (parts: Part[]): string[] => [...parts.map(({ id }) => id), otherPart];

export function compareTrees(
  original: Files,
  current: Files,
  parts: Part[],
  moves: Record<string, string>,
  parseC: ParseC,
): HandedFile[] {
  const files = [...new Set([...original.keys(), ...current.keys()])]
    .sort()
    .flatMap((path): ChangedFile[] => {
      const [old, now] = [original.get(path), current.get(path)];
      if ((old && now && Buffer.compare(old, now) === 0) || !isHandedIn(path, old, now)) return [];
      const [before, after] = [old && latin1(old), now && latin1(now)];
      return [{ path, before, after, lines: diffLines(before ?? '', after ?? '') }];
    });
  new Proposer(parts, parseC).assign(files);
  const moved = (id: string): string | undefined => partOrder(parts).find((part) => part === moves[id]);
  return files.map((file) => ({
    ...file,
    status: file.before === undefined ? 'new' : file.after === undefined ? 'deleted' : 'changed',
    changes: listChanges(file, moved),
  }));
}

/** The file once the patches of those parts are applied. */
function stateAfter({ before, after, lines, changes }: HandedFile, applied: string[]): string | undefined {
  const done = changes.filter(({ part }) => applied.includes(part)).length;
  if (done === 0) return before;
  if (done === changes.length) return after;
  const isThere = ({ kind, part = '' }: OwnedLine): boolean =>
    kind === 'kept' || (kind === 'added') === applied.includes(part);
  return lines
    .filter(isThere)
    .map(({ text }) => text)
    .join('');
}

export interface Patch {
  part?: string;
  name: string;
  bytes: Buffer;
}

/** `patch` cannot turn a file into a folder, or a folder into a file, in one go. */
function obstacles(files: HandedFile[]): HandedFile[] {
  const added = files.filter(({ status }) => status === 'new').map(({ path }) => `${path}/`);
  const isInTheWay = (gone: string): boolean =>
    added.some((path) => path.startsWith(gone) || gone.startsWith(path));
  return files.filter(({ status, path }) => status === 'deleted' && isInTheWay(`${path}/`));
}

/** Each is the difference between two whole trees, so they apply in order however the changes are shared out. */
export function patchesOf(files: HandedFile[], parts: Part[]): Patch[] {
  const order = partOrder(parts);
  const removedFirst = obstacles(files);
  const rest = files.filter((file) => !removedFirst.includes(file));
  const byPart = order.map((part, index) => ({
    part,
    name: part === otherPart ? part : `part-${part}`,
    bytes: formatPatch(
      rest.map((file) => ({
        path: file.path,
        before: stateAfter(file, order.slice(0, index)),
        after: stateAfter(file, order.slice(0, index + 1)),
      })),
    ),
  }));
  return [{ name: 'removals', bytes: formatPatch(removedFirst) }, ...byPart]
    .filter(({ bytes }) => bytes.length > 0)
    .map((patch, index) => ({ ...patch, name: `${String(index + 1).padStart(2, '0')}-${patch.name}.patch` }));
}
