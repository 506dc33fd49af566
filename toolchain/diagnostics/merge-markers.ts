import type { Snapshot, SourceFile } from '../tree/snapshot';
import type { Diagnostic } from '../types';
import { errorAt } from './diagnostic';

export const mergeMarkerFlag = 'merge-marker';
export const mergeMarkerMessage =
  'This is a merge marker: a merge was left unfinished. Keep the right lines, and delete the <<<<<<<, ======= and >>>>>>> lines.';

export const isMergeMarker = (line: string): boolean => /^(<{7}|>{7})( |$)|^={7}$/.test(line);

/** One error for each conflict, or for what is left of one. */
export function mergeMarkersIn({ path, text }: SourceFile): Diagnostic[] {
  const marker = /^<{7}( |$)/m.test(text) ? '<' : /^>{7}( |$)/m.test(text) ? '>' : undefined;
  if (!marker) return [];
  return text
    .split('\n')
    .flatMap((line, index) =>
      line[0] === marker && isMergeMarker(line)
        ? errorAt({ file: path, line: index + 1 }, mergeMarkerMessage, mergeMarkerFlag)
        : [],
    );
}

/** The first conflict stops a build, so the rest are looked for here and can all be mended at once. */
export function mergeMarkersInTree(snapshot: Snapshot): Diagnostic[] {
  return snapshot
    .filesUnder('.')
    .filter((path) => /(\.([chS]|mk|kern|arch)|Makefile)$/.test(path))
    .filter((path) => !/^(kern\/compile|build)\/|\bdependh?\.mk$/.test(path))
    .flatMap((path) => snapshot.read(path) ?? [])
    .flatMap(mergeMarkersIn);
}
