// Adds the cause and the fix to errors that come of how a tree was kept, or of the gcc that it was written for.
import type { Unit } from '../plan/types';
import { resolveIn } from '../tree/paths';
import type { View } from '../tree/view';
import type { Diagnostic } from '../types';
import { mergeMarkersIn } from './merge-markers';

const knownCauses: [message: RegExp, line: RegExp, advice: string][] = [
  [
    /^assignment to cast is illegal/,
    /./,
    'Only gcc before 4.0 took this. Cast the right side instead: x = (T)y for (T)x = y, and p = (void *)((char *)p + 1) for ((char *)p)++.',
  ],
  [
    /^expected /,
    /__FUNCTION__\s*"|"\s*__FUNCTION__/,
    'Only gcc before 3.4 joined __FUNCTION__ to a string. Print it with %s.',
  ],
  [
    /^expected (expression|string)|^missing terminating/,
    /^[^"]*("[^"]*"[^"]*)*"[^"]*$/,
    'A string cannot run past the end of its line, though gcc before 3.3 let it. End each line with \\n" and begin the next with ".',
  ],
  [
    /^static declaration of .* follows non-static/,
    /./,
    'Only gcc before 4.0 took this. Make both declarations static, or neither.',
  ],
  [
    /^array has incomplete element type/,
    /./,
    'Only gcc before 4.0 took this. Define the type first, or use a pointer.',
  ],
  [
    /^(unexpected )?character <U\+20(1[89CD]|1[34])>/,
    /./,
    'This quote or dash came from a word processor. Type it again.',
  ],
  [/^pasting formed/, /./, 'Only gcc before 3.3 let this pass. Take that ## out of the macro.'],
  [
    /^function definition is not allowed here/,
    /./,
    'Look for a missing } above. If the function is meant to be inside another, which only gcc takes, move it out.',
  ],
];

function explainInclude(diagnostic: Diagnostic, name: string, view: View, unit: Unit): Diagnostic {
  for (const folder of view.searchOrder(diagnostic.file, true, unit.settings)) {
    const path = view.realPath(resolveIn(folder, name));
    const lowerPath = view.realPath(resolveIn(folder, name.toLowerCase()));
    const spelling = view.snapshot.spelling(path) ?? view.snapshot.spelling(lowerPath);
    if (!spelling || spelling === path) continue;
    const { line, column } = diagnostic;
    const right = [spelling.slice(-name.length), name.toLowerCase()].find((text) =>
      view.read(resolveIn(folder, text)),
    );
    const range = { line, column: column + 1, endLine: line, endColumn: column + 1 + name.length };
    const message = `'${name}' is spelled ${spelling} on disk. Letter case matters: write it that way.`;
    return {
      ...diagnostic,
      message,
      flag: 'letter-case',
      ...(right && { fixIts: [{ ...range, text: right }] }),
    };
  }
  const option = /^opt-(\w+)\.h$/.exec(name)?.[1];
  const advice = option
    ? `Add "defoption ${option}" to kern/conf/conf.kern`
    : name.includes('\\') && 'Write / in place of \\';
  return advice ? { ...diagnostic, message: `${diagnostic.message}. ${advice}.` } : diagnostic;
}

/** `diagnostics` are those of one failed compile. */
export function explain(diagnostics: Diagnostic[], view: View, unit: Unit): Diagnostic[] {
  const files = view.closure([unit.source], unit.settings).flatMap((path) => view.read(path) ?? []);
  const markers = files.flatMap(mergeMarkersIn);
  // What else the compiler says mostly follows from them.
  if (markers.length > 0) return markers;
  return diagnostics.map((diagnostic) => {
    if (diagnostic.severity !== 'error') return diagnostic;
    const include = /^'(.+)' file not found/.exec(diagnostic.message)?.[1];
    if (include) return explainInclude(diagnostic, include, view, unit);
    const text = (view.read(diagnostic.file)?.text.split('\n')[diagnostic.line - 1] ?? '')
      .slice(0, 500)
      .replace(/\\./g, '');
    const advice = knownCauses.find(
      ([message, line]) => message.test(diagnostic.message) && line.test(text),
    )?.[2];
    return advice ? { ...diagnostic, message: `${diagnostic.message}. ${advice}` } : diagnostic;
  });
}
