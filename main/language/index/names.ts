// What a plain name means at a place, by C's rules: scope, then includes, then linking.
import { isTag, type Declaration } from '../syntax/declaration';
import type { SourceFile } from '../syntax/source-file';
import { withoutSwitchedOff } from './conditions';
import { isHeaderFor, linkRank, sideOf } from './layout';
import type { SourceIndex } from './source-index';

export interface Place {
  file: SourceFile;
  offset: number;
}

/** C keeps these apart, so `struct thread *thread` is two names. */
export type Namespace = 'ordinary' | 'tag' | 'member';

export const namespaceOf = (declaration: Declaration): Namespace =>
  isTag(declaration) ? 'tag' : declaration.kind === 'member' ? 'member' : 'ordinary';

/** Innermost first. */
export function localsAt({ file, offset }: Place): Declaration[] {
  return file.declarations
    .filter(({ scope }) => scope && scope.from <= offset && offset <= scope.to)
    .reverse();
}

function best<T>(items: T[], rank: (item: T) => number): T[] {
  const top = Math.max(1, ...items.map(rank));
  return items.filter((item) => rank(item) === top);
}

/**
 * The declarations of a name that is not local, definitions first.
 * There are several definitions only when `#if` or the config chooses among them.
 */
export function lookUpGlobal(
  index: SourceIndex,
  path: string,
  name: string,
  namespace: Namespace,
): Declaration[] {
  const side = sideOf(path);
  const named = index.named(name).filter((declaration) => namespaceOf(declaration) === namespace);
  const all = withoutSwitchedOff(index, named, side);
  const closure = index.closure(path);
  const included = all.filter((declaration) => closure.has(declaration.path));
  const isLinkable = (declaration: Declaration): boolean =>
    declaration.isExported && declaration.isDefinition;
  const inHeaders = (): Declaration[] => all.filter((other) => isHeaderFor(other.path, side));

  // Headers lean on what was included before them, and students forget an #include.
  const seen = included.length > 0 ? included : inHeaders();
  const isPrivate = seen.some((declaration) => !declaration.isExported && declaration.kind !== 'macro');
  const defined = seen.filter(({ isDefinition }) => isDefinition);
  const promised = seen.filter(({ isDefinition }) => !isDefinition);
  if (isPrivate || defined.length > 0) return [...defined, ...promised];

  // What remains is defined in another source: a function, a variable, or a struct that is kept opaque.
  const elsewhere = namespace === 'ordinary' ? all.filter(isLinkable) : all;
  // A program that includes another's header borrows the sources beside it.
  const users =
    side === 'user'
      ? [path, ...promised.map((other) => other.path).filter((header) => sideOf(header) === side)]
      : [path];
  const linked = best(elsewhere, (other) =>
    Math.max(...users.map((user) => linkRank(user, other.path, index.kernelSources))),
  );
  return [...linked, ...promised];
}

export function lookUp(index: SourceIndex, place: Place, name: string, namespace: Namespace): Declaration[] {
  const candidates = localsAt(place).filter(
    (local) => local.name === name && namespaceOf(local) === namespace,
  );
  const isJump = /\bgoto\s+\w*$/.test(place.file.code.slice(Math.max(0, place.offset - 80), place.offset));
  const local = candidates.find(({ kind }) => (kind === 'label') === isJump);
  if (local?.isDefinition) return [local];
  return [...lookUpGlobal(index, place.file.path, name, namespace), ...(local ? [local] : [])];
}
