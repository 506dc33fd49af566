// What the rest of the machine and the debugger see of the CPUs. Addresses and words are unsigned.

/** `jit-forced` translates code the first time that it runs, so that tests reach the translator. */
export type Engine = 'jit' | 'interpreter' | 'jit-forced';

/** LAMEbus's 2 MiB of I/O space. Offsets are word-aligned and count from physical 0x1fe00000. */
export interface Bus {
  /** Undefined is a bus error. */
  load(cpu: number, offset: number): number | undefined;
  /** False is a bus error. */
  store(cpu: number, offset: number, value: number): boolean;
  /** The transfer buffer that holds an offset, if any. It is plain memory, in whole sectors. */
  bufferAt?(offset: number): { start: number; bytes: Uint8Array } | undefined;
}

export interface ProcessorOptions {
  ramBytes: number;
  cpuCount: number;
  /** Chooses how the CPUs interleave. */
  seed: number;
  engine: Engine;
  bus: Bus;
}

export interface ExceptionEvent {
  cpu: number;
  /** One of `Exception`. */
  code: number;
  /** The Cause register. */
  cause: number;
  epc: number;
  /** The address that could not be reached, or 0. BadVAddr lacks its low bits, and is 0 after a bus error. */
  vaddr: number;
  /** The instruction that failed. It differs from `epc` in a delay slot. */
  pc: number;
  fromUser: boolean;
}

export interface Watchpoint {
  address: number;
  length: number;
  kind: 'read' | 'write' | 'access';
  /** The address is physical, so accesses through any mapping count. */
  physical?: boolean;
}

export interface WatchpointHit {
  cpu: number;
  watchpoint: Watchpoint;
  /** The load or store, which has completed. */
  pc: number;
  /** The virtual address of the first byte accessed. */
  address: number;
  write: boolean;
  /** The aligned word that holds that byte, before and after. */
  before: number;
  after: number;
}

export type Stop =
  /** The clock reached the cycle given to `run` or `shortenDeadline`. */
  | { reason: 'deadline' }
  /** Every CPU waits or is off. The clock has not skipped ahead: see `skipIdle`. */
  | { reason: 'idle' }
  | { reason: 'requested' }
  /** The instruction at `pc` has not run yet. */
  | { reason: 'breakpoint'; cpu: number; pc: number }
  /** A `break` in kseg0 or kseg1 while `stopAtKernelBreak` is set. It has not run yet. */
  | { reason: 'break-instruction'; cpu: number; pc: number }
  | ({ reason: 'watchpoint' } & WatchpointHit)
  /** `stopAfterStep` or `stopAtSteps` came due. `cpu` took the last step. */
  | { reason: 'step'; cpu: number }
  /** An observer asked to stop. The CPU is at the exception vector, its general registers untouched. */
  | { reason: 'exception'; cpu: number; exception: ExceptionEvent }
  /** An observer asked to stop. The CPU is at its first user instruction. */
  | { reason: 'user-return'; cpu: number; pc: number }
  /** The CPU does nothing but fault. `first` began the loop. */
  | { reason: 'exception-loop'; cpu: number; first: ExceptionEvent; last: ExceptionEvent }
  /** The kernel did what would hang real hardware. */
  | { reason: 'misuse'; cpu: number; pc: number; message: string };

/** Callbacks run right after the step that they report, may read the machine, and return true to stop there. */
export interface Observer {
  /** The exception codes for `onException`. All when absent. */
  exceptions?: readonly number[];
  /** CP0 describes the exception already, and the general registers are those of the interrupted code. */
  onException?(event: ExceptionEvent): boolean | void;
  /** The CPU has just entered user mode, and goes on at `pc`. */
  onUserReturn?(cpu: number, pc: number): boolean | void;
}

export interface TlbEntry {
  hi: number;
  lo: number;
}

export interface CpuStatistics {
  kernelCycles: number;
  userCycles: number;
  /** Cycles in which this CPU waited or was off while another ran. */
  idleCycles: number;
  /** User instructions that completed. It stands still when the guest makes no progress. */
  userRetired: number;
  loadLinks: number;
  storesSucceeded: number;
  storesFailed: number;
  syncs: number;
}

export interface Statistics {
  runCycles: number;
  /** Cycles in which no CPU ran. */
  idleCycles: number;
  interrupts: number;
  exceptions: number;
  cpus: CpuStatistics[];
}

/** What the JIT has done. Unlike `Statistics`, it differs between engines and between runs. */
export interface TranslationStatistics {
  /** Regions compiled, and the times that one was attached to a page. */
  compiled: number;
  installed: number;
  pagesDropped: number;
  /** Steps taken in WebAssembly. */
  steps: number;
}

/** Takes one line of trace161's output, without its `trace: 00 ` prefix or newline. */
export type TraceSink = (cpu: number, line: string) => void;
