// The outline of one file, and the search for a symbol in all of them.
import fuzzysort from 'fuzzysort';
import type { OutlineEntry, SymbolEntry } from '../../protocol/language';
import { linkRank } from '../index/layout';
import type { SourceIndex } from '../index/source-index';
import type { Declaration } from '../syntax/declaration';
import type { SourceFile } from '../syntax/source-file';
import { summary } from './describe';
import { fileOf, locate } from './locations';

const maxMatches = 100;

function entry(file: SourceFile, declaration: Declaration): SymbolEntry {
  const { name, kind, nameFrom } = declaration;
  return { name, kind, detail: summary(file, declaration), location: locate(file, nameFrom, name.length) };
}

export function outline(file: SourceFile): OutlineEntry[] {
  const defined = new Set(
    file.declarations.filter(({ isDefinition }) => isDefinition).map(({ name }) => name),
  );
  return file.declarations
    .filter(({ scope, isDefinition, name }) => !scope && (isDefinition || !defined.has(name)))
    .map((declaration) => ({
      ...entry(file, declaration),
      isNested: declaration.kind === 'member' || declaration.kind === 'enumerator',
      lines: { line: locate(file, declaration.from, 0).line, endLine: locate(file, declaration.end, 0).line },
    }));
}

export function searchSymbols(index: SourceIndex, query: string): SymbolEntry[] {
  const hasDefinition = ({ name, path }: Declaration): boolean =>
    index
      .named(name)
      .some((other) => other.isDefinition && linkRank(path, other.path, index.kernelSources) > 0);
  return fuzzysort
    .go(query, index.allNames(), { limit: maxMatches, threshold: 0 })
    .flatMap(({ target }) => index.named(target))
    .filter((declaration) => declaration.isDefinition || !hasDefinition(declaration))
    .slice(0, maxMatches)
    .map((declaration) => entry(fileOf(index, declaration), declaration));
}
