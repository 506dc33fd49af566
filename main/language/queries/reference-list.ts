// The reference as a list. Numbers differ between releases, so they are read from the tree.
import type { ListedEntry, ReferenceEntry } from '../../protocol/language';
import { isHeaderFor } from '../index/layout';
import type { SourceIndex } from '../index/source-index';
import { referenceEntries } from '../reference/entries';
import { fileOf, locateDeclaration } from './locations';
import { handlersNamed } from './navigation';

function numberOf(index: SourceIndex, { kind, name }: ReferenceEntry): ListedEntry['number'] {
  const macro = index
    .named(kind === 'call' ? `SYS_${name}` : name)
    .find(({ path }) => isHeaderFor(path, 'user'));
  const body = macro?.bodyFrom && fileOf(index, macro).code.slice(macro.bodyFrom, macro.to).trim();
  return body && /^\d+$/.test(body)
    ? { value: Number(body), location: locateDeclaration(index, macro) }
    : undefined;
}

export function listReference(index: SourceIndex): ListedEntry[] {
  return referenceEntries.map((entry) => {
    const [handler] = entry.kind === 'call' ? handlersNamed(index, entry.name) : [];
    return {
      ...entry,
      number: numberOf(index, entry),
      handler: handler && locateDeclaration(index, handler),
    };
  });
}
