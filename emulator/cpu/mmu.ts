// Every data access is to one aligned word. `alignment` has the address bits that must be 0, and `lanes`
// has the bits of the word that the instruction touches.
import {
  Exception,
  ioEnd,
  ioStart,
  isUnmapped,
  pageBytes,
  pageMask,
  pageShift,
  physicalMask,
  romStart,
  Status,
  TlbBits,
} from './architecture';
import type { Cpu, Surroundings } from './cpu';
import { Slot } from './layout';
import { PageMap, readSlot, writeSlot } from './page-map';
import type { Ram } from './ram';
import { Tlb } from './tlb';
import type { Watchpoints } from './watchpoints';

export const allLanes = -1;

/** In place of an address, when an exception has been raised. */
export const faulted = -1;

export class Mmu {
  readonly tlb: Tlb;
  readonly pageMap: PageMap;
  private readonly state: Int32Array;
  private readonly offsets: Int32Array;
  private readonly memory: Int32Array;
  private readonly ram: Ram;
  private readonly watchpoints: Watchpoints;

  constructor(
    private readonly cpu: Cpu,
    private readonly around: Surroundings,
  ) {
    this.state = cpu.state;
    this.tlb = new Tlb(cpu.state);
    this.pageMap = new PageMap(around.layout, cpu.number, this.tlb);
    this.offsets = this.pageMap.offsets;
    this.memory = around.layout.words;
    this.ram = around.ram;
    this.watchpoints = around.hooks.watchpoints;
  }

  /** The index in the shared memory of the instruction at this address, or `faulted`. */
  locateCode(address: number): number {
    const offset = this.offsets[readSlot(address)];
    if (offset !== 0 && this.allows(address, 3)) return (address + offset) >> 2;
    const physical = this.translate(address, 3, false, 0);
    if (physical === faulted) return faulted;
    const place = this.placeOf(physical);
    if (place === undefined) this.cpu.raise(Exception.busFetch);
    else this.cache(address, physical, false);
    return place === undefined ? faulted : (this.around.layout.ramStart + place) >> 2;
  }

  /** Undefined when an exception has been raised. */
  load(address: number, alignment: number, lanes: number): number | undefined {
    const offset = this.offsets[readSlot(address)];
    if (offset !== 0 && this.allows(address, alignment)) return this.memory[(address + offset) >> 2];
    return this.loadSlowly(address, alignment, lanes, false);
  }

  /** Reads a word, and faults as a store to it would. */
  loadForStore(address: number): number | undefined {
    return this.loadSlowly(address, 3, 0, true);
  }

  /** False when an exception has been raised. */
  store(address: number, alignment: number, lanes: number, value: number): boolean {
    const offset = this.offsets[writeSlot(address)];
    if (offset === 0 || !this.allows(address, alignment)) {
      return this.storeSlowly(address, alignment, lanes, value);
    }
    const index = (address + offset) >> 2;
    this.memory[index] = (this.memory[index] & ~lanes) | (value & lanes);
    return true;
  }

  /** The physical address that the kernel would reach, found without any effect on the guest. */
  probe(address: number): number | undefined {
    if (isUnmapped(address)) return address & physicalMask;
    const index = this.tlb.find(address);
    if (index < 0 || !(this.tlb.lo(index) & TlbBits.valid)) return undefined;
    return ((this.tlb.lo(index) & pageMask) | (address & ~pageMask)) >>> 0;
  }

  /** The aligned word of RAM or ROM that holds this address, read without any effect on the guest. */
  peek(address: number): number | undefined {
    const offset = this.offsets[readSlot(address)];
    if (offset !== 0) return this.memory[(address + offset) >> 2];
    const physical = this.probe(address);
    const place = physical === undefined ? undefined : this.placeOf(physical);
    return place === undefined ? undefined : this.ram.words[place >> 2];
  }

  /** The physical address, or `faulted`. BadVAddr will lack the `hiddenBits`, as on System/161. */
  translate(address: number, alignment: number, write: boolean, hiddenBits: number): number {
    const { cpu, tlb } = this;
    if (!this.allows(address, alignment)) {
      cpu.raiseAt(write ? Exception.addressStore : Exception.addressLoad, address, hiddenBits, '');
      return faulted;
    }
    if (isUnmapped(address)) return address & physicalMask & ~3;
    const index = tlb.find(address);
    const lo = index < 0 ? 0 : tlb.lo(index);
    this.around.tracer?.lookUp(cpu, address, index, write);
    if (lo & TlbBits.valid && (!write || lo & TlbBits.dirty)) {
      return ((lo & pageMask) | (address & ~pageMask & ~3)) >>> 0;
    }
    this.state[Slot.entryHi] = (address & pageMask) | (this.state[Slot.entryHi] & TlbBits.asid);
    const miss = write ? Exception.tlbStore : Exception.tlbLoad;
    if (lo & TlbBits.valid) cpu.raiseAt(Exception.tlbModify, address, hiddenBits, '');
    else cpu.raiseAt(miss, address, hiddenBits, index < 0 ? 'miss' : 'invalid');
    return faulted;
  }

  /** Puts a translation on the fast path, as far as snapshots, translated code and hooks allow. */
  cache(address: number, physical: number, mayWrite: boolean): void {
    if (physical >= this.ram.size || (this.around.tracer?.showsLookUps && !isUnmapped(address))) return;
    const { watchpoints } = this;
    const readable = !watchpoints.coverPage(address, physical, false);
    const writable =
      (mayWrite || isUnmapped(address)) &&
      this.ram.isFreelyWritable(physical >>> pageShift) &&
      !watchpoints.coverPage(address, physical, true);
    this.pageMap.remember(address, physical, readable, writable);
  }

  private allows(address: number, alignment: number): boolean {
    const kernelBit = (this.state[Slot.status] & Status.userMode) << 30;
    return (address & (kernelBit | alignment)) === 0;
  }

  /** Where `ram.words` has a physical address, in bytes. */
  private placeOf(physical: number): number | undefined {
    if (physical < this.ram.size) return physical;
    const inRom = physical >= romStart && physical < romStart + pageBytes;
    return inRom ? this.ram.size + physical - romStart : undefined;
  }

  private loadSlowly(address: number, alignment: number, lanes: number, write: boolean): number | undefined {
    const physical = this.translate(address, alignment, write, 3 - alignment);
    if (physical === faulted) return undefined;
    const word = this.readPhysical(physical);
    if (word === undefined) {
      this.cpu.raiseBusError(address);
      return undefined;
    }
    this.cache(address, physical, write);
    if (this.watchpoints.any) {
      this.watchpoints.note(this.cpu, { address, physical, lanes, write: false, before: word, after: word });
    }
    return word;
  }

  private storeSlowly(address: number, alignment: number, lanes: number, value: number): boolean {
    const physical = this.translate(address, alignment, true, 3 - alignment);
    if (physical === faulted) return false;
    // The bus carries only whole words, so a narrower store reads the device's register first.
    const before = lanes === allLanes && physical >= this.ram.size ? 0 : this.readPhysical(physical);
    const after = ((before ?? 0) & ~lanes) | (value & lanes);
    if (before === undefined || !this.writePhysical(physical, after)) {
      this.cpu.raiseBusError(address);
      return false;
    }
    this.cache(address, physical, true);
    if (this.watchpoints.any) {
      this.watchpoints.note(this.cpu, { address, physical, lanes, write: true, before, after });
    }
    return true;
  }

  private readPhysical(physical: number): number | undefined {
    if (physical >= ioStart && physical < ioEnd) {
      const word = this.around.bus.load(this.cpu.number, physical - ioStart);
      return word === undefined ? undefined : word | 0;
    }
    const place = this.placeOf(physical);
    return place === undefined ? undefined : this.ram.words[place >> 2];
  }

  private writePhysical(physical: number, word: number): boolean {
    if (physical >= this.ram.size) {
      const isDevice = physical >= ioStart && physical < ioEnd;
      return isDevice && this.around.bus.store(this.cpu.number, physical - ioStart, word >>> 0);
    }
    this.ram.noteStore(physical);
    this.ram.words[physical >> 2] = word;
    return true;
  }
}
