import { cyclesPerSecond } from '../../emulator';
import { sliceCycles, type Activity } from './activity';

const sliceMs = (1000 * sliceCycles) / cyclesPerSecond;
/** After this much quiet, naps get longer. A key ends one at once. */
const settledCycles = 1.5 * cyclesPerSecond;
const settledNapMs = 200;
/** Time that the host lost, in sleep say, is not made up. */
const maxLagMs = 500;
/** A settled guest that spins, polls or ticks very fast gets this share of a core, and its clock may run slow. */
const settledShare = 0.008;

/** Makes the idle time of an interactive machine follow the wall clock. */
export class Pacer {
  private aheadMs = 0;
  /** What a slice costs. It rises slowly, since a busy host makes single slices look dear. */
  private costMs = 0;
  private lastCall = performance.now();

  /** For how long to sleep after a slice that took `costMs` to run. */
  napMs(activity: Activity, hurried: boolean, costMs: number): number {
    const now = performance.now();
    const passedMs = now - this.lastCall;
    this.lastCall = now;
    this.costMs = Math.min(costMs, 1.1 * this.costMs + 0.001);
    const settled = activity.quietCycles >= settledCycles;
    const resting = activity.mode === 'resting';
    if (hurried || activity.usedStorage || !(resting || settled)) return (this.aheadMs = 0);
    const dueMs = settled ? Math.max(sliceMs, this.costMs / settledShare) : sliceMs;
    this.aheadMs = Math.max(-maxLagMs, this.aheadMs + dueMs - passedMs);
    return this.aheadMs > 0 ? Math.max(this.aheadMs, settled ? settledNapMs : 0) : 0;
  }
}
