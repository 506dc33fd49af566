import { posix } from 'node:path';
import type { Completion, Completions } from '../../protocol/language';
import { includeNames, isHeaderFor, sideOf } from '../index/layout';
import { accessorBefore, membersAfter, wordStart } from '../index/members';
import { localsAt, namespaceOf, type Namespace, type Place } from '../index/names';
import { followsTagKeyword } from '../index/resolve';
import type { SourceIndex } from '../index/source-index';
import type { Declaration } from '../syntax/declaration';
import { isAssembly } from '../syntax/source-file';
import { summary } from './describe';
import { newIncludeLine } from './includes';
import { fileOf } from './locations';

const keywords = `break case char const continue default do double else enum extern float for goto if int long
  register return short signed sizeof static struct switch typedef union unsigned void volatile while`.split(
  /\s+/,
);

function offer(index: SourceIndex, declaration: Declaration, nearness: number): Completion {
  const { name, kind } = declaration;
  return { name, kind, nearness, detail: summary(fileOf(index, declaration), declaration) };
}

const headersFor = (index: SourceIndex, path: string): string[] =>
  [...index.files.keys()].filter((header) => isHeaderFor(header, sideOf(path)));

function headerNames(index: SourceIndex, path: string, isQuoted: boolean): Completion[] {
  const side = sideOf(path);
  const onPath = headersFor(index, path).map((header) => ({
    name: includeNames(header, side)[0],
    detail: header,
    nearness: 0,
  }));
  const beside = [...index.files.keys()]
    .filter((other) => isQuoted && other.endsWith('.h') && posix.dirname(other) === posix.dirname(path))
    .map((header) => ({ name: posix.basename(header), detail: header, nearness: 1 }));
  return [...beside, ...onPath].map((header) => ({ ...header, kind: 'header' }));
}

/** Include guards are never wanted. */
const isGuard = ({ kind, name, bodyFrom, to }: Declaration): boolean =>
  kind === 'macro' && bodyFrom === to && /_H_*$/.test(name);

function names(index: SourceIndex, place: Place, namespace: Namespace): Completion[] {
  const { path } = place.file;
  const offers = new Map<string, Completion>();
  const add = (declarations: Declaration[], nearness: number, include?: string): void => {
    for (const declaration of declarations) {
      const isBeingTyped = declaration.path === path && declaration.nameFrom === place.offset;
      if (offers.has(declaration.name) || namespaceOf(declaration) !== namespace) continue;
      if (isBeingTyped || isGuard(declaration)) continue;
      offers.set(declaration.name, { ...offer(index, declaration, nearness), include });
    }
  };
  const globalsOf = (other: string): Declaration[] =>
    index.files.get(other)?.declarations.filter(({ scope }) => !scope) ?? [];
  add(localsAt(place), 3);
  const closure = index.closure(path);
  for (const other of closure) add(globalsOf(other), other === path ? 2 : 1);
  const side = sideOf(path);
  for (const header of headersFor(index, path)) {
    if (closure.has(header)) continue;
    // Assembly can name what C declares, but cannot include it.
    const include = isAssembly(path) ? undefined : includeNames(header, side)[0];
    add(globalsOf(header), 0, include);
  }
  return [...offers.values()];
}

export function complete(index: SourceIndex, { file, offset }: Place): Completions | undefined {
  const { text, code, path } = file;
  const header = /^\s*#\s*include\s*(["<])([^">]*)$/.exec(
    text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset),
  );
  if (header) return { from: offset - header[2].length, items: headerNames(index, path, header[1] === '"') };
  const isOpenEnded = (from: number, to: number): boolean =>
    text.startsWith('//', from) || !/(\*\/|["'])$/.test(text.slice(from + 1, to));
  const isInProse = [...file.comments, ...file.literals].some(
    ({ from, to }) => from < offset && (offset < to || (offset === to && isOpenEnded(from, to))),
  );
  const from = wordStart(code, offset);
  // A directive's keyword and a new macro's name are not in any list, and Enter must not replace them.
  const isNew = /^\s*#\s*(define\s+)?$/.test(code.slice(code.lastIndexOf('\n', from - 1) + 1, from));
  if (isInProse || isNew || /^\d/.test(code.slice(from, offset))) return undefined;

  const accessor = accessorBefore(code, from);
  if (isAssembly(path)) {
    return /[$.]/.test(code[from - 1] ?? '')
      ? undefined
      : { from, items: names(index, { file, offset: from }, 'ordinary') };
  }
  if (accessor !== undefined) {
    return {
      from,
      items: membersAfter(index, { file, offset: accessor }).map((member) => offer(index, member, 0)),
    };
  }
  const includeLine = newIncludeLine(file, from);
  if (followsTagKeyword(code, from))
    return { from, includeLine, items: names(index, { file, offset: from }, 'tag') };
  const words = keywords.map((name): Completion => ({ name, kind: 'keyword', detail: '', nearness: 1 }));
  return { from, includeLine, items: [...names(index, { file, offset: from }, 'ordinary'), ...words] };
}
