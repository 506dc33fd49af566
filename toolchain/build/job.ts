// One build of one config: the kernel and some programs, compiled together and installed.
import { join } from 'node:path';
import { errorAt, hasErrors, warningAt, type Place } from '../diagnostics/diagnostic';
import type { KernelPlan, ProgramPlan, Unit, UserlandPlan } from '../plan/types';
import type { View } from '../tree/view';
import type { Diagnostic, Family } from '../types';
import type { StepResult } from './cache';
import { Compiler } from './compile';
import { prepareKernel, prepareProgram, type Prepared } from './executables';
import type { Installer } from './install';
import { buildExecutable, failed } from './link';
import type { Steps } from './steps';

export interface Outcome {
  ok: boolean;
  diagnostics: Diagnostic[];
}

const inTheWay = (place: Place, path: string): Diagnostic =>
  errorAt(
    place,
    `The root's ${path} was not made by a build, so it is left as it is. Rename or delete it.`,
    'in-the-way',
  );

export class Job {
  private readonly compiler: Compiler;

  constructor(
    private readonly view: View,
    family: Family,
    private readonly steps: Steps,
    private readonly installer: Installer,
    stageFolder: string,
  ) {
    this.compiler = new Compiler(view, family, steps, stageFolder);
  }

  async kernel(plan: KernelPlan): Promise<Outcome & { version: number }> {
    const { ok, key, diagnostics } = await this.link(prepareKernel(this.view.snapshot, plan));
    if (!ok) return { ok, diagnostics, version: 0 };
    const name = `kernel-${plan.config}`;
    const version = await this.installer.install(name, this.outputOf(key), key);
    if (version === undefined)
      return { ok: false, diagnostics: [...diagnostics, inTheWay(plan.place, name)], version: 0 };
    if ((await this.installer.install('kernel', this.outputOf(key), key, version)) === undefined) {
      const { message, flag } = inTheWay(plan.place, 'kernel');
      diagnostics.push(warningAt(plan.place, message, flag));
    }
    return { ok, diagnostics, version };
  }

  async program(userland: UserlandPlan, plan: ProgramPlan): Promise<Outcome> {
    const { path, folder, place } = plan;
    const { key, diagnostics, ...linked } = await this.linkProgram(userland, plan);
    const ok = linked.ok && (await this.installer.install(path, this.outputOf(key), key, 0)) !== undefined;
    if (linked.ok && !ok) diagnostics.push(inTheWay(place, path));
    if (!linked.ok) this.installer.remove(path);
    const sources = new Set(plan.units.map(({ source }) => this.view.read(source)?.path));
    const isOwn = ({ file, symbol }: Diagnostic): boolean =>
      symbol !== undefined || sources.has(file) || file.startsWith(`${folder}/`);
    return { ok, diagnostics: diagnostics.map((each) => (isOwn(each) ? { ...each, program: path } : each)) };
  }

  compile(unit: Unit): Promise<StepResult> {
    return this.compiler.compile(unit);
  }

  linkProgram(userland: UserlandPlan, plan: ProgramPlan): Promise<StepResult> {
    return this.link(prepareProgram(this.view.snapshot, userland, plan));
  }

  outputOf(key: string): string {
    return join(this.steps.cache.folder, this.steps.cache.outputName(key));
  }

  private async link({ executable, diagnostics }: Prepared): Promise<StepResult> {
    if (hasErrors(diagnostics)) return failed(diagnostics);
    const result = await buildExecutable(executable, this.compiler, this.steps);
    return { ...result, diagnostics: [...diagnostics, ...result.diagnostics] };
  }
}
