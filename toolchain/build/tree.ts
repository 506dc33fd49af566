// What a call for a build comes to: which config, which programs, and the verdict.
import { errorAt, inOrder, quote } from '../diagnostics/diagnostic';
import { mergeMarkerFlag, mergeMarkersInTree } from '../diagnostics/merge-markers';
import type { Survey } from '../plan/survey';
import type { UserlandPlan } from '../plan/types';
import type { View } from '../tree/view';
import type { BuildOptions, BuildResult, Diagnostic } from '../types';
import type { Job } from './job';

type Verdict = Pick<
  BuildResult,
  'ok' | 'config' | 'kernelBuilt' | 'buildVersion' | 'diagnostics' | 'builtPrograms' | 'failedPrograms'
>;

function unknownProgram(path: string, userland: UserlandPlan): Diagnostic {
  const message = `No Makefile makes the program ${quote(path)}. Its folder needs one that sets PROG, SRCS and BINDIR.`;
  const inFolder = userland.programs.find(({ folder }) => folder === path);
  const error = inFolder
    ? errorAt(inFolder.place, `This Makefile makes ${inFolder.path}, not ${path}. Mend PROG or BINDIR.`)
    : errorAt({ file: 'Makefile', line: 1 }, message);
  return { ...error, flag: 'unknown-program', program: path };
}

/** An error in the code itself would only come again under another config. */
const mayDependOnConfig = ({ severity, flag }: Diagnostic): boolean =>
  severity !== 'error' || (flag !== mergeMarkerFlag && flag !== 'tool-died' && flag !== 'missing-folder');

export async function buildTree(
  survey: Survey,
  options: BuildOptions,
  jobFor: (view: View) => Job,
): Promise<Verdict> {
  const [likeliest, ...fallbacks] = options.config === undefined ? survey.likelyConfigs() : [options.config];
  const { userland } = survey;
  const everything = options.programs === 'all';
  const listed = userland.programs.filter((program) => program.listed).map(({ path }) => path);
  const paths = [...new Set(options.programs === 'all' ? listed : options.programs)];
  const plans = new Map(userland.programs.map((program) => [program.path, program]));

  const kernelPlan = survey.kernel(likeliest);
  const job = jobFor(survey.view([kernelPlan, userland]));
  const buildProgram = async (path: string): ReturnType<Job['program']> => {
    const plan = plans.get(path);
    return plan ? job.program(userland, plan) : { ok: false, diagnostics: [unknownProgram(path, userland)] };
  };
  const [first, programs] = await Promise.all([job.kernel(kernelPlan), Promise.all(paths.map(buildProgram))]);

  let [config, kernel] = [likeliest, first];
  for (const fallback of first.diagnostics.every(mayDependOnConfig) ? fallbacks : []) {
    if (kernel.ok) break;
    const plan = survey.kernel(fallback);
    const outcome = await jobFor(survey.view([plan, userland])).kernel(plan);
    if (!outcome.ok) continue;
    const [{ file, line, message }] = inOrder(first.diagnostics);
    const why = `${fallback} was chosen because ${likeliest} does not build: ${message}`;
    [config, kernel] = [fallback, outcome];
    kernel.diagnostics.push({
      file,
      line,
      column: 1,
      severity: 'warning',
      prominent: true,
      flag: 'config',
      message: why,
    });
  }

  const failedPrograms = paths.filter((_, index) => !programs[index].ok);
  const diagnostics = [kernel, ...programs].flatMap((outcome) => outcome.diagnostics);
  if (everything || failedPrograms.length > 0) diagnostics.push(...userland.diagnostics);
  if (diagnostics.some(({ flag }) => flag === mergeMarkerFlag))
    diagnostics.push(...mergeMarkersInTree(survey.snapshot));
  return {
    ok: kernel.ok && (everything || failedPrograms.length === 0),
    config,
    kernelBuilt: kernel.ok,
    buildVersion: kernel.version,
    diagnostics: inOrder(diagnostics),
    builtPrograms: paths.filter((_, index) => programs[index].ok),
    failedPrograms,
  };
}
