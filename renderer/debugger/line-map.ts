import { diffArrays } from 'diff';

const diffTimeoutMs = 100;

const linesOf = (text: string): string[] => text.split('\n').map((line) => line.trim());

/** Says where each line of one text is in another. A line that has gone gives the one that took its place. */
export function lineMap(before: string, after: string): (line: number) => number {
  const changes = diffArrays(linesOf(before), linesOf(after), { timeout: diffTimeoutMs }) ?? [];
  return (line) => {
    let [from, to] = [1, 1];
    for (const [index, { count, added, removed }] of changes.entries()) {
      if (!added && line < from + count) {
        const next = changes.at(index + 1);
        const room = removed ? (next?.added ? next.count - 1 : 0) : count;
        return to + Math.min(line - from, room);
      }
      if (!added) from += count;
      if (!removed) to += count;
    }
    return line;
  };
}
