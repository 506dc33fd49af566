import type { Diagnosis, StackListing } from '../protocol/diagnose';

const maxNameWidth = 28;

function listingLines({ title, rows, focus }: StackListing): string[] {
  const width = Math.min(
    Math.max(...rows.map((row) => (row.kind === 'frame' ? row.name.length : 0))),
    maxNameWidth,
  );
  const lines = rows.map((row, index) =>
    row.kind === 'note'
      ? `  -- ${row.text} --`
      : `${index === focus ? '>' : ' '} ${row.name.padEnd(width)}  ${row.location}`,
  );
  return title === undefined ? lines : [title, ...lines];
}

/** For a terminal or a report. */
export function formatDiagnosis({ severity, summary, culprit, notes, stacks }: Diagnosis): string {
  const details = [
    culprit ? `${culprit.file}:${culprit.line}: ${culprit.code}` : [],
    notes,
    // A warning may be one of many, and its line says enough.
    severity === 'warning' && culprit && !stacks.at(0)?.title ? [] : stacks.flatMap(listingLines),
  ].flat();
  return [summary, ...details.map((line) => `  ${line}`)]
    .map((line) => line.replace(/\p{Cc}/gu, ' '))
    .join('\n');
}
