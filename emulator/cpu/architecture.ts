// Numbers from the MIPS-161 manual.

export const Exception = {
  interrupt: 0,
  tlbModify: 1,
  tlbLoad: 2,
  tlbStore: 3,
  addressLoad: 4,
  addressStore: 5,
  busFetch: 6,
  busData: 7,
  syscall: 8,
  breakpoint: 9,
  illegal: 10,
  coprocessor: 11,
  overflow: 12,
} as const;

/** By exception code, as System/161 prints them. */
export const exceptionNames: readonly string[] = [
  'interrupt',
  'TLB modify',
  'TLB miss - load',
  'TLB miss - store',
  'Address error - load',
  'Address error - store',
  'Bus error - code',
  'Bus error - data',
  'System call',
  'Breakpoint',
  'Illegal instruction',
  'Coprocessor unusable',
  'Arithmetic overflow',
];

export const registerNames: readonly string[] = [
  ...['zero', 'at', 'v0', 'v1', 'a0', 'a1', 'a2', 'a3', 't0', 't1', 't2', 't3', 't4', 't5', 't6', 't7'],
  ...['s0', 's1', 's2', 's3', 's4', 's5', 's6', 's7', 't8', 't9', 'k0', 'k1', 'gp', 'sp', 's8', 'ra'],
];

export const Register = { a0: 4, k0: 26, k1: 27, sp: 29, fp: 30, ra: 31 } as const;

export const Cp0Register = {
  index: 0,
  random: 1,
  entryLo: 2,
  context: 4,
  badVaddr: 8,
  count: 9,
  entryHi: 10,
  compare: 11,
  status: 12,
  cause: 13,
  epc: 14,
  processorId: 15,
  config: 16,
} as const;

export const Status = {
  interruptsOn: 0x1,
  userMode: 0x2,
  /** The current, previous and old pairs of the two bits above. */
  modeStack: 0x3f,
  cacheControl: 0x30000,
  bootVectors: 0x400000,
  writable: 0xf040ff3f | 0,
} as const;

/** The same bits in Status (enabled) and in Cause (raised). */
export const Interrupt = {
  software: 0x300,
  lamebus: 0x400,
  ipi: 0x800,
  timer: 0x8000,
  hardware: 0xfc00,
  all: 0xff00,
} as const;

export const Cause = { code: 0x3c, coprocessorShift: 28, delaySlot: 1 << 31 } as const;

export const TlbBits = {
  global: 0x100,
  valid: 0x200,
  dirty: 0x400,
  uncached: 0x800,
  asid: 0xfc0,
  writableLo: ~0xff,
  writableHi: ~0x3f,
  writableIndex: 0x80003f00 | 0,
  probeFailed: 1 << 31,
} as const;

export const tlbSize = 64;
export const pageShift = 12;
export const pageBytes = 1 << pageShift;
export const pageMask = -pageBytes;

export const kseg0 = 0x80000000 | 0;
export const kseg1 = 0xa0000000 | 0;
export const physicalMask = 0x1fffffff;
export const romStart = 0x1fc00000;
export const ioStart = 0x1fe00000;
export const ioEnd = 0x20000000;

export const breakWord = 0x0000000d;
export const rfeWord = 0x42000010;

/** In kseg0 or kseg1, which do not go through the TLB. */
export const isUnmapped = (address: number): boolean => address >>> 30 === 2;
