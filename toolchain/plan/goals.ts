// Follows a Makefile from its default goal, to find the folders that it enters and the commands that
// the toolchain has no counterpart for.
import { quote, warningAt, type Place } from '../diagnostics/diagnostic';
import type { Makefile } from '../make/makefile';
import type { Command } from '../make/shell';
import { basename, resolveIn } from '../tree/paths';
import { tools } from './environment';
import { isSourceOrHeader } from './made-files';

export interface Subfolder {
  folder: string;
  place: Place;
}

/** These move files about or report, and change nothing in a program. */
const housekeeping =
  /^(echo|printf|true|false|:|exit|set|test|\[|for|rm|mkdir|cp|mv|ln|touch|chmod|diff|cmp|install|ar|ranlib|size|nm|strip|ctags)$/;

/** The toolchain finds dependencies, installs headers and keeps its cache by itself. */
const doneAnotherWay = /depend|clean|includes|tags|^host|\.h[oa]$/;

function makeCall({ words, folder }: Command): { folder: string; goals: string[] } {
  const goals: string[] = [];
  for (let index = 1; index < words.length; index++) {
    if (words[index].startsWith('-C'))
      folder = resolveIn(folder, words[index].slice(2) || (words[++index] ?? ''));
    else if (!/^-|=/.test(words[index])) goals.push(words[index]);
  }
  return { folder, goals };
}

/** `understood` are the targets whose compiling and linking the plan has taken in. */
export function followGoals({ variables, rules }: Makefile, understood: Set<string>): Subfolder[] {
  const subfolders: Subfolder[] = [];
  const goals = new Set([rules.defaultGoal ?? 'all', 'all']);
  for (const goal of goals) {
    const rule = rules.get(goal);
    if (!rule || isSourceOrHeader(goal) || (doneAnotherWay.test(basename(goal)) && !understood.has(goal)))
      continue;
    for (const prerequisite of rule.prerequisites) goals.add(prerequisite);
    for (const command of rules.commands(rule)) {
      const [program] = command.words;
      const builds = program === tools.compiler || program === tools.linker;
      if (program === tools.make) {
        const call = makeCall(command);
        if (call.folder !== variables.folder) subfolders.push({ folder: call.folder, place: command.place });
        else for (const next of call.goals) goals.add(next);
      } else if (builds ? !understood.has(goal) : program !== tools.host && !housekeeping.test(program)) {
        const hint = builds
          ? 'Name a program with PROG and its sources with SRCS'
          : 'The build runs no commands';
        const message = `The rule for ${quote(basename(goal))} is not understood: ${quote(command.words.join(' '))} is left out. ${hint}.`;
        variables.diagnostics.push(warningAt(command.place, message, 'makefile'));
      }
    }
  }
  return subfolders;
}
