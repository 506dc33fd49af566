// gcc only warned when a function was called before its declaration and then turned out to be `void` or
// `static`. Clang refuses that, unless it is first given a declaration that leaves the parameters open.
import type { TextLookup } from '../diagnostics/compiler-output';
import { codeOnly } from '../tree/cast-assignments';
import type { Diagnostic } from '../types';

const conflict = /^(?:conflicting types for|static declaration of) '(\w+)'/;

function declarationFor(
  { file, line, column, message, notes }: Diagnostic,
  textOf: TextLookup,
): string | undefined {
  const name = conflict.exec(message)?.[1];
  if (!name || !notes?.some((note) => note.message.includes('previous implicit declaration')))
    return undefined;
  const lines = codeOnly(textOf(file) ?? '')
    .split('\n')
    .slice(0, line);
  const before = [...lines.slice(0, -1), lines.at(-1)?.slice(0, column - 1)].join(' ');
  const type = before
    .slice(Math.max(before.lastIndexOf(';'), before.lastIndexOf('}')) + 1)
    .trim()
    .replace(/\s+/g, ' ');
  return /^(extern |static )?(void|int)$/.test(type) ? `${type} ${name}();\n` : undefined;
}

export function lateDeclarations(
  diagnostics: Diagnostic[],
  textOf: TextLookup,
): { text: string; warnings: Diagnostic[] } | undefined {
  const mendable = diagnostics.flatMap((diagnostic) => {
    const declaration = diagnostic.severity === 'error' && declarationFor(diagnostic, textOf);
    return declaration ? { declaration, diagnostic } : [];
  });
  if (mendable.length === 0) return undefined;
  const warnings = mendable.map(({ diagnostic: { message, notes, file, line, column } }): Diagnostic => {
    const call = notes?.[0] ?? { file, line, column };
    return {
      ...call,
      severity: 'warning',
      flag: '-Wimplicit-function-declaration',
      prominent: true,
      message: `'${conflict.exec(message)?.[1]}' is called before it is declared, so its arguments are not checked. Declare it above this call.`,
      notes: [{ file, line, column, message: 'it is declared here' }],
    };
  });
  return { text: mendable.map(({ declaration }) => declaration).join(''), warnings };
}
