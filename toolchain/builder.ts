import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Cache } from './build/cache';
import { checkSource, compileCommand } from './build/check';
import { isMissingFile, writeWithFolders } from './build/files';
import { Installer } from './build/install';
import { Job } from './build/job';
import { withLock } from './build/lock';
import { Steps, type StepOptions } from './build/steps';
import { buildTree } from './build/tree';
import { listConfigs } from './config/config';
import { hasErrors, inOrder } from './diagnostics/diagnostic';
import { InputError } from './errors';
import { plainProgram } from './plan/folder';
import { Survey } from './plan/survey';
import { basename, generatedFolder, kernelBuildFolder } from './tree/paths';
import { SnapshotMemory, sourceFile } from './tree/snapshot';
import type { View } from './tree/view';
import type * as types from './types';

/** Builds one tree. Kept between builds, it reads again only the files that have changed. */
export class Builder {
  private readonly sourceDir: string;
  private readonly stateDir: string;
  private readonly cacheFolder: string;
  private readonly memory = new SnapshotMemory();
  private readonly cache: Cache;
  private readonly installer: Installer;

  constructor({ sourceDir, stateDir }: types.BuilderOptions) {
    this.sourceDir = resolve(sourceDir);
    this.stateDir = resolve(stateDir);
    this.cacheFolder = join(this.stateDir, 'cache');
    this.cache = new Cache(join(this.cacheFolder, 'results'));
    this.installer = new Installer(join(this.stateDir, 'root'));
  }

  async describe(): Promise<types.TreeDescription> {
    const survey = this.survey();
    const view = survey.view([survey.userland]);
    return {
      ...survey.machine,
      configs: listConfigs(survey.snapshot),
      defaultConfig: survey.likelyConfigs()[0],
      programs: survey.userland.programs.map(({ path, folder, units, listed }) => {
        return { path, folder, listed, sources: units.map(({ source }) => view.origin(source)) };
      }),
    };
  }

  /** Costs far less than `describe`, which reads every Makefile. */
  configs(): string[] {
    return listConfigs(this.survey().snapshot);
  }

  build(options: types.BuildOptions): Promise<types.BuildResult> {
    return this.exclusively(options, async (survey, steps) => {
      const result = await buildTree(survey, options, (view) => this.job(survey, view, steps));
      const { root } = this.installer;
      this.cache.trim();
      return {
        ...result,
        ...survey.machine,
        root,
        kernel: join(root, `kernel-${result.config}`),
        compiled: steps.compiled,
      };
    });
  }

  /** Builds a program from text, against the tree's headers and libc, without installing it. */
  buildProbe({ source: text, output, signal }: types.ProbeOptions): Promise<types.ProbeResult> {
    return this.exclusively({ signal }, async (survey, steps) => {
      const source = `${generatedFolder}/probe.c`;
      const place = { file: source, line: 1 };
      const { settings, link } = plainProgram(survey.snapshot, survey.family);
      const job = this.job(
        survey,
        survey.view([survey.userland], [[source, sourceFile(source, text)]]),
        steps,
      );
      const units = [{ source, settings, place }];
      const plan = { path: 'the test program', folder: generatedFolder, place, link, units, diagnostics: [] };
      const { ok, key, diagnostics } = await job.linkProgram(survey.userland, plan);
      if (ok) writeWithFolders(output, readFileSync(job.outputOf(key)));
      return { ok, diagnostics: inOrder(diagnostics) };
    });
  }

  /** Leaves in the cache what a build will need once a source is saved: its object, and its program. */
  buildAhead({ file, config, unsaved = [], signal }: Omit<types.CheckOptions, 'action'>): Promise<void> {
    return this.exclusively({ signal, isAhead: true }, async (survey, steps) => {
      const { unit, side, plan } = survey.unitFor(file, config);
      const program =
        side === 'user' &&
        survey.userland.programs.find(({ units }) => units.some(({ source }) => source === file));
      survey.snapshot.overlay(unsaved);
      const job = this.job(survey, survey.view([plan]), steps);
      await (program ? job.linkProgram(survey.userland, program) : job.compile(unit));
    });
  }

  /** Forgets all that was compiled. The root stays, and with it the build number. */
  clean(): Promise<void> {
    return this.exclusively({}, async () => this.cache.clear());
  }

  async checkSource(options: types.CheckOptions): Promise<types.CheckResult> {
    return checkSource(this.survey(), this.cacheFolder, options);
  }

  async compileCommandFor(file: string, config?: string): Promise<types.CompileCommand> {
    return compileCommand(this.survey(), this.cacheFolder, file, config);
  }

  /** The tree's files that a config compiles. */
  async kernelSources(config: string): Promise<string[]> {
    const { units, diagnostics } = this.survey().kernel(config);
    if (!hasErrors(diagnostics))
      return units.map(({ source }) => source).filter((path) => !path.includes(generatedFolder));
    const [{ file, line, message }] = inOrder(diagnostics);
    throw new InputError(`${file}:${line}: ${message}`);
  }

  /** The headers that `config` would write: `opt-*.h` and `autoconf.h`. */
  async generatedHeaders(config: string): Promise<{ name: string; text: string }[]> {
    const headers = this.survey()
      .kernel(config)
      .made.filter(([path]) => path.startsWith(kernelBuildFolder) && path.endsWith('.h'));
    return headers.map(([path, { text }]) => ({ name: basename(path), text }));
  }

  private survey(): Survey {
    return new Survey(this.sourceDir, this.memory);
  }

  private job(survey: Survey, view: View, steps: Steps): Job {
    return new Job(view, survey.family, steps, this.installer, join(this.cacheFolder, 'stage'));
  }

  private exclusively<T>(
    options: StepOptions,
    work: (survey: Survey, steps: Steps) => Promise<T>,
  ): Promise<T> {
    const { signal, onProgress } = options;
    const onWait = (): void =>
      onProgress?.({ done: 0, total: 0, message: 'Waiting for another build of this project' });
    const attempt = async (): Promise<T> => {
      const survey = this.survey();
      const steps = new Steps(this.cache, options);
      this.cache.open();
      try {
        const result = await work(survey, steps);
        signal?.throwIfAborted();
        return result;
      } finally {
        await steps.close();
      }
    };
    // The cache may be deleted at any time, even now.
    const afresh = (error: unknown): Promise<T> => (isMissingFile(error) ? attempt() : Promise.reject(error));
    return withLock(join(this.stateDir, 'build-lock'), { signal, onWait }, () => attempt().catch(afresh));
  }
}
