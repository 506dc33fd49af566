import type { Snapshot } from '../../../emulator';

const pageBytes = 4096;
const pointerBytes = 8;
/** More than the cards' buffers and the registers of a few CPUs take. */
const fixedBytes = 32 * 1024;
const maxCount = 400;
/** With fewer than this, a shorter past serves better than a thinner one. */
const fewestWorthThinning = 8;
/** Keeps the checkpoints right beside the debugger from counting as infinitely precious. */
const nearSteps = 1000;

/** The snapshots of a run, oldest first. To fit its cap it thins them, most of all far from where the user is. */
export class Checkpoints {
  private readonly all: { snapshot: Snapshot; bytes: number }[] = [];

  constructor(private readonly capBytes: number) {}

  get oldest(): Snapshot {
    return this.all[0].snapshot;
  }

  get bytes(): number {
    return this.all.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** The oldest, for a moment before that. */
  atOrBefore(moment: number): Snapshot {
    return this.all[Math.max(this.indexFor(moment), 0)].snapshot;
  }

  add(snapshot: Snapshot): void {
    const index = this.indexFor(snapshot.steps) + 1;
    this.all.splice(index, 0, { snapshot, bytes: 0 });
    this.weigh(index);
    this.weigh(index + 1);
    while (this.all.length > 1 && (this.all.length > maxCount || this.bytes > this.capBytes)) {
      this.remove(this.all.length > fewestWorthThinning ? this.leastMissed(snapshot.steps) : 0);
    }
  }

  dropOldestWhile(isLost: (snapshot: Snapshot) => boolean): void {
    while (this.all.length > 1 && isLost(this.oldest)) this.remove(0);
  }

  private indexFor(moment: number): number {
    return this.all.findLastIndex(({ snapshot }) => snapshot.steps <= moment);
  }

  private leastMissed(now: number): number {
    let best = { index: 1, loss: Infinity };
    for (let index = 1; index < this.all.length - 1; index++) {
      const gap = this.all[index + 1].snapshot.steps - this.all[index - 1].snapshot.steps;
      const loss = gap / (Math.abs(this.all[index].snapshot.steps - now) + nearSteps);
      if (loss < best.loss) best = { index, loss };
    }
    return best.index;
  }

  private remove(index: number): void {
    this.all.splice(index, 1);
    this.weigh(index);
  }

  /** A page counts wherever it is not the very one that the checkpoint before has, so the sum never falls short. */
  private weigh(index: number): void {
    const entry = this.all.at(index);
    if (!entry) return;
    const pages = entry.snapshot.processors.ram;
    const before = index > 0 ? this.all[index - 1].snapshot.processors.ram : [];
    let own = 0;
    for (let page = 0; page < pages.length; page++) if (pages[page] && pages[page] !== before[page]) own++;
    entry.bytes = fixedBytes + own * pageBytes + pages.length * pointerBytes;
  }
}
