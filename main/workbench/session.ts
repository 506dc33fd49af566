import { BuildService } from '../build/build-service';
import { describeError } from '../errors';
import type { Project } from '../project/project';
import type { Emit } from '../protocol';
import type { CallTable, Handlers } from '../protocol/define';
import type { ProjectInfo } from '../protocol/project';
import { RunService } from '../run/run-service';

/** Called once when a project opens. It should do no slow work until one of its calls asks for it. */
export type Feature<Table extends CallTable> = (session: ProjectSession) => Handlers<Table>;

/** What the features of one open project share. */
export class ProjectSession {
  readonly builds: BuildService;
  readonly runs: RunService;
  /** What the windows were last told. */
  info?: ProjectInfo;
  private readonly fileListeners = new Set<(paths: string[]) => void>();
  private readonly cleanUps: (() => unknown)[] = [];

  constructor(
    readonly project: Project,
    readonly emit: Emit,
  ) {
    this.builds = new BuildService(this);
    this.runs = new RunService(this);
  }

  /** Reads the configs, programs and settings again, and tells the windows if they changed. */
  async refresh(): Promise<ProjectInfo> {
    const info = await this.project.info();
    if (JSON.stringify(info) !== JSON.stringify(this.info)) this.emit('project.changed', info);
    this.info = info;
    return info;
  }

  /** The files feature reports what was written, made or removed, by the IDE or from outside. */
  filesChanged(paths: string[]): void {
    for (const listener of this.fileListeners) listener(paths);
    if (paths.some((path) => !/\.[chS]$/.test(path))) this.runInBackground(() => this.refresh());
  }

  onFilesChanged(listener: (paths: string[]) => void): void {
    this.fileListeners.add(listener);
  }

  onClose(cleanUp: () => unknown): void {
    this.cleanUps.push(cleanUp);
  }

  /** For work that no call waits for. A failure is shown in the window. */
  runInBackground(work: () => Promise<unknown>): void {
    work().catch((error: unknown) => this.emit('app.problem', { message: describeError(error) }));
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.runs.stop(), ...this.cleanUps.map(async (cleanUp) => cleanUp())]);
  }
}
