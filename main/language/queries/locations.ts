import type { SourceLocation } from '../../protocol/language';
import type { SourceIndex } from '../index/source-index';
import type { Declaration } from '../syntax/declaration';
import type { SourceFile } from '../syntax/source-file';

const previewLength = 200;
const lineStarts = new WeakMap<SourceFile, number[]>();

function startsOf(file: SourceFile): number[] {
  let starts = lineStarts.get(file);
  if (!starts) {
    starts = [0, ...Array.from(file.text.matchAll(/\n/g), ({ index }) => index + 1)];
    lineStarts.set(file, starts);
  }
  return starts;
}

export const offsetOfLine = (file: SourceFile, line: number): number =>
  startsOf(file)[line - 1] ?? file.text.length;

export function locate(file: SourceFile, offset: number, length: number): SourceLocation {
  const starts = startsOf(file);
  const line = starts.findLastIndex((start) => start <= offset) + 1;
  const start = starts[line - 1];
  const preview = file.text.slice(start, Math.min((starts[line] ?? Infinity) - 1, start + previewLength));
  return { path: file.path, line, column: offset - start + 1, length, preview };
}

export function fileOf(index: SourceIndex, { path }: Declaration): SourceFile {
  const file = index.files.get(path);
  if (!file) throw new Error(`The index has a declaration from ${path}, but not that file`);
  return file;
}

export function locateDeclaration(index: SourceIndex, declaration: Declaration): SourceLocation {
  return locate(fileOf(index, declaration), declaration.nameFrom, declaration.name.length);
}
