import { defaultLogBytes, type Machine } from '../../../emulator';
import { Checkpoints } from './checkpoints';

const snapshotCapBytes = 128 * 1024 * 1024;
/** The most that a recording takes: its snapshots and the input that came between them. */
export const recordingCapBytes = snapshotCapBytes + defaultLogBytes;

/** A checkpoint is due when both have passed. The time bounds what a step back has to replay. */
const spacing = { steps: 250_000, ms: 20 };
/** Keeps the cost of recording to this share of the time, however many pages the guest dirties. */
const recordingShare = 0.04;
/** On the way to a moment, checkpoints are left this far before it, since the next step back starts there. */
const ladder = [1 << 20, 1 << 16, 1 << 12];
const replayCycles = 200_000;
const breathMs = 8;
const longestStretch = 1 << 24;

/** The recorded run. A moment is the number of steps that all CPUs together have taken. */
export class Timeline {
  private checkpoints = new Checkpoints(snapshotCapBytes);
  private furthest = 0;
  private nextCheckpointTime = 0;
  private nextBreathTime = 0;

  constructor(
    private readonly machine: Machine,
    private readonly breathe: () => Promise<unknown>,
    private readonly onJump: () => void,
  ) {
    machine.startRecording();
    this.checkpoint();
  }

  get now(): number {
    return this.machine.processors.steps;
  }

  get first(): number {
    this.forgetUnreachable();
    return Math.min(this.checkpoints.oldest.steps, this.now);
  }

  get last(): number {
    return Math.max(this.furthest, this.now);
  }

  get bytes(): number {
    return this.checkpoints.bytes + this.machine.logBytes;
  }

  /** To be called often while the machine runs. */
  record(): void {
    if (performance.now() < this.nextCheckpointTime) return;
    if (this.now - this.checkpoints.atOrBefore(this.now).steps >= spacing.steps) this.checkpoint();
  }

  /** After a change from outside, which no replay would repeat. */
  beginAgain(): void {
    this.checkpoints = new Checkpoints(snapshotCapBytes);
    this.checkpoint();
  }

  async goTo(wanted: number): Promise<void> {
    const moment = Math.min(Math.max(wanted, this.first), this.last);
    const nearest = this.checkpoints.atOrBefore(moment);
    if (this.now > moment || this.now < nearest.steps) {
      this.furthest = this.last;
      this.machine.restore(nearest);
      this.nextCheckpointTime = performance.now() + spacing.ms;
      this.onJump();
    }
    for (const rung of ladder) {
      if (moment - this.now < 2 * rung) continue;
      await this.replayTo(moment - rung);
      this.checkpoint();
    }
    await this.replayTo(moment);
  }

  /** Runs on over recorded ground. `isDone` is asked whenever a hook stops the machine, and now and then. */
  async replayTo(moment: number, isDone: () => boolean = () => false): Promise<void> {
    const { machine } = this;
    const removeLimit = machine.processors.hooks.stopAtSteps(moment);
    try {
      while (this.now < moment && !isDone()) {
        const { reason } = machine.run(machine.cycle + replayCycles);
        if (reason === 'power-off' || reason === 'doom')
          throw new Error('The replay ended before the run did.');
        this.record();
        if (performance.now() < this.nextBreathTime) continue;
        await this.breathe();
        this.nextBreathTime = performance.now() + breathMs;
      }
    } finally {
      removeLimit();
    }
  }

  /** Cuts the past into ever longer stretches, the latest first. Each starts where it is cheap to. */
  *stretchesBefore(moment: number, firstLength: number): Generator<{ from: number; to: number }> {
    for (
      let to = moment, length = firstLength;
      to > this.first;
      length = Math.min(8 * length, longestStretch)
    ) {
      const start = Math.max(this.first, to - length);
      const { steps } = this.checkpoints.atOrBefore(start);
      const from = start - steps <= length ? steps : start;
      yield { from, to };
      to = from;
    }
  }

  private checkpoint(): void {
    const began = performance.now();
    this.checkpoints.add(this.machine.snapshot());
    this.forgetUnreachable();
    this.machine.forgetBefore(this.checkpoints.oldest);
    const costMs = performance.now() - began;
    this.nextCheckpointTime =
      began + Math.min(Math.max(spacing.ms, costMs / recordingShare), 3 * spacing.ms + costMs);
  }

  private forgetUnreachable(): void {
    this.checkpoints.dropOldestWhile((snapshot) => !this.machine.canRestore(snapshot));
  }
}
