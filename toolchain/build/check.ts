// The compiler at an editor's service. Nothing here takes the build's lock or touches its results.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { compilerArguments } from '../clang/arguments';
import { findCompiler, runTool } from '../clang/process';
import { explain } from '../diagnostics/explain';
import type { Survey } from '../plan/survey';
import { dirname } from '../tree/paths';
import type { CheckOptions, CheckResult, CompileCommand } from '../types';
import { filesOf, runCompiler } from './compile';
import { Stage } from './stage';

export async function checkSource(
  survey: Survey,
  cacheFolder: string,
  options: CheckOptions,
): Promise<CheckResult> {
  const { file, config, unsaved = [], action = ['-fsyntax-only'], signal } = options;
  const { unit, plan } = survey.unitFor(file, config);
  survey.snapshot.overlay(unsaved);
  const view = survey.view([plan]);
  mkdirSync(cacheFolder, { recursive: true });
  const stage = new Stage(mkdtempSync(join(cacheFolder, 'check-')), view);
  try {
    const { ok, stdout, diagnostics } = await runCompiler(
      { view, family: survey.family, stage },
      unit,
      action,
      (args) => runTool(['clang', ...args], stage.folder, signal),
    );
    return { stdout, diagnostics: ok ? diagnostics : explain(diagnostics, view, unit) };
  } finally {
    rmSync(stage.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Stages the file and every header that it can see, for a caller that runs the compiler itself. */
export function compileCommand(
  survey: Survey,
  cacheFolder: string,
  file: string,
  config?: string,
): CompileCommand {
  const { unit, side, plan } = survey.unitFor(file, config);
  const view = survey.view([plan]);
  const stage = new Stage(join(cacheFolder, `editor-${side}`), view);
  const settings = { ...unit.settings, quoteFolders: [dirname(file), ...unit.settings.quoteFolders] };
  stage.write([
    ...filesOf(view, unit),
    ...view.closure(view.visibleHeaders(dirname(file), settings), settings),
  ]);
  return {
    command: findCompiler(),
    args: ['clang', ...compilerArguments(survey.family, file, settings)],
    cwd: stage.folder,
    side,
    includeFolders: settings.includeFolders.map((folder) =>
      join(survey.snapshot.root, view.realPath(folder)),
    ),
  };
}
