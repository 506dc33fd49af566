import { hex } from '../sizes';
import { Cp0Register, Interrupt, isUnmapped, pageMask, Status, TlbBits } from './architecture';
import type { Cpu, Surroundings } from './cpu';
import { Slot } from './layout';
import { unusedEntryHi } from './tlb';

/** The registers that read as a word of the state. */
export const storedCp0Registers: ReadonlyMap<number, number> = new Map([
  [Cp0Register.index, Slot.index],
  [Cp0Register.entryLo, Slot.entryLo],
  [Cp0Register.context, Slot.context],
  [Cp0Register.badVaddr, Slot.badVaddr],
  [Cp0Register.entryHi, Slot.entryHi],
  [Cp0Register.compare, Slot.compare],
  [Cp0Register.status, Slot.status],
  [Cp0Register.cause, Slot.cause],
  [Cp0Register.epc, Slot.epc],
]);

/** By select: PRID and the two empty feature words; and the description of the MMU and the caches. */
const identity = [0xa1, 0, 0];
const configuration = [0x800083f3 | 0, 0x7e1b0d80];

const firstRandomEntry = 8;
const randomEntries = 56;

/** Coprocessor 0: its registers, the on-chip timer and the TLB instructions. */
export class Cp0 {
  private readonly state: Int32Array;

  constructor(
    private readonly cpu: Cpu,
    private readonly around: Surroundings,
  ) {
    this.state = cpu.state;
    this.state[Slot.status] = Status.bootVectors;
    this.state[Slot.entryHi] = unusedEntryHi(64);
    this.state[Slot.countBase] = 1;
  }

  get indexedEntry(): number {
    return (this.state[Slot.index] >> 8) & 63;
  }

  get randomEntry(): number {
    return firstRandomEntry + ((this.cpu.steps + randomEntries - 1) % randomEntries);
  }

  /** Infinity until Compare has been written. */
  get stepsUntilTimer(): number {
    if (this.state[Slot.timerArmed] === 0) return Infinity;
    return ((this.state[Slot.compare] - this.count - 1) >>> 0) + 1;
  }

  private get count(): number {
    return (this.state[Slot.countBase] + this.cpu.steps) | 0;
  }

  private set count(value: number) {
    this.state[Slot.countBase] = value - this.cpu.steps;
  }

  /** Unsigned. Undefined if there is no such register. */
  read(register: number, select = 0): number | undefined {
    const value = this.readSigned(register, select);
    return value === undefined ? undefined : value >>> 0;
  }

  /** As `mtc0` does, so read-only registers and bits ignore it. False if there is no such register. */
  write(register: number, select: number, value: number): boolean {
    const { state } = this;
    if (select !== 0) return register === Cp0Register.config || this.read(register, select) !== undefined;
    if (register === Cp0Register.status) this.writeStatus(value);
    else if (register === Cp0Register.entryHi) this.writeEntryHi(value);
    else if (register === Cp0Register.entryLo) state[Slot.entryLo] = value & TlbBits.writableLo;
    else if (register === Cp0Register.index) state[Slot.index] = value & TlbBits.writableIndex;
    else if (register === Cp0Register.context) state[Slot.context] = value;
    else if (register === Cp0Register.badVaddr) state[Slot.badVaddr] = value;
    else if (register === Cp0Register.compare) this.writeCompare(value);
    else if (register === Cp0Register.cause) {
      state[Slot.cause] = (state[Slot.cause] & ~Interrupt.software) | (value & Interrupt.software);
    } else if (register === Cp0Register.count) {
      this.count = value;
      this.around.slice.end();
    } else return this.read(register) !== undefined;
    return true;
  }

  /** To be called after each slice. None goes past `stepsUntilTimer`. */
  tick(): void {
    if (this.state[Slot.timerArmed] === 0 || this.count !== this.state[Slot.compare]) return;
    this.count = 0;
    this.state[Slot.cause] |= Interrupt.timer;
    this.around.tracer?.timer(this.cpu, true);
  }

  returnFromException(): void {
    const status = this.state[Slot.status];
    this.writeStatus((status & ~0xf) | ((status >> 2) & 0xf));
    this.around.tracer?.returned(this.cpu);
    this.cpu.loops.noteReturn();
  }

  readTlb(): void {
    const { tlb } = this.cpu.mmu;
    this.writeEntryHi(tlb.hi(this.indexedEntry));
    this.state[Slot.entryLo] = tlb.lo(this.indexedEntry);
    this.around.tracer?.readTlb(this.cpu);
  }

  probeTlb(): void {
    const index = this.cpu.mmu.tlb.find(this.state[Slot.entryHi]);
    this.state[Slot.index] = index < 0 ? this.state[Slot.index] | TlbBits.probeFailed : index << 8;
    this.around.tracer?.probeTlb(this.cpu, index);
  }

  writeTlb(index: number, instruction: string): void {
    const { mmu } = this.cpu;
    const hi = this.state[Slot.entryHi];
    const lo = this.state[Slot.entryLo];
    this.around.tracer?.writeTlb(this.cpu, index, instruction);
    if (mmu.tlb.hi(index) === hi && mmu.tlb.lo(index) === lo) return;
    if (!isUnmapped(mmu.tlb.hi(index))) mmu.pageMap.forget(mmu.tlb.hi(index));
    mmu.tlb.write(index, hi, lo);
    const duplicate = mmu.tlb.findDuplicate(index);
    if (duplicate >= 0) {
      mmu.pageMap.forget(hi);
      this.cpu.reportMisuse(
        `Duplicate TLB entries: the kernel wrote virtual page ${hex(hi & pageMask)} to entry ${index}, and entry ${duplicate} already matches it. ` +
          'Probe the TLB before writing, and give each invalid entry a page of its own.',
      );
    } else if (lo & TlbBits.valid && !isUnmapped(hi)) {
      mmu.cache(hi, (lo & pageMask) >>> 0, (lo & TlbBits.dirty) !== 0);
    }
  }

  private readSigned(register: number, select: number): number | undefined {
    if (register === Cp0Register.processorId) return identity.at(select);
    if (register === Cp0Register.config) return configuration.at(select);
    if (select !== 0) return undefined;
    if (register === Cp0Register.random) return this.randomEntry << 8;
    if (register === Cp0Register.count) return this.count;
    const slot = storedCp0Registers.get(register);
    return slot === undefined ? undefined : this.state[slot];
  }

  private writeStatus(value: number): void {
    if (value & Status.cacheControl) {
      this.cpu.reportMisuse(
        `The kernel wrote ${hex(value)} to the status register. Bits 16 and 17 control the R3000's caches, which this processor lacks, and must be 0.`,
      );
    }
    if ((value ^ this.state[Slot.status]) & Status.userMode) this.around.slice.end();
    this.state[Slot.status] = value & Status.writable;
  }

  private writeEntryHi(value: number): void {
    if ((value ^ this.state[Slot.entryHi]) & TlbBits.asid) this.cpu.mmu.pageMap.forgetMapped();
    this.state[Slot.entryHi] = value & TlbBits.writableHi;
  }

  private writeCompare(value: number): void {
    const { state } = this;
    state[Slot.compare] = value;
    state[Slot.timerArmed] = 1;
    if (this.count >>> 0 > value >>> 0) this.count = 0;
    if (state[Slot.cause] & Interrupt.timer) this.around.tracer?.timer(this.cpu, false);
    state[Slot.cause] &= ~Interrupt.timer;
    this.around.slice.end();
  }
}
