import { pageMask, pageShift } from '../cpu/architecture';
import type { Cpu, Surroundings } from '../cpu/cpu';
import type { Translator } from '../cpu/interpreter';
import { Slot } from '../cpu/layout';
import type { CodeKeeper } from '../cpu/ram';
import type { TranslationStatistics } from '../cpu/types';
import { blockBits, declined } from './conventions';
import { addressOf, pageWords, type CodePage } from './discover';
import { dispatcherModule } from './dispatcher';
import { instantiate, type WasmFunction } from './module';
import { compileRegion, findRegion, mayKnowRegion, type Region } from './regions';

/** The visits to a block after which code is looked for, and after which it is compiled. */
const thresholds = { usual: { reuse: 16, compile: 1000 }, forced: { reuse: 1, compile: 1 } } as const;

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
  private readonly threshold: { reuse: number; compile: number };
  /** Indexed like the shared memory: the entry word for the instruction at the same index. */
  private readonly entries: Int32Array;
  private readonly ramIndex: number;
  private readonly pages = new Map<number, InstalledPage>();
  private readonly slots = new Map<Region, number>();
  /** Made for the first region, so that a short run does without. */
  private runtime: { table: WebAssembly.Table; dispatch: WasmFunction } | undefined;

  constructor(
    private readonly around: Surroundings,
    private readonly cpus: readonly Cpu[],
    forced: boolean,
  ) {
    const { layout, ram } = around;
    this.threshold = forced ? thresholds.forced : thresholds.usual;
    this.entries = layout.words.subarray(layout.entryOffset / 4);
    this.ramIndex = layout.ramStart / 4;
    ram.codeKeeper = this;
  }

  hasEntry(location: number): boolean {
    return this.entries[location] > 0;
  }

  visit(pc: number, location: number): boolean {
    const visits = -(--this.entries[location]);
    const isHot = visits >= this.threshold.compile;
    if (!isHot && !(visits === this.threshold.reuse && mayKnowRegion(pc))) return false;
    return this.translate(pc, location, isHot);
  }

  run(cpu: Cpu): boolean {
    const { state } = cpu;
    const { slice, layout } = this.around;
    state[Slot.stepsLeft] = slice.left;
    const next =
      this.runtime?.dispatch(state.byteOffset, state[Slot.pc], layout.entryOffset) ?? state[Slot.pc];
    this.statistics.steps += slice.left - state[Slot.stepsLeft];
    slice.left = state[Slot.stepsLeft];
    cpu.goTo(next & ~declined);
    return (next & declined) === 0;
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

  private translate(pc: number, location: number, isHot: boolean): boolean {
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
    return region !== undefined;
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
    const { memory } = this.around.layout;
    if (!this.runtime) {
      const table = new WebAssembly.Table({ element: 'anyfunc', initial: tableSize });
      this.runtime = { table, dispatch: instantiate(dispatcherModule(), { memory, table }) };
    }
    if (this.slots.size === tableSize - 1) {
      for (const page of this.pages.keys()) this.dropPage(page);
      this.slots.clear();
    }
    const slot = this.slots.size + 1;
    this.runtime.table.set(slot, instantiate(region.module, { memory }));
    this.slots.set(region, slot);
    return slot;
  }
}
