// What a macro call outside any function declares, such as `threadarray_get` from `DECLARRAY(thread, INLINE)`.
import { declarationText } from '../queries/describe';
import type { ParseC } from '../syntax/c-parser';
import type { Declaration } from '../syntax/declaration';
import { readSourceFile, type SourceFile } from '../syntax/source-file';
import { lookUpGlobal } from './names';
import type { SourceIndex } from './source-index';

const maxCalls = 100;
const maxDepth = 8;
const maxExpansionLength = 8192;

const splitList = (list: string): string[] => list.split(',').map((item) => item.trim());

/** One step, for text that is a single call with plain arguments. */
function expandOnce(index: SourceIndex, path: string, text: string): string | undefined {
  const call = /^(\w+)\(([^()]*)\);?$/.exec(text.trim());
  const macro = call && lookUpGlobal(index, path, call[1], 'ordinary').find(({ bodyFrom }) => bodyFrom);
  const code = macro && index.files.get(macro.path)?.code;
  const head = code && /\((.*)\)/.exec(code.slice(macro.nameFrom, macro.bodyFrom));
  if (!head || macro.to - macro.from > maxExpansionLength) return undefined;
  const values = splitList(call[2]);
  const valueOf = new Map(splitList(head[1]).map((parameter, at) => [parameter, values[at] ?? '']));
  const expansion = code
    .slice(macro.bodyFrom, macro.to)
    .replace(/[\s\\]+/g, ' ')
    .replace(/\w+/g, (word) => valueOf.get(word) ?? word)
    .replace(/ ?## ?/g, '');
  return expansion.length > maxExpansionLength ? undefined : expansion;
}

export function declaredByMacroCalls(index: SourceIndex, parse: ParseC, file: SourceFile): Declaration[] {
  return file.macroCalls.slice(0, maxCalls).flatMap(({ from, to }) => {
    let text = file.code.slice(from, to);
    for (let depth = 0; depth < maxDepth; depth++) text = expandOnce(index, file.path, text) ?? text;
    const expanded = readSourceFile(parse, file.path, `${text};`);
    return expanded.declarations
      .filter(({ scope, kind }) => !scope && kind !== 'member' && kind !== 'macro')
      .map((declaration) => ({
        ...declaration,
        ...{ from, nameFrom: from, to, end: to, members: undefined },
        type: declaration.type && 'members' in declaration.type ? undefined : declaration.type,
        expansion: declarationText(expanded, declaration),
      }));
  });
}
