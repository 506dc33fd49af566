// One C or assembly file, reduced to plain data: what it declares and what it includes.
import { readCDeclarations } from './c-declarations';
import type { ParseC } from './c-parser';
import { declare, type Declaration } from './declaration';
import { readBranches, readDirectives, type Branch, type Directive } from './directives';
import { blank, blankSpans, maskSource, type MaskedSource, type Span } from './masking';

/** `from` and `to` span the header's name. */
export interface Include extends Span {
  name: string;
  isQuoted: boolean;
}

export interface SourceFile extends MaskedSource {
  path: string;
  /** With LF line ends. */
  text: string;
  includes: Include[];
  branches: Branch[];
  /** Such as `DECLARRAY(thread, INLINE);`, outside any function. */
  macroCalls: Span[];
  /** In source order. */
  declarations: Declaration[];
}

export const isAssembly = (path: string): boolean => /\.s$/i.test(path);

function readInclude(text: string, { keyword, restFrom, to }: Directive): Include[] {
  const match = keyword === 'include' && /^(["<])([^">\n]+)[">]/.exec(text.slice(restFrom, to));
  if (!match) return [];
  return [
    { name: match[2], isQuoted: match[1] === '"', from: restFrom + 1, to: restFrom + 1 + match[2].length },
  ];
}

function readMacro(path: string, { keyword, rest, restFrom, from }: Directive): Declaration[] {
  const match = keyword === 'define' && /^(\w+)(?:\(([^)]*)\))?/.exec(rest);
  if (!match) return [];
  const span = { from, to: restFrom + rest.length };
  const macro = { ...declare(path, match[1], 'macro', restFrom, span), bodyFrom: restFrom + match[0].length };
  const parameters = Array.from((match[2] ?? '').matchAll(/\w+/g), ({ 0: name, index }) => {
    const at = restFrom + match[1].length + 1 + index;
    const own = { from: at, to: at + name.length };
    return { ...declare(path, name, 'parameter', at, own), scope: { from: at, to: span.to } };
  });
  return [macro, ...parameters];
}

function readAssembly(path: string, code: string): Declaration[] {
  const exported = new Set(Array.from(code.matchAll(/\.globa?l[ \t]+(\w+)/g), (match) => match[1]));
  return Array.from(code.matchAll(/^[ \t]*(?:([A-Za-z_]\w*):|\.macro[ \t]+(\w+))/gm), (match) => {
    const name = match[1] ?? match[2];
    const span = { from: match.index, to: match.index + match[0].length };
    const nameFrom = match.index + match[0].lastIndexOf(name);
    const isExported = exported.has(name);
    const kind = match[2] ? 'macro' : isExported ? 'function' : 'label';
    return { ...declare(path, name, kind, nameFrom, span), isExported };
  });
}

// The grammar cannot know that `__DEAD` or `ARRAYINLINE` is a macro. A name in capitals that stands
// where only a specifier can, before a type or after a prototype, must be one.
const capitals = String.raw`_*[A-Z][A-Z0-9_]*`;
const typeKeyword = 'void|char|short|int|long|unsigned|signed|struct|union|enum|bool|static|extern|inline';
const leadingAnnotation = new RegExp(
  String.raw`(?<![\w])${capitals}(?=\s+(?:(?:${typeKeyword})\b|(?:const\s+)?(?!const\b)\w+[\s*]+\w+\())`,
  'g',
);
const trailingAnnotation =
  /\b(?=[A-Z_]{2})(?<=^\w[^;{}=]{0,400}\)\s{1,40})[A-Z_]+(?:\([\d, ]*\))?(?: [A-Z_]+)?(?=;)/gm;
const attribute = /\b__attribute__\s*\(\((?:[^()]|\([^()]*\)){0,200}\)\)/g;
// What starts at the margin is outside any function.
const topLevelMacroCall = new RegExp(String.raw`^${capitals}\([^;{}\n]*\);?[ \t]*$(?!\s*\{)`, 'gm');

function withoutAnnotations(code: string): string {
  return code
    .replace(topLevelMacroCall, blank)
    .replace(attribute, blank)
    .replace(leadingAnnotation, blank)
    .replace(trailingAnnotation, blank);
}

export function readSourceFile(parse: ParseC, path: string, text: string): SourceFile {
  const masked = maskSource(text);
  const directives = readDirectives(masked.code);
  const branches = readBranches(directives);
  const never = branches.filter(({ opening }) => opening.rest === '0');
  const reachable = blankSpans(masked.code, never);
  const live = directives.filter(({ from, restFrom }) => reachable.slice(from, restFrom).includes('#'));
  // Without directives every arm of an #if is parsed, so switched-off code can be explored too.
  const plain = blankSpans(reachable, live);
  const declarations = isAssembly(path)
    ? readAssembly(path, plain)
    : parse(withoutAnnotations(plain), (root) => readCDeclarations(path, root));
  return {
    ...masked,
    path,
    text,
    branches,
    macroCalls: Array.from(plain.matchAll(topLevelMacroCall), ({ 0: call, index }) => ({
      from: index,
      to: index + call.length,
    })),
    includes: directives.flatMap((directive) => readInclude(text, directive)),
    declarations: [...declarations, ...live.flatMap((directive) => readMacro(path, directive))].sort(
      (a, b) => a.nameFrom - b.nameFrom,
    ),
  };
}
