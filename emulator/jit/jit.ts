import { pageMask, pageShift } from '../cpu/architecture';
import type { Cpu, Surroundings } from '../cpu/cpu';
import type { Translator } from '../cpu/interpreter';
import { Shared, Slot } from '../cpu/layout';
import type { CodeKeeper } from '../cpu/ram';
import type { TranslationStatistics } from '../cpu/types';
import { blockBits } from './conventions';
import { addressOf, pageWords, type CodePage } from './discover';
import { DeviceAccess } from './device-access';
import { dispatcherModule, Exit, reuseVisits } from './dispatcher';
import { instantiate, type WasmFunction } from './module';
import { compileRegion, findRegion, mayKnowRegion, type Region } from './regions';

/** The visits to a block after which compiling it is likely to pay. */
const hotVisits = 2000;

/** Slot 0 stays empty, since an entry word of 0 means none. */
const tableSize = 2048;

/** A page that takes this many stores beside its code may have become data, and so loses its entries. */
const storesTolerated = 512;

interface InstalledPage {
  /** 1 for each word that an installed region was made from. */
  covered: Uint8Array;
  virtualPages: Set<number>;
  stores: number;
}

/** Decides what is hot, and keeps one machine's entry words true to its RAM. */
export class Jit implements Translator, CodeKeeper {
  readonly statistics: TranslationStatistics = { compiled: 0, installed: 0, pagesDropped: 0, steps: 0 };
  /** Indexed like the shared memory: the entry word for the instruction at the same index. */
  private readonly entries: Int32Array;
  private readonly ramIndex: number;
  private readonly pages = new Map<number, InstalledPage>();
  private readonly slots = new Map<Region, number>();
  private readonly table = new WebAssembly.Table({ element: 'anyfunc', initial: tableSize });
  private readonly devices: DeviceAccess;
  private readonly dispatch: WasmFunction;

  constructor(
    private readonly around: Surroundings,
    private readonly cpus: readonly Cpu[],
    private readonly forced: boolean,
  ) {
    const { layout, ram } = around;
    this.entries = layout.words.subarray(layout.entryOffset / 4);
    this.ramIndex = layout.ramStart / 4;
    ram.codeKeeper = this;
    layout.words[Shared.entryOffset / 4] = layout.entryOffset;
    layout.words[Shared.hotVisits / 4] = forced ? 1 : hotVisits;
    const devices = (this.devices = new DeviceAccess(around));
    this.dispatch = instantiate(dispatcherModule(), {
      memory: layout.memory,
      table: this.table,
      accessDevice: (address, word) => (devices.access(address, word) ? 1 : 0),
    });
  }

  run(cpu: Cpu, atSliceStart: boolean): void {
    const { slice } = this.around;
    const before = slice.taken;
    // A slice may start anywhere, and counting that as a visit would make blocks of arbitrary places.
    let counts = atSliceStart && !this.forced ? 0 : 1;
    while (this.dispatch(cpu.start, 0, counts) === Exit.visited) {
      this.translate(cpu.state[Slot.pc], cpu.mmu.locateCode(cpu.state[Slot.pc]));
      counts = 0;
    }
    this.devices.closeWindow();
    this.statistics.steps += slice.taken - before;
  }

  beforeStore(address: number): void {
    const page = address >>> pageShift;
    const installed = this.pages.get(page);
    if (!installed) return;
    const hitsCode = installed.covered[(address & ~pageMask) >> 2] === 1;
    if (hitsCode || ++installed.stores > storesTolerated) this.dropPage(page);
  }

  dropPage(page: number): void {
    const first = this.ramIndex + page * pageWords;
    this.entries.fill(0, first, first + pageWords);
    this.pages.delete(page);
    this.around.ram.codePages[page] = 0;
    this.statistics.pagesDropped++;
  }

  /** What is installed afterwards stops short of any breakpoint. */
  dropVirtualPage(address: number): void {
    for (const [page, { virtualPages }] of this.pages)
      if (virtualPages.has(address & pageMask)) this.dropPage(page);
  }

  private hasEntry(location: number): boolean {
    return this.entries[location] > 0;
  }

  private translate(pc: number, location: number): void {
    const isHot = this.forced || this.entries[location] !== -reuseVisits;
    if (!isHot && !mayKnowRegion(pc)) return;
    const index = (pc & ~pageMask) >> 2;
    const first = location - index;
    const page: CodePage = {
      address: pc & pageMask,
      words: this.around.layout.words.subarray(first, first + pageWords),
      hasBreakpoint: (at) => this.around.hooks.hasBreakpoint(addressOf(page, at)),
      hasEntry: (at) => this.hasEntry(first + at),
    };
    let region = findRegion(page, index);
    if (!region && isHot) {
      this.entries[location] = 0;
      region = compileRegion(page, index);
      if (region) this.statistics.compiled++;
    }
    if (region) this.install(region, page.address, first);
  }

  private install(region: Region, virtualPage: number, first: number): void {
    const slot = this.slots.get(region) ?? this.load(region);
    const installed = this.claimPage((first - this.ramIndex) / pageWords);
    installed.virtualPages.add(virtualPage);
    region.blocks.forEach(({ start, length }, number) => {
      if (!this.hasEntry(first + start)) this.entries[first + start] = (slot << blockBits) | number;
      installed.covered.fill(1, start, start + length);
    });
    this.statistics.installed++;
  }

  private claimPage(page: number): InstalledPage {
    let installed = this.pages.get(page);
    if (installed) return installed;
    installed = { covered: new Uint8Array(pageWords), virtualPages: new Set(), stores: 0 };
    this.pages.set(page, installed);
    this.around.ram.codePages[page] = 1;
    for (const cpu of this.cpus) cpu.mmu.pageMap.protect(page << pageShift);
    return installed;
  }

  private load(region: Region): number {
    if (this.slots.size === tableSize - 1) {
      for (const page of this.pages.keys()) this.dropPage(page);
      this.slots.clear();
    }
    const slot = this.slots.size + 1;
    this.table.set(slot, instantiate(region.module, { memory: this.around.layout.memory }));
    this.slots.set(region, slot);
    return slot;
  }
}
