// A build in words, for the Build panel and the command line.
import type { BuildResult, Diagnostic, DiagnosticNote } from '../../toolchain';

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

function place({ file, line, column }: DiagnosticNote): string {
  const parts = [file, line, line && column].filter(Boolean);
  return parts.length > 0 ? `${parts.join(':')}: ` : '';
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  return [
    `${place(diagnostic)}${diagnostic.severity}: ${diagnostic.message}`,
    ...(diagnostic.notes ?? []).map((note) => `  ${place(note)}note: ${note.message}`),
  ].join('\n');
}

export function formatOutcome(result: BuildResult, seconds: number): string {
  const having = (severity: string): number =>
    result.diagnostics.filter((d) => d.severity === severity).length;
  const facts = [`${count(result.compiled, 'file')} compiled`];
  if (having('error') > 0) facts.push(count(having('error'), 'error'));
  if (having('warning') > 0) facts.push(count(having('warning'), 'warning'));
  const verdict = result.ok
    ? `Built ${result.config} #${result.buildVersion}`
    : `Building ${result.config} failed`;
  const failed = result.failedPrograms.length > 0 ? ` Not built: ${result.failedPrograms.join(', ')}.` : '';
  return `${verdict} in ${seconds.toFixed(1)} s: ${facts.join(', ')}.${failed}`;
}
