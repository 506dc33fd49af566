import { statSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import { asOperand, compilerArguments } from '../clang/arguments';
import type { ToolResult } from '../clang/process';
import { parseCompilerOutput } from '../diagnostics/compiler-output';
import { errorAt } from '../diagnostics/diagnostic';
import { explain } from '../diagnostics/explain';
import { missingFile } from '../diagnostics/missing';
import type { Unit } from '../plan/types';
import { castAssignmentWarnings } from '../tree/cast-assignments';
import { signatureOf } from '../tree/snapshot';
import type { View } from '../tree/view';
import type { Diagnostic, Family } from '../types';
import type { StepResult } from './cache';
import { secondChance } from './second-chance';
import { Stage } from './stage';
import type { Steps } from './steps';

export const filesOf = (view: View, { source, settings }: Unit): string[] =>
  view.closure([source, ...settings.forcedIncludes], settings);

/** Of a header that is included by an absolute path, and so is read where it lies. */
function outsideState(path: string): string {
  const stats = isAbsolute(path) && statSync(path, { throwIfNoEntry: false });
  return stats ? signatureOf(stats) : '';
}

type RunClang = (args: string[]) => Promise<ToolResult>;

/** Stages a unit and gives it to clang, a second time if that will make up for what gcc forgave. */
export async function runCompiler(
  { view, family, stage }: { view: View; family: Family; stage: Stage },
  unit: Unit,
  action: string[],
  clang: RunClang,
): Promise<ToolResult & { diagnostics: Diagnostic[] }> {
  const { source, settings } = unit;
  stage.write(filesOf(view, unit));
  stage.makeFolders([...settings.quoteFolders, ...settings.includeFolders]);
  const textOf = (path: string): string | undefined => view.read(path)?.text;
  const attempt = async (extra: string[]): ReturnType<typeof runCompiler> => {
    const result = await clang([
      ...compilerArguments(family, source, settings),
      ...extra,
      ...action,
      asOperand(source),
    ]);
    return { ...result, diagnostics: parseCompilerOutput(result.stderr, textOf, view.read(source)?.path) };
  };
  let result = await attempt([]);
  const chance = secondChance(result.diagnostics, textOf);
  if (chance) {
    const second = await attempt([...chance.flags, '-include', stage.writeExtra(chance.declarations)]);
    result = { ...second, diagnostics: [...chance.warnings, ...second.diagnostics] };
  }
  if (!result.ok) stage.confirm(filesOf(view, unit));
  const original = view.snapshot.read(source);
  return {
    ...result,
    diagnostics: [...result.diagnostics, ...(original ? castAssignmentWarnings(original) : [])],
  };
}

export class Compiler {
  private stage?: Stage;
  private readonly results = new Map<Unit, Promise<StepResult>>();

  constructor(
    private readonly view: View,
    private readonly family: Family,
    private readonly steps: Steps,
    private readonly stageFolder: string,
  ) {}

  compile(unit: Unit): Promise<StepResult> {
    const result = this.results.get(unit) ?? this.start(unit);
    this.results.set(unit, result);
    return result;
  }

  private async start(unit: Unit): Promise<StepResult> {
    const { view, family, steps } = this;
    const { source, settings, place } = unit;
    const file = view.read(source);
    if (!file || !/\.[csS]$/.test(source)) {
      const wrongKind = errorAt(
        place,
        `${source} is not a C or assembly source. Take it off this list.`,
        'missing-file',
      );
      return {
        key: '',
        ok: false,
        diagnostics: [file ? wrongKind : missingFile(view.snapshot, source, place)],
      };
    }
    const hashes = filesOf(view, unit).map(
      (path) => `${path} ${view.read(path)?.hash ?? outsideState(path)}`,
    );
    const result = await steps.take({
      inputs: [...compilerArguments(family, source, settings), ...hashes],
      kind: 'compile',
      subject: source,
      place: { file: file.path, line: 1 },
      run: (output) => {
        const stage = (this.stage ??= new Stage(this.stageFolder, view));
        const action = [
          '-c',
          '-fno-temp-file',
          '-o',
          relative(stage.folder, join(steps.cache.folder, output)),
        ];
        return runCompiler({ view, family, stage }, unit, action, (args) =>
          steps.tool('clang', args, stage.folder),
        );
      },
    });
    // An explanation may rest on files that are no input of the compile, so it is not cached.
    return result.ok ? result : { ...result, diagnostics: explain(result.diagnostics, view, unit) };
  }
}
