// The call numbers, read both as the compiler reads them and as the course's stub script does.
import { readDirectives } from '../../language/syntax/directives';
import { maskSource } from '../../language/syntax/masking';
import { evaluateRule } from '../assignment/rule';
import { lineAt, switchedOff } from '../sources';

export interface CallNumber {
  name: string;
  line: number;
  /** The whole line, as written. */
  text: string;
  /** What follows the name, without comments. */
  spelled: string;
  value: number | null;
  /** Why the stub script passes over the line. */
  skipped?: 'outside' | 'comment' | 'shape';
}

export interface CallNumbers {
  defines: CallNumber[];
  /** The line of the closing marker. */
  endLine: number | undefined;
  nextFree: number;
}

function valueOf(spelled: string, known: ReadonlyMap<string, number>): number | null {
  const decimal = spelled.replace(/\b(0x[\da-f]+|\d+)[ul]*\b/gi, (_, digits: string) =>
    String(/^0\d+$/.test(digits) ? parseInt(digits, 8) : Number(digits)),
  );
  try {
    const value = evaluateRule(decimal, known);
    return typeof value === 'number' ? value : null;
  } catch {
    return null;
  }
}

export function readNumbers(text: string): CallNumbers {
  const lines = text.split('\n');
  const [beginLine, endLine] = ['/*CALLBEGIN*/', '/*CALLEND*/'].map(
    (marker) => lines.findIndex((line) => line.startsWith(marker)) + 1 || undefined,
  );
  const directives = readDirectives(maskSource(text).code);
  const never = switchedOff(directives);
  const known = new Map<string, number>();
  const defines = directives.flatMap(({ keyword, rest, from }): CallNumber[] => {
    const [, name, spelled] = (keyword === 'define' && /^SYS_(\w+)\s*([^]*)$/.exec(rest)) || [];
    if (!name || never.some((branch) => branch.from <= from && from < branch.to)) return [];
    const line = lineAt(text, from);
    const written = lines[line - 1];
    const value = valueOf(spelled, known);
    if (value !== null) known.set(`SYS_${name}`, value);
    const define = { name, line, text: written, spelled, value };
    if (!beginLine || line < beginLine || (endLine && line > endLine))
      return [{ ...define, skipped: 'outside' }];
    if (/^#define[ \t]SYS_\S+[ \t]+\S+[ \t]*$/.test(written)) return [define];
    return [{ ...define, skipped: /\/[*/]/.test(written) ? 'comment' : 'shape' }];
  });
  return { defines, endLine, nextFree: Math.max(-1, ...known.values()) + 1 };
}
