// Questions about #include lines, for the live check and for completion.
import type { Diagnostic } from '../../../toolchain/types';
import { includeNames, isHeaderFor, linkRank, sideOf } from '../index/layout';
import { lookUpGlobal } from '../index/names';
import type { SourceIndex } from '../index/source-index';
import { isAssembly, type SourceFile } from '../syntax/source-file';
import { locate, offsetOfLine } from './locations';

const undeclared =
  /^(?:use of undeclared identifier|implicit declaration of function|call to undeclared function|unknown type name|(?:variable has |field has )?incomplete (?:definition of )?type) '(struct |union )?(\w+)'/;

/** A source in whose company a header can be compiled: most headers need others before them. */
export function findIncluder(index: SourceIndex, header: string): string | undefined {
  const rank = (source: string): number => linkRank(header, source, index.kernelSources);
  return [...index.files.keys()]
    .filter((source) => source.endsWith('.c') && sideOf(source) === sideOf(header))
    .sort((a, b) => rank(b) - rank(a))
    .find((source) => index.closure(source).has(header));
}

/** After the last #include that is sure to be read before `offset`, since OS/161's headers depend on their order. */
export function newIncludeLine(file: SourceFile, offset: number): number {
  const elsewhere = file.branches.filter(({ from, to }) => offset < from || to <= offset);
  const last = file.includes.findLast(
    (include) =>
      include.to < offset && !elsewhere.some(({ from, to }) => from <= include.from && include.from < to),
  );
  return last ? Math.min(locate(file, last.from, 0).line + 1, locate(file, offset, 0).line) : 1;
}

/** It takes the place of the compiler's own guess, which is some other name that is spelt alike. */
export function withIncludeFix(index: SourceIndex, file: SourceFile, diagnostic: Diagnostic): Diagnostic {
  const [, tag, name] = undeclared.exec(diagnostic.message) ?? [];
  if (!name || isAssembly(file.path)) return diagnostic;
  const side = sideOf(file.path);
  const header = lookUpGlobal(index, file.path, name, tag ? 'tag' : 'ordinary').find(({ path }) =>
    isHeaderFor(path, side),
  );
  if (!header || index.closure(file.path).has(header.path)) return diagnostic;
  const line = newIncludeLine(file, offsetOfLine(file, diagnostic.line));
  const text = `#include <${includeNames(header.path, side)[0]}>\n`;
  return { ...diagnostic, fixIts: [{ line, column: 1, endLine: line, endColumn: 1, text }] };
}

/** Moves an error in a header to the line through which that header gets into the file. */
export function atItsInclude(index: SourceIndex, file: SourceFile, error: Diagnostic): Diagnostic {
  const include = file.includes.find((candidate) => {
    const found = index.findInclude(file.path, candidate);
    return found !== undefined && index.closure(found).has(error.file);
  });
  return {
    file: file.path,
    line: include ? locate(file, include.from, 0).line : 1,
    column: 1,
    severity: 'error',
    message: `In ${error.file}:${error.line}: ${error.message}`,
  };
}
