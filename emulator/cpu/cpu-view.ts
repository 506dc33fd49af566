import { pageBytes } from './architecture';
import { Power, type Cpu } from './cpu';
import { Slot } from './layout';
import type { TlbEntry } from './types';

/** One CPU as debuggers see it. All values are unsigned, and reading has no effect on the guest. */
export class CpuView {
  readonly number: number;

  constructor(private readonly cpu: Cpu) {
    this.number = cpu.number;
  }

  get power(): keyof typeof Power {
    if (this.cpu.running) return 'running';
    return this.word(Slot.power) === Power.waiting ? 'waiting' : 'off';
  }

  /** The steps that this CPU has taken. */
  get steps(): number {
    return this.cpu.steps;
  }

  get userMode(): boolean {
    return this.cpu.userMode;
  }

  /** The next instruction or, inside a device access, the one that makes it. */
  get pc(): number {
    return this.word(Slot.pc);
  }

  /** A new value abandons a branch in progress. */
  set pc(value: number) {
    if (value >>> 0 !== this.pc) this.cpu.goTo(value | 0);
  }

  /** Where it goes after `pc`: in a delay slot, the branch's target. */
  get nextPc(): number {
    return this.word(Slot.nextPc);
  }

  /** True only after a branch that was taken. */
  get inDelaySlot(): boolean {
    return this.word(Slot.inDelaySlot) !== 0;
  }

  get hi(): number {
    return this.word(Slot.hi);
  }

  set hi(value: number) {
    this.cpu.state[Slot.hi] = value;
  }

  get lo(): number {
    return this.word(Slot.lo);
  }

  set lo(value: number) {
    this.cpu.state[Slot.lo] = value;
  }

  register(number: number): number {
    return this.word(number & 31);
  }

  /** A copy of all 32. */
  registers(): number[] {
    return Array.from({ length: 32 }, (_, number) => this.word(number));
  }

  setRegister(number: number, value: number): void {
    if (number > 0 && number < 32) this.cpu.state[number] = value;
  }

  /** One of `Cp0Register`. Any other reads as 0. */
  cp0(register: number): number {
    return this.cpu.cp0.read(register) ?? 0;
  }

  /** As `mtc0` does, so read-only registers and bits ignore it. */
  setCp0(register: number, value: number): void {
    this.cpu.cp0.write(register, 0, value | 0);
  }

  tlb(): TlbEntry[] {
    return this.cpu.mmu.tlb.entries();
  }

  /** The physical address, by the TLB as it stands. */
  translate(address: number): number | undefined {
    return this.cpu.mmu.probe(address | 0);
  }

  /** The aligned word that holds this virtual address. Devices are never read. */
  readWord(address: number): number | undefined {
    const word = this.cpu.mmu.peek(address | 0);
    return word === undefined ? undefined : word >>> 0;
  }

  /** Undefined unless all of it is mapped to RAM. */
  read(address: number, length: number): Uint8Array | undefined {
    const pieces = this.pieces(address, length);
    if (!pieces) return undefined;
    const bytes = new Uint8Array(length);
    for (const { physical, from, to } of pieces)
      bytes.set(this.cpu.around.ram.read(physical, to - from), from);
    return bytes;
  }

  /** Writes even to read-only pages. False, with nothing written, unless all of it is mapped to RAM. */
  write(address: number, bytes: Uint8Array): boolean {
    const pieces = this.pieces(address, bytes.length);
    pieces?.forEach(({ physical, from, to }) =>
      this.cpu.around.ram.write(physical, bytes.subarray(from, to)),
    );
    return pieces !== undefined;
  }

  private word(slot: number): number {
    return this.cpu.state[slot] >>> 0;
  }

  private pieces(
    address: number,
    length: number,
  ): { physical: number; from: number; to: number }[] | undefined {
    const pieces = [];
    for (let from = 0; from < length;) {
      const physical = this.translate(address + from);
      if (physical === undefined || !this.cpu.around.ram.contains(physical, 1)) return undefined;
      const to = Math.min(length, from + pageBytes - (physical % pageBytes));
      pieces.push({ physical, from, to });
      from = to;
    }
    return pieces;
  }
}
