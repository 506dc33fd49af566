// Finds a user page that the TLB does not hold. Page tables are the student's own design, so the only
// one who knows is the kernel: its vm_fault is called on a copy of the machine that has no devices.
import { Processors, type ProcessorSnapshot, TlbBits } from '../../../emulator/cpu';
import type { Kernel } from '../kernel';
import { Register } from '../stack/instructions';
import { areSameWords, kseg0, type Page, pageBytes, pageOfRam } from './memory';

const stackBytes = 4 * pageBytes;
const maxCycles = 400_000;
const faultOnRead = 0;
/** A fault that gets to one of these will not be mended here. */
const deadEnds = ['panic', 'thread_sleep', 'wchan_sleep', 'thread_yield', 'thread_exit'];

export class PageProbe {
  private copy?: { processors: Processors; blank: ProcessorSnapshot };
  /** The moment and thread that `pages` is for. */
  private subject = '';
  private readonly pages = new Map<number, Page | undefined>();
  private copyIsGood = false;

  constructor(
    private readonly real: Processors,
    private readonly kernel: Kernel,
    /** What `as_activate` takes for a thread that is not running. Undefined if it need not be called. */
    private readonly activation: (thread: number) => number | undefined,
  ) {}

  /** Undefined if the address is bad, or its page is on disk. */
  pageOf(thread: number | undefined, address: number): Page | undefined {
    const handler = this.kernel.addressOf('vm_fault');
    if (thread === undefined || handler === undefined || address < pageBytes) return undefined;
    const subject = `${this.real.steps} ${thread}`;
    if (subject !== this.subject) this.pages.clear();
    if (this.pages.has(address)) return this.pages.get(address);
    const copy = subject === this.subject && this.copyIsGood ? this.processors() : this.freshCopy(thread);
    this.subject = subject;
    this.copyIsGood = this.call(copy, handler, faultOnRead, address);
    this.pages.set(address, this.copyIsGood ? this.mappedPage(copy, address) : undefined);
    return this.pages.get(address);
  }

  private processors(): Processors {
    if (this.copy) return this.copy.processors;
    const bus = { load: () => undefined, store: () => false };
    const ramBytes = this.real.ram.size + stackBytes;
    const processors = new Processors({ ramBytes, cpuCount: 1, seed: 0, engine: 'interpreter', bus });
    processors.hooks.observe({ onException: () => true });
    for (const address of [
      this.kernel.info.elf.entry,
      ...deadEnds.map((name) => this.kernel.addressOf(name)),
    ]) {
      if (address !== undefined) processors.hooks.addBreakpoint(address);
    }
    this.copy = { processors, blank: processors.save() };
    return processors;
  }

  /** The same RAM, with `thread` running and interrupts nominally on, as when it takes a fault. */
  private freshCopy(thread: number): Processors {
    const { kernel } = this;
    const copy = this.processors();
    if (this.copy) copy.restore(this.copy.blank);
    copy.ram.words.set(this.real.ram.words.subarray(0, this.real.ram.size / 4));
    for (const [name, value] of Object.entries({ curthread: thread, curspl: 0, in_interrupt: 0 })) {
      const address = kernel.addressOf(name);
      if (address !== undefined) copy.ram.words[(address - kseg0) / 4] = value;
    }
    copy.cpus[0].setRegister(Register.gp, kernel.addressOf('_gp') ?? 0);
    if (kernel.family === '2.x') copy.cpus[0].setRegister(kernel.threadRegister, thread);
    const [activate, argument] = [kernel.addressOf('as_activate'), this.activation(thread)];
    if (activate && argument !== undefined) this.call(copy, activate, argument);
    return copy;
  }

  /** True if it returned, which it does to the kernel's entry point. */
  private call(copy: Processors, pc: number, a0: number, a1 = 0): boolean {
    const { entry } = this.kernel.info.elf;
    copy.startCpu(0, { pc, sp: kseg0 + copy.ram.size - 16, a0 });
    copy.cpus[0].setRegister(Register.a0 + 1, a1);
    copy.cpus[0].setRegister(Register.ra, entry);
    const stop = copy.run(copy.cycle + maxCycles);
    return stop.reason === 'breakpoint' && stop.pc === entry;
  }

  private mappedPage(copy: Processors, address: number): Page | undefined {
    const pageOf = (word: number): number => word - (word % pageBytes);
    const entry = copy.cpus[0].tlb().find(({ hi, lo }) => pageOf(hi) === address && lo & TlbBits.valid);
    const physical = entry && pageOf(entry.lo);
    if (physical === undefined || physical >= this.real.ram.size) return undefined;
    const [real, { words }] = [this.real, copy].map(({ ram }) => pageOfRam(ram.words, physical));
    // The handler may have made the page just now, in the copy alone.
    return areSameWords(words, real.words) ? real : { words: words.slice() };
  }
}
