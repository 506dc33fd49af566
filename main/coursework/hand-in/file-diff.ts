// One file's lines before and after. Text is in latin1, a character for each byte, so any file survives.
import { diffArrays } from 'diff';
import { splitLines } from '../sources';

export interface DiffLine {
  kind: 'kept' | 'removed' | 'added';
  /** With its line end, if it has one. */
  text: string;
}

/** Beyond this many changed lines the exact diff takes too long, and the whole file is replaced. */
const maxEditLength = 3000;

export const latin1 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');

const linesOf = (kind: DiffLine['kind'], texts: string[]): DiffLine[] =>
  texts.map((text) => ({ kind, text }));

export function diffLines(before: string, after: string): DiffLine[] {
  const [old, now] = [splitLines(before), splitLines(after)];
  // Files with no line in common, as when all line ends have changed, are the slowest to compare.
  const known = new Set(old);
  const stretches = now.some((line) => known.has(line)) && diffArrays(old, now, { maxEditLength });
  if (!stretches) return [...linesOf('removed', old), ...linesOf('added', now)];
  return stretches.flatMap(({ added, removed, value }) =>
    linesOf(added ? 'added' : removed ? 'removed' : 'kept', value),
  );
}
