import { linkerArguments } from '../clang/arguments';
import { hasErrors, type Place } from '../diagnostics/diagnostic';
import { parseLinkerOutput } from '../diagnostics/linker-output';
import type { Unit } from '../plan/types';
import { floatRuntime, integerRuntime, isFloatRoutine } from '../runtime';
import type { Diagnostic } from '../types';
import type { StepResult } from './cache';
import type { Compiler } from './compile';
import type { Steps } from './steps';

export interface Executable {
  /** For messages: `the kernel`, or a program's path. */
  name: string;
  place: Place;
  units: Unit[];
  /** Of each, only the members that are needed get linked. */
  libraries: Unit[][];
  flags: string[];
  script: string;
  /** Where the script comes from, if it is the tree's own. */
  scriptPath?: string;
}

export const failed = (diagnostics: Diagnostic[]): StepResult => ({ key: '', ok: false, diagnostics });

/** Compiles and links. The result holds the diagnostics of every step. */
export async function buildExecutable(
  executable: Executable,
  compiler: Compiler,
  steps: Steps,
): Promise<StepResult> {
  const { name, place, units, libraries, flags, script, scriptPath } = executable;
  const compileAll = (list: Unit[]): Promise<StepResult[]> =>
    Promise.all(list.map((unit) => compiler.compile(unit)));
  const groups = await Promise.all([units, ...libraries, [integerRuntime]].map(compileAll));
  const diagnostics = groups.flat().flatMap((result) => result.diagnostics);
  if (hasErrors(diagnostics)) return failed(diagnostics);

  const link = async ([own, ...archives]: StepResult[][]): Promise<StepResult> => {
    const objects = (results: StepResult[]): string[] =>
      results.map(({ key }) => steps.cache.outputName(key));
    const lazy = archives.flatMap((members) => ['--start-lib', ...objects(members), '--end-lib']);
    const args = [...linkerArguments, ...flags, ...objects(own), ...lazy];
    return steps.take({
      inputs: [...args, script, scriptPath ?? '', name, place.file, String(place.line)],
      kind: 'link',
      subject: name,
      place,
      run: (output) =>
        steps.withFile(script, async (scriptFile) => {
          const result = await steps.tool(
            'ld.lld',
            [...args, '-T', scriptFile, '-o', output],
            steps.cache.folder,
          );
          return { ...result, diagnostics: parseLinkerOutput(result.stderr, name, place, scriptPath) };
        }),
    });
  };
  let result = await link(groups);
  if (result.diagnostics.some(({ symbol }) => symbol && isFloatRoutine(symbol))) {
    const float = await compiler.compile(floatRuntime);
    result = float.ok ? await link([...groups, [float]]) : float;
  }
  return { ...result, diagnostics: [...diagnostics, ...result.diagnostics] };
}
