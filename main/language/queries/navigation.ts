// Go to definition and find references.
import type { References, SourceLocation } from '../../protocol/language';
import { sideOf } from '../index/layout';
import type { Place } from '../index/names';
import { resolve, wordAt } from '../index/resolve';
import type { SourceIndex } from '../index/source-index';
import type { Declaration } from '../syntax/declaration';
import type { Include } from '../syntax/source-file';
import { locate, locateDeclaration } from './locations';

export const maxReferences = 5000;

export function includeAt({ file, offset }: Place): Include | undefined {
  return file.includes.find(({ from, to }) => from - 1 <= offset && offset <= to + 1);
}

/** The kernel's `sys_read` for the user's `read`, whose own definition is a generated stub. */
export function handlersOf(index: SourceIndex, declarations: Declaration[]): Declaration[] {
  const [first] = declarations;
  const isStub = first?.kind === 'function' && !first.isDefinition && sideOf(first.path) === 'user';
  return isStub ? handlersNamed(index, first.name) : [];
}

export function handlersNamed(index: SourceIndex, call: string): Declaration[] {
  return [...new Set([`sys_${call}`, `sys_${call.replace(/^_+/, '')}`])]
    .flatMap((name) => index.named(name))
    .filter(({ isDefinition, path }) => isDefinition && sideOf(path) === 'kernel');
}

/** From a use to the definition. From the definition back to its prototype. */
export function findDefinition(index: SourceIndex, place: Place): SourceLocation[] {
  const include = includeAt(place);
  if (include) {
    const header = index.files.get(index.findInclude(place.file.path, include) ?? '');
    return header ? [locate(header, 0, 0)] : [];
  }
  const word = wordAt(place);
  if (!word) return [];
  const all = resolve(index, place.file, word);
  const others = all.filter(({ path, nameFrom }) => path !== place.file.path || nameFrom !== word.from);
  const choices = [others.filter(({ isDefinition }) => isDefinition), others, handlersOf(index, all), all];
  return (choices.find(({ length }) => length > 0) ?? []).map((found) => locateDeclaration(index, found));
}

/** Every place where the same name resolves to one of the same declarations. */
export function findReferences(index: SourceIndex, place: Place): References | undefined {
  const word = wordAt(place);
  const wanted = new Set(word ? resolve(index, place.file, word) : []);
  if (!word || wanted.size === 0) return undefined;
  const { name } = word;
  const isLocal = [...wanted].every(({ scope }) => scope);
  const files = isLocal ? [place.file] : [...index.files.values()].filter(({ code }) => code.includes(name));
  const locations: SourceLocation[] = [];
  for (const file of files.sort((a, b) => a.path.localeCompare(b.path))) {
    for (const { index: from } of file.code.matchAll(new RegExp(`\\b${name}\\b`, 'g'))) {
      if (includeAt({ file, offset: from })) continue;
      const found = resolve(index, file, { name, from, to: from + name.length });
      if (!found.some((declaration) => wanted.has(declaration))) continue;
      if (locations.length === maxReferences) return { name, locations, isComplete: false };
      locations.push(locate(file, from, name.length));
    }
  }
  return { name, locations, isComplete: true };
}
