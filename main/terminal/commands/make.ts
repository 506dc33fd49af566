// `make` and `bmake`. In an OS/161 tree, the folder says what to build and our toolchain builds it.
import { relative, resolve } from 'node:path';
import type { BuildOptions } from '../../../toolchain';
import { buildAndReport } from '../../cli/build-project';
import { exitCodes } from '../../cli/command';
import { UserError } from '../../errors';
import { Project } from '../../project/project';
import { checkConfig } from './config';
import { placeInTree, runSystemCommand } from './surroundings';

type Step = 'build' | 'depend' | 'clean';

const stepsOf = new Map<string, Step[]>([
  ...['all', 'build', 'compile', 'install', 'kernel'].map((target): [string, Step[]] => [target, ['build']]),
  ...['depend', 'includes', 'reconfig'].map((target): [string, Step[]] => [target, ['depend']]),
  ...['clean', 'distclean'].map((target): [string, Step[]] => [target, ['clean']]),
  ...['rebuild', 'fullrebuild'].map((target): [string, Step[]] => [target, ['clean', 'build']]),
]);

/** Takes out -C, and the options that only tune how make works: jobs, silence and going on after errors. */
function readArguments(args: string[]): { folder: string; targets: string[] } {
  let folder = '.';
  const targets: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const argument = args[at];
    if (argument.startsWith('-C')) folder = resolve(folder, argument.slice(2) || (args[++at] ?? ''));
    else if (argument === '-j' && /^\d+$/.test(args[at + 1] ?? '')) at++;
    else if (!/^-(j\d*|[sk]+)$/.test(argument)) targets.push(argument);
  }
  return { folder, targets: targets.length > 0 ? targets : ['all'] };
}

async function goalIn(project: Project, folder: string): Promise<Pick<BuildOptions, 'config' | 'programs'>> {
  if (/^kern(\/|$)/.test(folder))
    return { config: /^kern\/compile\/([^/]+)/.exec(folder)?.[1], programs: [] };
  const { programs } = await project.builder.describe();
  const here = programs.filter(
    (program) => program.folder === folder || (program.listed && program.folder.startsWith(`${folder}/`)),
  );
  return { programs: here.length > 0 ? here.map(({ path }) => path) : 'all' };
}

/** Answers whether it went well. */
async function take(step: Step, project: Project, folder: string): Promise<boolean> {
  const goal = await goalIn(project, folder);
  if (goal.config) await checkConfig(project, goal.config);
  if (step === 'depend') console.log('Dependencies are up to date: every build works them out by itself.');
  if (step === 'clean') {
    await project.builder.clean();
    console.log('Removed what was compiled. The next build starts afresh.');
  }
  if (step !== 'build') return true;
  const result = await buildAndReport(project, goal, 'brief');
  if (result.ok)
    console.log(
      `Installed in ${relative('.', result.root) || '.'}. Boot it with: sys161 kernel-${result.config}`,
    );
  return result.ok && result.failedPrograms.length === 0;
}

export async function make(name: string, args: string[]): Promise<number> {
  const { folder, targets } = readArguments(args);
  const place = placeInTree(folder);
  if (!place) return runSystemCommand(name, args);
  const steps = targets.flatMap((target) => {
    const found = stepsOf.get(target);
    if (found) return found;
    throw new UserError(
      `In an OS/161 tree, ${name} is IDE/161's, and does not know "${target}". It knows ${[...stepsOf.keys()].join(', ')}. ` +
        `For the system's ${name}, type its full path.`,
    );
  });
  const project = Project.open(place.top);
  for (const step of steps.filter((step, at) => step !== steps[at - 1])) {
    if (!(await take(step, project, place.folder))) return exitCodes.userCodeFailed;
  }
  return exitCodes.ok;
}
