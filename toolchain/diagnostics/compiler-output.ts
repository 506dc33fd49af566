// Reads clang's messages, in the form that the flags of clang/arguments.ts ask for.
import { resolveIn } from '../tree/paths';
import type { Diagnostic, Severity, SourceRange } from '../types';

export type TextLookup = (path: string) => string | undefined;

const messageLine = /^(.+?):(\d+):(\d+):(?:((?:\{[\d:-]+\})+):)? (fatal error|error|warning|note): (.*)$/;
const placelessError = /^(?:<unknown>:0: |\w+: )?(?:fatal )?error: (.*)$/;
const fixItLine = /^fix-it:"(.*)":\{(\d+):(\d+)-(\d+):(\d+)\}:"(.*)"$/;

/** Old gcc let such code work by luck. */
const usuallyABug =
  /^-W((sometimes-)?uninitialized|return-(type|mismatch|stack-address)|implicit-function-declaration)$/;

function unescape(text: string): string {
  const bytes = text.replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
    code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : ({ n: '\n', t: '\t' }[code] ?? code),
  );
  return Buffer.from(bytes, 'latin1').toString();
}

const treePath = (name: string): string => resolveIn('.', name.replaceAll('\\', '/'));

/** Clang counts columns in bytes of UTF-8, and editors in units of UTF-16. */
function columnConverter(textOf: TextLookup): (file: string, line: number, column: number) => number {
  const files = new Map<string, string[]>();
  return (file, line, column) => {
    const lines = files.get(file) ?? textOf(file)?.split('\n') ?? [];
    files.set(file, lines);
    const bytes = Buffer.from(lines[line - 1] ?? '');
    return column - 1 > bytes.length ? column : bytes.toString('utf8', 0, column - 1).length + 1;
  };
}

/** `textOf` gives a file's text, to set columns right. Messages that have no place are put in `source`. */
export function parseCompilerOutput(
  output: string,
  textOf: TextLookup = () => undefined,
  source = '',
): Diagnostic[] {
  const columnIn = columnConverter(textOf);
  const rangeIn = (file: string, [line, column, endLine, endColumn]: number[]): SourceRange => ({
    line,
    column: columnIn(file, line, column),
    endLine,
    endColumn: columnIn(file, endLine, endColumn),
  });
  const diagnostics: Diagnostic[] = [];
  for (const text of output.split(/\r?\n/)) {
    const last = diagnostics.at(-1);
    const fixIt = fixItLine.exec(text);
    const found = fixIt ? null : messageLine.exec(text);
    // A note's fix is only one way out of several, and is often the wrong one.
    if (fixIt && last && !last.notes && treePath(unescape(fixIt[1])) === last.file) {
      (last.fixIts ??= []).push({
        ...rangeIn(last.file, fixIt.slice(2, 6).map(Number)),
        text: unescape(fixIt[6]),
      });
    } else if (found) {
      const inFile = !found[1].startsWith('<');
      const [file, line] = inFile ? [treePath(found[1]), Number(found[2])] : [source, 1];
      const place = { file, line, column: inFile ? columnIn(file, line, Number(found[3])) : 1 };
      const [, message, flags] = /^(.*?)(?: \[(-W[^\]]+)\])?$/.exec(found[6]) ?? [];
      if (found[5] === 'note') {
        if (last && inFile) (last.notes ??= []).push({ ...place, message });
        continue;
      }
      const flag = flags?.split(',').at(-1);
      const severity: Severity = found[5] === 'warning' ? 'warning' : 'error';
      const end = (found[4]?.match(/[\d:-]+/g) ?? [])
        .map((range) => rangeIn(file, range.split(/[:-]/).map(Number)))
        .find(
          (range) =>
            range.line === line &&
            range.column <= place.column &&
            (range.endLine > line || range.endColumn > place.column),
        );
      diagnostics.push({
        ...place,
        ...(end && { endLine: end.endLine, endColumn: end.endColumn }),
        severity,
        message,
        ...(flag && { flag }),
        ...(flag && severity === 'warning' && usuallyABug.test(flag) && { prominent: true }),
      });
    } else {
      const message = placelessError.exec(text)?.[1];
      if (message && !message.startsWith('too many errors'))
        diagnostics.push({ file: source, line: 1, column: 1, severity: 'error', message });
    }
  }
  return diagnostics;
}
