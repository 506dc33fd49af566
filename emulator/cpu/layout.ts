// Where everything lies in the one WebAssembly.Memory that the interpreter and translated code share:
//
//   what `Shared` lists | for each CPU: its state, then its page map | RAM | boot ROM | RAM's entry words
//
// RAM holds words in the host's byte order, so only byte and halfword accesses adjust their address.
import { pageBytes, pageShift, tlbSize } from './architecture';

export const breakpointFilterSize = 4096;
export const windowBytes = 512;

/** Byte addresses. */
export const Shared = {
  /** The steps that remain of the slice. */
  stepsLeft: 0,
  /** For the dispatcher: the layout's `entryOffset`, and the visits that make a block hot. */
  entryOffset: 4,
  hotVisits: 8,
  /** The virtual address and length of what `window` stands in for. See jit/device-access.ts. */
  windowAddress: 12,
  windowLength: 16,
  window: 64,
  /** Words that count the breakpoints by their low address bits. */
  breakpointFilter: 64 + windowBytes,
  end: 64 + windowBytes + breakpointFilterSize * 4,
} as const;

/** Word indexes into a CPU's state. The general registers are 0 to 31. */
export const Slot = {
  hi: 32,
  lo: 33,
  pc: 34,
  nextPc: 35,
  /** 1 in the delay slot of a taken branch, whose address is `branchPc`. */
  inDelaySlot: 36,
  branchPc: 37,
  status: 38,
  cause: 39,
  epc: 40,
  badVaddr: 41,
  context: 42,
  index: 43,
  entryHi: 44,
  entryLo: 45,
  /** Count is this plus the CPU's steps. */
  countBase: 46,
  compare: 47,
  timerArmed: 48,
  linked: 49,
  linkedAddress: 50,
  linkedValue: 51,
  power: 52,
  tlbHi: 128,
  tlbLo: 128 + tlbSize,
} as const;

/** Indexes of doubles in a CPU's state, between the words above and the TLB. */
export const Counter = {
  kernelSteps: 32,
  userSteps: 33,
  userExceptions: 34,
  idleCycles: 35,
  interrupts: 36,
  exceptions: 37,
  loadLinks: 38,
  storesSucceeded: 39,
  storesFailed: 40,
  syncs: 41,
} as const;

export const stateWords = Slot.tlbLo + tlbSize;

/**
 * The page map has two words for each virtual page, one for reading and one for writing: what to add
 * to an address to reach its place in the memory, or 0 if the access must take the slow path.
 */
export const pageMapOffset = stateWords * 4;
export const pageMapWords = 2 * 2 ** (32 - pageShift);

const cpuBytes = pageMapOffset + pageMapWords * 4;
const wasmPageBytes = 0x10000;
const cacheLineBytes = 64;

export class Layout {
  readonly memory: WebAssembly.Memory;
  readonly words: Int32Array;
  readonly ramStart: number;
  /** From a word of RAM to its entry word, in bytes. */
  readonly entryOffset: number;

  constructor(
    cpuCount: number,
    readonly ramBytes: number,
  ) {
    // RAM starts off a page boundary, so that no usable word of a page map is 0.
    this.ramStart = Math.ceil(this.cpuStart(cpuCount) / pageBytes) * pageBytes + cacheLineBytes;
    this.entryOffset = ramBytes + pageBytes;
    const size = Math.ceil((this.ramStart + 2 * this.entryOffset) / wasmPageBytes);
    this.memory = new WebAssembly.Memory({ initial: size, maximum: size });
    this.words = new Int32Array(this.memory.buffer);
  }

  cpuStart(cpu: number): number {
    return Shared.end + cpu * cpuBytes;
  }
}
