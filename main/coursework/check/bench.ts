// A throwaway root in which the checker boots the student's kernel, away from their own files and disks.
import { copyFile, mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { BuildResult, Diagnostic } from '../../../toolchain';
import { UserError } from '../../errors';
import { startMachine, type Ending } from '../../machine';
import type { Project } from '../../project/project';
import { prepareToBoot } from '../../run/boot';
import type { Trace, TraceOptions } from './trace';

export interface Run extends Trace {
  ending: Ending;
}

export const probePath = 'testbin/probe161';

/** The limits that decide a verdict are in guest time. This one only guards against a fault in those. */
const timeoutSeconds = 120;
/** Any fixed time will do: it makes a check repeat exactly. */
const startTime = 1_700_000_000;
const usualOutputBytes = 32_768;

export class Bench {
  private constructor(
    private readonly project: Project,
    readonly build: BuildResult,
    private readonly root: string,
    private readonly signal: AbortSignal | undefined,
  ) {}

  static async use<Result>(
    project: Project,
    build: BuildResult,
    signal: AbortSignal | undefined,
    work: (bench: Bench) => Promise<Result>,
  ): Promise<Result> {
    const root = await mkdtemp(join(tmpdir(), 'ide161-check-'));
    try {
      // Copied at once, since the student may build again while the check runs.
      for (const path of [basename(build.kernel), ...build.builtPrograms]) {
        await mkdir(dirname(join(root, path)), { recursive: true });
        await copyFile(join(build.root, path), join(root, path));
      }
      prepareToBoot({ ...build, root, kernel: join(root, basename(build.kernel)) });
      return await work(new Bench(project, build, root, signal));
    } finally {
      await rm(root, { recursive: true, force: true, maxRetries: 5 });
    }
  }

  /** Builds a program of the checker's against the student's C library. Returns the error that stopped it. */
  async installProbe(source: string): Promise<Diagnostic | undefined> {
    const output = join(this.root, probePath);
    const { ok, diagnostics } = await this.project.builder.buildProbe({
      source,
      output,
      signal: this.signal,
    });
    return ok ? undefined : (diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0]);
  }

  /** Boots afresh, types the lines at the menu, and follows the first program that starts. */
  async run(lines: string[], options: Partial<TraceOptions> = {}): Promise<Run> {
    this.signal?.throwIfAborted();
    const maxOutput = usualOutputBytes + (options.maxOutput ?? 0);
    const machine = startMachine({
      root: this.root,
      kernel: basename(this.build.kernel),
      overrides: { ramBytes: Math.max(this.build.defaultRamBytes, this.project.settings.ramBytes ?? 0) },
      lines,
      startTime,
      timeoutSeconds,
      extensions: { coursework: { script: [], standIns: [], ...options, maxOutput } },
    });
    const stop = (): void => void machine.stop();
    this.signal?.addEventListener('abort', stop);
    const { reason, message, results } = await machine.finished.finally(() =>
      this.signal?.removeEventListener('abort', stop),
    );
    this.signal?.throwIfAborted();
    if (reason === 'worker-died' || !results.coursework) {
      throw new UserError(message ?? 'The emulator stopped during the check. Check again.');
    }
    return { ...results.coursework, ending: { reason, message } };
  }
}
