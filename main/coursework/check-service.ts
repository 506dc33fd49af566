// The window's checker: one check at a time, and whether its last result still holds.
import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { readSourceFiles } from '../project/source-files';
import { StoredJson } from '../project/stored-json';
import type { CheckResult, CheckState } from '../protocol/coursework';
import type { ProjectSession } from '../workbench/session';
import type { Assignment } from './assignment/assignment';
import { isHandedIn } from './hand-in/original';

/** What a check is made from, besides the sources. */
export interface CheckInputs {
  assignment: Assignment;
  studentName: string;
}

const storedVersion = 1;
const storedCheck = z.object({
  result: z
    .custom<CheckResult>((value) => z.object({ parts: z.array(z.object()) }).safeParse(value).success)
    .optional(),
  rules: z.string().optional(),
  work: z.string().optional(),
});
type StoredCheck = z.infer<typeof storedCheck>;

/** Lets a burst of saves, and the build that follows them, go first. */
const compareDelayMs = 700;

const digest = (text: string): string => createHash('sha1').update(text).digest('hex');

export class CheckService {
  private progress: string | null = null;
  private last?: StoredCheck;
  private running?: AbortController;
  private compareTimer?: NodeJS.Timeout;
  private readonly store: StoredJson<StoredCheck>;

  constructor(
    private readonly session: ProjectSession,
    private readonly inputs: () => CheckInputs,
  ) {
    this.store = new StoredJson(
      join(session.project.cacheFolder, 'last-check.json'),
      storedVersion,
      storedCheck,
    );
    session.onClose(() => {
      clearTimeout(this.compareTimer);
      this.cancel();
    });
  }

  /** A result under other rules is not shown at all. */
  state(): CheckState {
    const { progress } = this;
    try {
      const { result, rules, work } = (this.last ??= this.store.read());
      const inputs = result && this.inputs();
      if (inputs && rules === digest(JSON.stringify(inputs.assignment))) {
        return { progress, last: result, stale: !progress && work !== this.fingerprint(inputs) };
      }
    } catch {
      // A damaged cache, or an assignment that cannot be read, leaves no result to show.
    }
    return { progress, last: null, stale: false };
  }

  noteChange(): void {
    clearTimeout(this.compareTimer);
    if (this.last?.result) this.compareTimer = setTimeout(() => this.announce(), compareDelayMs);
  }

  cancel(): void {
    this.running?.abort();
  }

  /** Null when it was cancelled, by the student or by another build. */
  async check(): Promise<CheckResult | null> {
    const inputs = this.inputs();
    const work = this.fingerprint(inputs);
    this.cancel();
    const controller = (this.running = new AbortController());
    const { signal } = controller;
    const { project, builds } = this.session;
    const cancelBuild = (): void => builds.cancel();
    this.showProgress('Building');
    try {
      const { checkProject } = await import('./check/check');
      const result = await checkProject(project, {
        ...inputs,
        signal,
        onProgress: (progress) => void (signal.aborted || this.showProgress(progress)),
        build: async (programs) => {
          signal.throwIfAborted();
          signal.addEventListener('abort', cancelBuild);
          const built = await builds
            .build(programs)
            .finally(() => signal.removeEventListener('abort', cancelBuild));
          if (built.result) return built.result;
          controller.abort();
          throw signal.reason;
        },
      });
      signal.throwIfAborted();
      this.remember({ result, rules: digest(JSON.stringify(inputs.assignment)), work });
      return result;
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    } finally {
      if (this.running === controller) this.showProgress(null);
    }
  }

  private remember(last: StoredCheck): void {
    this.last = last;
    rmSync(this.store.file, { force: true });
    this.store.update(() => last);
  }

  /** By content, since a file that was saved for the check is reported as changed only after it began. */
  private fingerprint({ studentName }: CheckInputs): string {
    const hash = createHash('sha1').update(studentName);
    for (const [path, bytes] of readSourceFiles(this.session.project.root)) {
      if (isHandedIn(path, undefined, bytes)) hash.update(`\0${path}\0`).update(bytes);
    }
    return hash.digest('hex');
  }

  private showProgress(progress: string | null): void {
    this.progress = progress;
    this.announce();
  }

  private announce(): void {
    this.session.emit('coursework.checkChanged', this.state());
  }
}
