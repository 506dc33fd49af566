import type { BuildOptions, BuildProgress, BuildResult } from '../../toolchain';
import type { BuildState, BuildSummary } from '../protocol/build';
import type { InDocument } from '../protocol/language';
import type { ProjectSession } from '../workbench/session';
import { formatDiagnostic, formatOutcome } from './report';

export interface FinishedBuild {
  summary: BuildSummary;
  /** Null when it was cancelled. */
  result: BuildResult | null;
}

const maxLogLines = 5000;
/** Lets the run that was asked for have the processor first. */
const backgroundDelayMs = 400;

/** One build at a time for the window, with its progress, log and problems. */
export class BuildService {
  readonly state: BuildState = { progress: null, background: false, last: null };
  log: string[] = [];
  private running?: AbortController;
  private ahead?: AbortController;
  private backgroundTimer?: NodeJS.Timeout;

  constructor(private readonly session: ProjectSession) {}

  /** Cancels the build that is going on, and starts this one. */
  build(programs: BuildOptions['programs']): Promise<FinishedBuild> {
    return this.start(programs, false);
  }

  /** Brings the programs that a run did not wait for up to date. */
  buildRestSoon(): void {
    this.backgroundTimer = setTimeout(
      () => this.session.runInBackground(() => this.start('all', true)),
      backgroundDelayMs,
    );
  }

  /** Compiles text that is not saved yet while the user thinks, so that the next run need not wait for it. */
  buildAhead({ path, text, unsaved }: InDocument): void {
    const { last } = this.state;
    // Before the first build, a program would bring all of the C library with it.
    if (this.running || !last?.config || !/\.[cS]$/.test(path)) return;
    this.ahead?.abort();
    const { signal } = (this.ahead = new AbortController());
    const request = { file: path, config: last.config, unsaved: [...unsaved, { path, text }], signal };
    // A real build meets the same trouble, and reports it.
    this.session.project.builder.buildAhead(request).catch(() => undefined);
  }

  cancel(): void {
    this.ahead?.abort();
    clearTimeout(this.backgroundTimer);
    this.running?.abort();
  }

  private async start(programs: BuildOptions['programs'], background: boolean): Promise<FinishedBuild> {
    this.cancel();
    const controller = (this.running = new AbortController());
    const { signal } = controller;
    const started = performance.now();
    const seconds = (): number => (performance.now() - started) / 1000;
    if (!background) {
      this.write([], true);
      this.show({ done: 0, total: 0, message: 'Checking what has changed' }, false);
    }
    const onProgress = (progress: BuildProgress): void => {
      if (signal.aborted) return;
      this.show(progress, background);
      this.write([progress.message]);
    };
    try {
      const result = await this.session.project.build({ programs, signal, onProgress });
      signal.throwIfAborted();
      const summary = this.finish(result, seconds(), background);
      // A build for a run is followed by one of all the rest.
      if (programs === 'all' || !result.ok || result.config !== this.session.info?.settings.config)
        this.session.runInBackground(() => this.session.refresh());
      return { result, summary };
    } catch (error) {
      if (!signal.aborted) throw error;
      if (this.running === controller && !background) this.write(['Cancelled.']);
      const nothing = { config: null, version: null, compiled: 0, diagnostics: [], failedPrograms: [] };
      return { result: null, summary: { ok: false, cancelled: true, seconds: seconds(), ...nothing } };
    } finally {
      if (this.running === controller) {
        this.running = undefined;
        this.show(null, false);
      }
    }
  }

  private finish(result: BuildResult, seconds: number, background: boolean): BuildSummary {
    const { ok, config, buildVersion: version, compiled, diagnostics, failedPrograms } = result;
    const { last } = this.state;
    // The status bar goes on showing how long the user waited.
    const waited =
      background && last ? { compiled: last.compiled, seconds: last.seconds } : { compiled, seconds };
    const summary = { ok, cancelled: false, config, version, diagnostics, failedPrograms, ...waited };
    if (!background || compiled > 0) {
      this.write([...diagnostics.map(formatDiagnostic), formatOutcome(result, seconds)]);
    }
    this.state.last = summary;
    this.session.emit('build.finished', summary);
    return summary;
  }

  private show(progress: BuildProgress | null, background: boolean): void {
    Object.assign(this.state, { progress, background });
    this.session.emit('build.progress', { progress, background });
  }

  private write(lines: string[], fresh = false): void {
    this.log = (fresh ? lines : this.log.concat(lines)).slice(-maxLogLines);
    this.session.emit('build.log', { lines, fresh });
  }
}
