// Which arms of its #ifs a file leaves out. The preprocessor itself is asked: each arm defines a marker.
import type { LineRange } from '../protocol/language';
import { readBranches, readDirectives, type Branch } from './syntax/directives';
import { maskSource } from './syntax/masking';

const marker = '__ide161_reached_';

export interface MarkedSource {
  text: string;
  /** Takes the macros that the preprocessor lists for `text`. */
  inactiveRanges(macros: string): LineRange[];
}

function isIncludeGuard(text: string, { opening, from }: Branch): boolean {
  return (
    opening.keyword === 'ifndef' &&
    /_H_*$/.test(opening.rest) &&
    text.startsWith(`#define ${opening.rest}`, from)
  );
}

/** Undefined when there is no #if to ask about. */
export function markBranches(text: string): MarkedSource | undefined {
  const branches = readBranches(readDirectives(maskSource(text).code)).filter(({ from, to }) => from < to);
  if (branches.length === 0 || (branches.length === 1 && isIncludeGuard(text, branches[0]))) return undefined;
  const byEnd = branches.toSorted((a, b) => a.to - b.to);
  const pieces = byEnd.map(
    ({ to }, at) => `${text.slice(byEnd[at - 1]?.to ?? 0, to)}#define ${marker}${to}\n`,
  );
  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length;
  return {
    text: `#define ${marker}0\n${pieces.join('')}${text.slice(byEnd[byEnd.length - 1].to)}`,
    inactiveRanges(macros) {
      const reached = new Set(
        Array.from(macros.matchAll(new RegExp(`${marker}(\\d+)`, 'g')), (match) => Number(match[1])),
      );
      if (!reached.has(0)) return [];
      const ranges: LineRange[] = [];
      let covered = 0;
      for (const { from, to } of branches) {
        if (reached.has(to) || to <= covered) continue;
        ranges.push({ line: lineAt(from), endLine: lineAt(to - 1) });
        covered = to;
      }
      return ranges;
    },
  };
}
