import { kseg0, kseg1, pageMask, pageShift, tlbSize } from './architecture';
import { pageMapOffset, pageMapWords, type Layout } from './layout';
import type { Tlb } from './tlb';

export const readSlot = (address: number): number => (address >>> pageShift) << 1;
export const writeSlot = (address: number): number => readSlot(address) + 1;

/**
 * One CPU's cache of translations, which is the fast path of both engines. The guest cannot see it, so
 * any part may be forgotten at any time. It holds only pages of kseg0, kseg1 and the TLB.
 */
export class PageMap {
  readonly offsets: Int32Array;

  constructor(
    private readonly layout: Layout,
    cpu: number,
    private readonly tlb: Tlb,
  ) {
    this.offsets = new Int32Array(layout.memory.buffer, layout.cpuStart(cpu) + pageMapOffset, pageMapWords);
  }

  /** A page that is writable here is always readable too. */
  remember(address: number, physical: number, readable: boolean, writable: boolean): void {
    const offset = this.layout.ramStart + (physical & pageMask) - (address & pageMask);
    this.offsets[readSlot(address)] = readable ? offset : 0;
    this.offsets[writeSlot(address)] = readable && writable ? offset : 0;
  }

  forget(address: number): void {
    // Testing first keeps the host from committing memory for parts of the map that were never used.
    if (this.offsets[readSlot(address)] !== 0) this.offsets[readSlot(address)] = 0;
    if (this.offsets[writeSlot(address)] !== 0) this.offsets[writeSlot(address)] = 0;
  }

  forgetMapped(): void {
    for (let index = 0; index < tlbSize; index++) this.forget(this.tlb.hi(index));
  }

  forgetAll(): void {
    this.forgetMapped();
    const slots = readSlot(this.layout.ramBytes);
    for (const segment of [kseg0, kseg1]) this.offsets.fill(0, readSlot(segment), readSlot(segment) + slots);
  }

  /** Sends stores to a physical page down the slow path, whatever address they use. */
  protect(physical: number): void {
    this.offsets[writeSlot(kseg0 | physical)] = 0;
    this.offsets[writeSlot(kseg1 | physical)] = 0;
    for (let index = 0; index < tlbSize; index++) {
      if ((this.tlb.lo(index) & pageMask) === physical) this.offsets[writeSlot(this.tlb.hi(index))] = 0;
    }
  }
}
