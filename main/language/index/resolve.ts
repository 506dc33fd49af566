// From a place in a file to the declarations that the name there stands for.
import type { Declaration } from '../syntax/declaration';
import type { Span } from '../syntax/masking';
import { isAssembly } from '../syntax/source-file';
import { accessorBefore, isWordCharacter, membersAfter, skipSpaceBack, wordStart } from './members';
import { lookUp, lookUpGlobal, namespaceOf, type Place } from './names';
import type { SourceIndex } from './source-index';

export interface Word extends Span {
  name: string;
}

export function wordAt({ file: { code }, offset }: Place): Word | undefined {
  const from = wordStart(code, offset);
  let to = offset;
  while (isWordCharacter(code[to])) to++;
  const name = code.slice(from, to);
  return /^[A-Za-z_]/.test(name) ? { name, from, to } : undefined;
}

export function followsTagKeyword(code: string, offset: number): boolean {
  const end = skipSpaceBack(code, offset);
  return /^(struct|union|enum)$/.test(code.slice(wordStart(code, end), end));
}

/** Definitions first. */
export function resolve(index: SourceIndex, file: Place['file'], { name, from }: Word): Declaration[] {
  const { code, path } = file;
  const own = file.declarations.find(
    (declaration) => declaration.nameFrom === from && declaration.name === name,
  );
  if (own && (own.kind === 'member' || (own.scope && own.isDefinition))) return [own];
  const place = { file, offset: from };
  if (own) return lookUp(index, place, name, namespaceOf(own));
  if (isAssembly(path))
    return /[$.]/.test(code[from - 1] ?? '') ? [] : lookUp(index, place, name, 'ordinary');

  const accessor = accessorBefore(code, from);
  if (accessor === undefined)
    return lookUp(index, place, name, followsTagKeyword(code, from) ? 'tag' : 'ordinary');
  const members = membersAfter(index, { file, offset: accessor });
  if (members.length > 0) return members.filter((member) => member.name === name);
  // The type is not known, as with a macro's parameter. Any member of that name may be meant.
  return lookUpGlobal(index, path, name, 'member');
}
