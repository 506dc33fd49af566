// Errors that gcc only warned of, and that clang lets pass when it is run again with a little help.
import type { TextLookup } from '../diagnostics/compiler-output';
import { codeOnly } from '../tree/cast-assignments';
import type { Diagnostic } from '../types';

const conflict = /^(?:conflicting types for|static declaration of) '(\w+)'/;

/** For a function that is called before it turns out to be `void` or `static`. It leaves the parameters open. */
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

const oddMain = /parameters? (of|\(\d+\) for) 'main'/;

export interface SecondChance {
  /** To be read before the source. */
  declarations: string;
  flags: string[];
  /** What the errors become. */
  warnings: Diagnostic[];
}

function earlyCallWarning({ message, notes, file, line, column }: Diagnostic): Diagnostic {
  return {
    ...(notes?.[0] ?? { file, line, column }),
    severity: 'warning',
    flag: '-Wimplicit-function-declaration',
    prominent: true,
    message: `'${conflict.exec(message)?.[1]}' is called before it is declared, so its arguments are not checked. Declare it above this call.`,
    notes: [{ file, line, column, message: 'it is declared here' }],
  };
}

export function secondChance(diagnostics: Diagnostic[], textOf: TextLookup): SecondChance | undefined {
  const chance: SecondChance = { declarations: '', flags: [], warnings: [] };
  for (const error of diagnostics.filter(({ severity }) => severity === 'error')) {
    const declaration = declarationFor(error, textOf);
    if (declaration) {
      chance.declarations += declaration;
      chance.warnings.push(earlyCallWarning(error));
    } else if (oddMain.test(error.message)) {
      chance.flags.push('-ffreestanding');
      chance.warnings.push({ ...error, severity: 'warning' });
    }
  }
  return chance.warnings.length > 0 ? chance : undefined;
}
