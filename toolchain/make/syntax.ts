// Splits Makefile text into lines, and lines into parts, without expanding anything.
import type { Place } from '../diagnostics/diagnostic';
import type { SourceFile } from '../tree/snapshot';

export interface Line {
  /** Continuation lines are joined. Comments are still in. */
  text: string;
  place: Place;
}

const splitFiles = new WeakMap<SourceFile, Line[]>();

export function linesOf(file: SourceFile): Line[] {
  const known = splitFiles.get(file);
  if (known) return known;
  const lines: Line[] = [];
  let continued: Line | undefined;
  for (const [index, raw] of file.text.split('\n').entries()) {
    const trimmed = raw.trimEnd();
    const continues = trimmed.endsWith('\\') && !trimmed.endsWith('\\\\');
    const text = continues ? trimmed.slice(0, -1).trimEnd() : trimmed;
    const line = continued ?? { text: '', place: { file: file.path, line: index + 1 } };
    line.text += continued ? ` ${text.trimStart()}` : text;
    if (!continued) lines.push(line);
    continued = continues ? line : undefined;
  }
  const meaningful = lines.filter(({ text }) => !/^\s*(#|$)/.test(text));
  splitFiles.set(file, meaningful);
  return meaningful;
}

export function withoutComment(text: string): string {
  if (!text.includes('#')) return text.trim();
  return text
    .replace(/(?<![\\[])#.*/s, '')
    .replaceAll('\\#', '#')
    .trim();
}

/** The index of the bracket that closes the one at `open`, or -1. */
export function closingBracket(text: string, open: number): number {
  const [opener, closer] = text[open] === '(' ? '()' : '{}';
  for (let index = open, depth = 0; index < text.length; index++) {
    if (text[index] === '\\') index++;
    else if (text[index] === opener) depth++;
    else if (text[index] === closer && --depth === 0) return index;
  }
  return -1;
}

/** The index of the first of `characters` outside any brackets, or -1. */
export function findOutside(text: string, characters: string, from = 0): number {
  for (let index = from; index < text.length; index++) {
    const character = text[index];
    if (characters.includes(character)) return index;
    if (character === '\\') index++;
    else if (character === '(' || character === '{') {
      index = closingBracket(text, index);
      if (index < 0) break;
    }
  }
  return -1;
}

export function splitArguments(text: string, most = Infinity): string[] {
  const parts: string[] = [];
  let start = 0;
  for (
    let comma;
    parts.length < most - 1 && (comma = findOutside(text, ',', start)) >= 0;
    start = comma + 1
  ) {
    parts.push(text.slice(start, comma));
  }
  return [...parts, text.slice(start)];
}

export interface Assignment {
  name: string;
  operator: '=' | ':=' | '+=' | '?=' | '!=';
  value: string;
}

export function parseAssignment(text: string): Assignment | undefined {
  const index = findOutside(text, ':=');
  const sign = index < 0 ? undefined : /^:{0,2}=/.exec(text.slice(index, index + 3))?.[0];
  if (!sign) return undefined;
  const value = text.slice(index + sign.length).trim();
  const prefixed = (['+=', '?=', '!='] as const).find((operator) => text.startsWith(operator, index - 1));
  const name = text
    .slice(0, prefixed ? index - 1 : index)
    .replace(/^\s*((export|override)\s+)+(?=\S)/, '')
    .trim();
  if (!name || findOutside(name, ' \t') >= 0) return undefined;
  return { name, operator: prefixed ?? (sign === '=' ? '=' : ':='), value };
}
