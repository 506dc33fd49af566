import { kseg0, pageBytes, pageMask, pageShift, TlbBits, tlbSize } from './architecture';
import { Slot } from './layout';
import type { TlbEntry } from './types';

const bucketCount = 4096;
const bucketOf = (address: number): number => Math.imul(address >>> pageShift, 0x9e3779b1) >>> 20;

/** At power-on each entry has its own page in kseg0, where nothing is looked up. */
export const unusedEntryHi = (index: number): number => kseg0 + 0x1000000 + index * pageBytes;

/** The 64 entries, which live in the CPU's state. */
export class Tlb {
  /** How many entries have a page in each hash bucket, so that most misses need no search. */
  private readonly buckets = new Uint8Array(bucketCount);

  constructor(private readonly state: Int32Array) {
    for (let index = 0; index < tlbSize; index++) state[Slot.tlbHi + index] = unusedEntryHi(index);
    this.reindex();
  }

  hi(index: number): number {
    return this.state[Slot.tlbHi + index];
  }

  lo(index: number): number {
    return this.state[Slot.tlbLo + index];
  }

  entries(): TlbEntry[] {
    return Array.from({ length: tlbSize }, (_, index) => ({
      hi: this.hi(index) >>> 0,
      lo: this.lo(index) >>> 0,
    }));
  }

  /** The entry that matches an address in the current address space, or -1. */
  find(address: number): number {
    if (this.buckets[bucketOf(address)] === 0) return -1;
    const wanted = (address & pageMask) | (this.state[Slot.entryHi] & TlbBits.asid);
    for (let index = 0; index < tlbSize; index++) {
      const difference = this.hi(index) ^ wanted;
      if ((difference & pageMask) !== 0) continue;
      if (difference === 0 || this.lo(index) & TlbBits.global) return index;
    }
    return -1;
  }

  /** Another entry that could match together with this one, valid or not, or -1. */
  findDuplicate(index: number): number {
    const hi = this.hi(index);
    if (this.buckets[bucketOf(hi)] === 1) return -1;
    for (let other = 0; other < tlbSize; other++) {
      const difference = this.hi(other) ^ hi;
      if (other === index || (difference & pageMask) !== 0) continue;
      if (difference === 0 || (this.lo(other) | this.lo(index)) & TlbBits.global) return other;
    }
    return -1;
  }

  write(index: number, hi: number, lo: number): void {
    this.buckets[bucketOf(this.hi(index))]--;
    this.buckets[bucketOf(hi)]++;
    this.state[Slot.tlbHi + index] = hi;
    this.state[Slot.tlbLo + index] = lo;
  }

  /** To be called after the state has been replaced. */
  reindex(): void {
    this.buckets.fill(0);
    for (let index = 0; index < tlbSize; index++) this.buckets[bucketOf(this.hi(index))]++;
  }
}
