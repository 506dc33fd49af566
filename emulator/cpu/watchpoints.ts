import { pageBytes, pageMask } from './architecture';
import type { Cpu } from './cpu';
import { Slot } from './layout';
import type { Watchpoint, WatchpointHit } from './types';

export interface Watch {
  watchpoint: Watchpoint;
  shouldStop(hit: WatchpointHit): boolean | void;
}

interface Access {
  address: number;
  physical: number;
  lanes: number;
  write: boolean;
  before: number;
  after: number;
}

function overlaps(watchpoint: Watchpoint, write: boolean, start: number, length: number): boolean {
  if (watchpoint.kind === (write ? 'read' : 'write')) return false;
  return start < watchpoint.address + watchpoint.length && watchpoint.address < start + length;
}

/** Watched pages stay out of the page maps, so only accesses to those come here. */
export class Watchpoints {
  watches: readonly Watch[] = [];
  /** Of the step in progress. */
  hits: { watch: Watch; hit: WatchpointHit }[] = [];

  get any(): boolean {
    return this.watches.length > 0;
  }

  coverPage(address: number, physical: number, write: boolean): boolean {
    if (!this.any) return false;
    return this.watches.some(({ watchpoint }) =>
      overlaps(watchpoint, write, ((watchpoint.physical ? physical : address) & pageMask) >>> 0, pageBytes),
    );
  }

  note(cpu: Cpu, { address, physical, lanes, write, before, after }: Access): void {
    if (lanes === 0) return;
    const firstByte = Math.clz32(lanes) >> 3;
    const length = (Math.clz32(lanes & -lanes) >> 3) + 1 - firstByte;
    const virtual = ((address & ~3) >>> 0) + firstByte;
    for (const watch of this.watches) {
      const { watchpoint } = watch;
      if (!overlaps(watchpoint, write, watchpoint.physical ? physical + firstByte : virtual, length))
        continue;
      const pc = cpu.state[Slot.pc] >>> 0;
      const values = { before: before >>> 0, after: after >>> 0 };
      this.hits.push({ watch, hit: { cpu: cpu.number, watchpoint, pc, address: virtual, write, ...values } });
      cpu.around.slice.end();
    }
  }
}
