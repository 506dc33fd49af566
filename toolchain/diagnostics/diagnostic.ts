import type { Diagnostic } from '../types';

export interface Place {
  file: string;
  line: number;
}

export function errorAt({ file, line }: Place, message: string, flag?: string): Diagnostic {
  return { file, line, column: 1, severity: 'error', message, ...(flag && { flag }) };
}

export function warningAt(place: Place, message: string, flag?: string): Diagnostic {
  return { ...errorAt(place, message, flag), severity: 'warning' };
}

export function hasErrors(diagnostics: Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** Ends the reading of a build file. Its reader turns this into a diagnostic. */
export class BuildFileError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(place: Place, message: string, flag?: string) {
    super(message);
    this.diagnostic = errorAt(place, message, flag);
  }
}

/** Runs `read`, and adds the error that stopped it, if any, to `diagnostics`. */
export function reportingTo<T>(diagnostics: Diagnostic[], read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof BuildFileError)) throw error;
    diagnostics.push(error.diagnostic);
    return undefined;
  }
}

function rank({ severity, prominent }: Diagnostic): number {
  return severity === 'error' ? 0 : prominent ? 1 : severity === 'warning' ? 2 : 3;
}

/** The worst first. What many files say about one header is kept once. */
export function inOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  const unique = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const key = [diagnostic.file, diagnostic.line, diagnostic.column, diagnostic.message].join('\n');
    if (!unique.has(key)) unique.set(key, diagnostic);
  }
  return [...unique.values()].sort((a, b) => rank(a) - rank(b));
}

/** Quotes a user's text in a message, cut short if need be. */
export function quote(text: string): string {
  return `"${text.length > 80 ? `${text.slice(0, 77)}...` : text}"`;
}
