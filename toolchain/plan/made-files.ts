// Sources and headers that a Makefile's own rules make: borrowed files, stubs and randcall's calls.
import { quote, warningAt } from '../diagnostics/diagnostic';
import { missingFile } from '../diagnostics/missing';
import type { Makefile } from '../make/makefile';
import type { Rule } from '../make/rules';
import { basename, installFolder, resolveIn } from '../tree/paths';
import { sourceFile, type SourceFile } from '../tree/snapshot';
import type { MadeFiles } from '../tree/view';
import { randomCalls } from './random-calls';
import { listsCalls, syscallStubs } from './stubs';

function stubsFor({ variables }: Makefile, rule: Rule): SourceFile | undefined {
  const inputs = rule.prerequisites.flatMap((name) => {
    const path = resolveIn(variables.folder, name).replace(
      `${installFolder}/include/kern/`,
      'kern/include/kern/',
    );
    return variables.snapshot.read(path) ?? [];
  });
  const header = inputs.find((file) => file.path.endsWith('.h') && listsCalls(file));
  const template = inputs.find(({ path }) => path.endsWith('.S'));
  return header && template && syscallStubs(template, header, variables.diagnostics);
}

function followRecipe({ variables, rules }: Makefile, rule: Rule, path: string): SourceFile | undefined {
  const { snapshot } = variables;
  const commands = rules.commands(rule).filter(({ words }) => !/^(rm|chmod|true|test|\[)$/.test(words[0]));
  if (commands.length !== 1) return undefined;
  const [{ words, folder, place }] = commands;
  const operands = words.slice(1).filter((word) => !word.startsWith('-'));
  if (/^(ln|cp)$/.test(words[0])) {
    const original = resolveIn(
      folder,
      operands.find((name) => basename(name) === basename(path)) ?? operands[0] ?? '',
    );
    const file = snapshot.read(original);
    if (!file) variables.diagnostics.push(missingFile(snapshot, original, place));
    return file;
  }
  const script = words.findIndex((word) => basename(word) === 'gencalls.sh');
  const table = script < 0 ? undefined : snapshot.read(resolveIn(folder, words[script + 1] ?? ''));
  const text = table && randomCalls(table.text);
  return text ? sourceFile(path, text) : undefined;
}

/** Whether `madeFiles` answers for this target. */
export const isSourceOrHeader = (target: string): boolean => /\.[chsS]$/.test(target);

/** `needed` are the paths that the folder's product is known to be made from. Any header may be too. */
export function madeFiles(makefile: Makefile, needed: Set<string>): MadeFiles {
  const { variables, rules } = makefile;
  const made: MadeFiles = [];
  for (const rule of rules.all().filter(({ target }) => isSourceOrHeader(target))) {
    const path = resolveIn(variables.folder, rule.target);
    const onDisk = variables.snapshot.read(path);
    // Make leaves alone a file that is there and depends on nothing.
    if (onDisk && rule.prerequisites.length === 0) continue;
    const file = stubsFor(makefile, rule) ?? followRecipe(makefile, rule, path);
    if (file) made.push([path, file]);
    else if (rule.recipe.length > 0 && (needed.has(path) || path.endsWith('.h'))) {
      const outcome = onDisk ? 'The file is used as it is now' : 'Make the file by hand';
      const message = `The rule for ${quote(basename(path))} is not understood, and the build runs no commands. ${outcome}.`;
      variables.diagnostics.push(warningAt(rule.recipe[0].place, message, 'makefile'));
    }
  }
  return made;
}
