import { setImmediate as nextTurn } from 'node:timers/promises';
import { timedOut } from './endings';
import type { Outbox } from './outbox';
import type { Ending } from './types';

/** The longest that output and commands wait for a busy machine. */
const breathMs = 4;
const maxTimerMs = 2 ** 31 - 1;

/** Whether a run goes on, is paused or has ended, and all of its waiting. */
export class RunControl {
  ending: Ending | undefined;
  private pausedAt: number | undefined;
  private deadline: number;
  private nextBreath = 0;
  private readonly sleepers = new Set<() => void>();

  constructor(
    private readonly outbox: Outbox,
    private readonly timeoutSeconds: number = Infinity,
  ) {
    this.deadline = performance.now() + 1000 * timeoutSeconds;
  }

  get paused(): boolean {
    return this.pausedAt !== undefined;
  }

  get running(): boolean {
    return !this.paused && !this.ending;
  }

  get breathDue(): boolean {
    return this.outbox.full || performance.now() >= this.nextBreath;
  }

  pause(): void {
    this.pausedAt ??= performance.now();
  }

  resume(): void {
    if (this.pausedAt !== undefined) this.deadline += performance.now() - this.pausedAt;
    this.pausedAt = undefined;
    this.wake();
  }

  finish(ending: Ending): void {
    this.ending ??= ending;
    this.wake();
  }

  wake(): void {
    for (const sleeper of this.sleepers) sleeper();
  }

  noteTaken(): void {
    const wasBackedUp = this.outbox.backedUp;
    this.outbox.noteTaken();
    if (wasBackedUp) this.wake();
  }

  /** Delivers output, lets commands in, and waits for listeners that have fallen behind. */
  async breathe(): Promise<boolean> {
    this.outbox.flush();
    await nextTurn();
    this.checkDeadline();
    while (this.outbox.backedUp && !this.ending) await this.sleep(Infinity);
    this.nextBreath = performance.now() + breathMs;
    return !this.ending;
  }

  /** Any command ends it early. */
  async sleep(ms: number): Promise<void> {
    this.outbox.flush();
    const limit = Math.min(ms, this.paused ? Infinity : this.deadline - performance.now());
    await new Promise<void>((resolve) => {
      const sleeper = (): void => {
        clearTimeout(timer);
        this.sleepers.delete(sleeper);
        resolve();
      };
      const timer = setTimeout(sleeper, Math.max(1, Math.min(Math.ceil(limit), maxTimerMs)));
      this.sleepers.add(sleeper);
    });
    this.checkDeadline();
  }

  private checkDeadline(): void {
    if (!this.paused && performance.now() >= this.deadline) this.finish(timedOut(this.timeoutSeconds));
  }
}
