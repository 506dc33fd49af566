import { cyclesPerSecond } from '../../emulator';
import { sliceCycles, type Activity } from './activity';

const sliceMs = (1000 * sliceCycles) / cyclesPerSecond;
/** After this much quiet, naps get longer. A key ends one at once. */
const settledCycles = 1.5 * cyclesPerSecond;
const settledNapMs = 200;
/** Time that the host lost, in sleep say, is not made up. */
const maxLagMs = 500;
/** A guest that only goes round in circles gets this share of a core, even if its clock then runs slow. */
const loopingShare = 0.005;

/** Makes the idle time of an interactive machine follow the wall clock. */
export class Pacer {
  private aheadMs = 0;
  private lastCall = performance.now();

  /** For how long to sleep after a slice that took `costMs` to run. */
  napMs(activity: Activity, hurried: boolean, costMs: number): number {
    const now = performance.now();
    const passedMs = now - this.lastCall;
    this.lastCall = now;
    const settled = activity.quietCycles >= settledCycles;
    const resting = activity.mode === 'resting';
    if (hurried || !(resting || settled)) return (this.aheadMs = 0);
    const dueMs = resting ? sliceMs : Math.max(sliceMs, Math.min(costMs / loopingShare, 2000));
    this.aheadMs = Math.max(-maxLagMs, this.aheadMs + dueMs - passedMs);
    return this.aheadMs > 0 ? Math.max(this.aheadMs, settled ? settledNapMs : 0) : 0;
  }
}
