// gcc before 4.0 took `(T)x = y`. A statement of that form is rewritten where the meaning is certain.
import type { Diagnostic } from '../types';
import type { SourceFile } from './snapshot';

/** Puts spaces in place of comments, strings and preprocessor lines. */
export function codeOnly(text: string): string {
  const other =
    /\/\*[^]*?(?:\*\/|$)|\/\/.*|"(?:[^"\\\n]|\\[^]){0,4000}"|'(?:[^'\\\n]|\\.){1,4}'|(?<=^|\n)[ \t]*#.*(?:(?<=\\)\n.*)*/g;
  return text.replace(other, (found) => found.replace(/[^\n]/g, ' '));
}

const cast = String.raw`\([ \t]*[A-Za-z_][\w \t*]{0,80}\)`;
const place = String.raw`[ \t]*\*{0,3}[A-Za-z_]\w*(?:(?:\.|->)\w+|\[[^[\]\n]{0,80}\]){0,8}`;
const assignment = new RegExp(String.raw`(${cast})(${place})(?=[ \t]*([-+|&]?=)(?!=))`, 'g');
/** A cast to one of these may cut the value short. */
const notWordSized = /^[^*]*(char|short|float|double|long\s+long|bool|off_t|int(8|16|64)_t)[^*]*$/;

interface CastAssignment {
  index: number;
  cast: string;
  target: string;
  operator: string;
}

function find({ path, text }: SourceFile): CastAssignment[] {
  const inStatement = (code: string): CastAssignment[] =>
    [...code.matchAll(assignment)]
      .filter(({ index }) =>
        /([;{})]|\belse|\bdo|\bfor\s*\(|:)\s*$/.test(
          code
            .slice(Math.max(0, index - 2000), index)
            .trimEnd()
            .slice(-12),
        ),
      )
      .map(({ index, 1: type, 2: target, 3: operator }) => ({ index, cast: type, target, operator }))
      .filter((found) => !notWordSized.test(found.cast));
  return !path.endsWith('.c') || text.search(assignment) < 0 ? [] : inStatement(codeOnly(text));
}

export function mendCastAssignments(file: SourceFile): string {
  return find(file).reduceRight((mended, { index, cast: type, target, operator }) => {
    const sameSize = `sizeof(char[sizeof(${target}) == sizeof${type} ? 1 : -1])`;
    const replacement =
      operator === '='
        ? ' '.repeat(type.length) + target
        : `*${type.slice(0, -1)} *)(&${target} + 0 * ${sameSize})`;
    return mended.slice(0, index) + replacement + mended.slice(index + type.length + target.length);
  }, file.text);
}

export function castAssignmentWarnings(file: SourceFile): Diagnostic[] {
  const { path, text } = file;
  return find(file).map(({ index, cast: type, operator }) => {
    const before = text.slice(0, index).split('\n');
    const [line, column] = [before.length, before[before.length - 1].length + 1];
    const range = { line, column, endLine: line, endColumn: column + type.length };
    const fix =
      operator === '=' ? 'Remove the cast' : 'Write it as a plain assignment, with the cast on the right';
    return {
      file: path,
      ...range,
      severity: 'warning',
      flag: 'cast-assignment',
      message: `Only gcc before 4.0 takes an assignment to a cast. It was built as that gcc meant it. ${fix}.`,
      ...(operator === '=' && { fixIts: [{ ...range, text: '' }] }),
    };
  });
}
