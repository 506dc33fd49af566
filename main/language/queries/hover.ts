import type { Hover } from '../../protocol/language';
import type { Place } from '../index/names';
import { resolve, wordAt } from '../index/resolve';
import type { SourceIndex } from '../index/source-index';
import { referenceFor } from '../reference/entries';
import { isAssembly } from '../syntax/source-file';
import { commentFor, declarationText } from './describe';
import { fileOf, locateDeclaration } from './locations';
import { findDefinition, handlersOf, includeAt } from './navigation';

export function describePlace(index: SourceIndex, place: Place): Hover | undefined {
  const include = includeAt(place);
  if (include) {
    const [location] = findDefinition(index, place);
    return location && { from: include.from, to: include.to, comments: [], location };
  }
  const word = wordAt(place);
  if (!word) return undefined;
  const { from, to } = word;
  const all = resolve(index, place.file, word);
  // A prototype in C says more than a label in assembly.
  const shown = all.find(({ path }) => !isAssembly(path)) ?? all[0];
  // A local called `link`, or a program's own `read`, is no system call.
  const isOwn = shown && shown.kind !== 'macro' && !shown.isExported;
  const reference = isOwn ? undefined : referenceFor(word.name);
  if (!shown) return reference && { from, to, comments: [], reference };
  const [handler] = handlersOf(index, all);
  const related = all
    .filter((other) => other === shown || !other.isDefinition || !shown.isDefinition)
    .reverse();
  return {
    from,
    to,
    declaration: declarationText(fileOf(index, shown), shown),
    owner: shown.owner,
    comments: [...new Set(related.flatMap((other) => commentFor(fileOf(index, other), other) ?? []))].slice(
      0,
      2,
    ),
    location: locateDeclaration(index, all[0]),
    handler: handler && locateDeclaration(index, handler),
    reference,
  };
}
