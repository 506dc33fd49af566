// The window's checker: one check at a time, and whether its last result still holds.
import type { CheckResult, CheckState } from '../protocol/coursework';
import type { ProjectSession } from '../workbench/session';
import type { Assignment } from './assignment/assignment';

export class CheckService {
  state: CheckState = { progress: null, last: null, stale: false };
  private running?: AbortController;
  private changesSeen = 0;

  constructor(private readonly session: ProjectSession) {}

  noteChange(): void {
    this.changesSeen++;
    if (this.state.last && !this.state.stale) this.show({ stale: true });
  }

  /** The last result belongs to another assignment. */
  forget(): void {
    this.cancel();
    this.show({ last: null, stale: false });
  }

  cancel(): void {
    this.running?.abort();
  }

  /** Null when it was cancelled, by the student or by another build. */
  async check(assignment: Assignment, studentName: string): Promise<CheckResult | null> {
    this.cancel();
    const controller = (this.running = new AbortController());
    const { signal } = controller;
    const { project, builds } = this.session;
    const changesAtStart = this.changesSeen;
    const cancelBuild = (): void => builds.cancel();
    this.show({ progress: 'Building' });
    try {
      const { checkProject } = await import('./check/check');
      const last = await checkProject(project, {
        assignment,
        studentName,
        signal,
        onProgress: (progress) => void (signal.aborted || this.show({ progress })),
        build: async (programs) => {
          signal.throwIfAborted();
          signal.addEventListener('abort', cancelBuild);
          const { result } = await builds
            .build(programs)
            .finally(() => signal.removeEventListener('abort', cancelBuild));
          if (result) return result;
          controller.abort();
          throw signal.reason;
        },
      });
      signal.throwIfAborted();
      this.state = { ...this.state, last, stale: this.changesSeen !== changesAtStart };
      return last;
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    } finally {
      if (this.running === controller) this.show({ progress: null });
    }
  }

  private show(change: Partial<CheckState>): void {
    this.state = { ...this.state, ...change };
    this.session.emit('coursework.checkChanged', this.state);
  }
}
