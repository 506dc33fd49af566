import { Cause, Exception, Interrupt, kseg0, kseg1, rfeWord, romStart, Status } from './architecture';
import { Cp0 } from './cp0';
import type { Hooks } from './hooks';
import { Counter, Slot, stateWords, type Layout } from './layout';
import { LoopDetector } from './loop-detector';
import { faulted, Mmu } from './mmu';
import type { Ram } from './ram';
import type { Slice } from './slice';
import type { Tracer } from './tracer';
import type { Bus, ExceptionEvent } from './types';

/** What all CPUs share. */
export interface Surroundings {
  readonly layout: Layout;
  readonly ram: Ram;
  readonly bus: Bus;
  readonly hooks: Hooks;
  readonly slice: Slice;
  /** The CPU that has the slice. */
  active: Cpu | undefined;
  tracer: Tracer | undefined;
  /** A CPU has started, stopped, begun to wait or woken. */
  powerChanged(): void;
}

export const Power = { off: 0, waiting: 1, running: 2 } as const;

/** Where the step in progress leads. */
export const Outcome = { next: 0, jump: 1, exception: 2 } as const;

const refillVector = 0;
const generalVector = 0x80;
const bootVectors = (kseg1 | romStart) + 0x100;
const contextBase = 0xffe00000 | 0;

/** One processor as its instructions see it. Words here are signed; `CpuView` is for everyone else. */
export class Cpu {
  /** Of its state in the shared memory. */
  readonly start: number;
  readonly state: Int32Array;
  readonly counters: Float64Array;
  readonly mmu: Mmu;
  readonly cp0: Cp0;
  readonly loops = new LoopDetector();
  outcome: number = Outcome.next;
  jumpTarget = 0;
  /** Raised by the last step, and not yet shown to the hooks. */
  raised: ExceptionEvent | undefined = undefined;

  constructor(
    readonly number: number,
    readonly around: Surroundings,
  ) {
    const { buffer } = around.layout.memory;
    this.start = around.layout.cpuStart(number);
    this.state = new Int32Array(buffer, this.start, stateWords);
    this.counters = new Float64Array(buffer, this.start, stateWords / 2);
    this.mmu = new Mmu(this, around);
    this.cp0 = new Cp0(this, around);
    this.goTo(kseg1 | romStart);
  }

  get steps(): number {
    const inSlice = this.around.active === this ? this.around.slice.taken : 0;
    return this.counters[Counter.kernelSteps] + this.counters[Counter.userSteps] + inSlice;
  }

  get userMode(): boolean {
    return (this.state[Slot.status] & Status.userMode) !== 0;
  }

  get running(): boolean {
    return this.state[Slot.power] === Power.running;
  }

  get interruptDue(): boolean {
    const status = this.state[Slot.status];
    return (status & Status.interruptsOn) !== 0 && (status & this.state[Slot.cause] & Interrupt.all) !== 0;
  }

  /** What EPC would get. */
  get restartPc(): number {
    return this.state[this.state[Slot.inDelaySlot] === 0 ? Slot.pc : Slot.branchPc];
  }

  rs(word: number): number {
    return this.state[(word >> 21) & 31];
  }

  rt(word: number): number {
    return this.state[(word >> 16) & 31];
  }

  setRt(word: number, value: number): void {
    this.state[(word >> 16) & 31] = value;
    this.state[0] = 0;
  }

  setRd(word: number, value: number): void {
    this.state[(word >> 11) & 31] = value;
    this.state[0] = 0;
  }

  /** Of a load or store. */
  address(word: number): number {
    return (this.rs(word) + ((word << 16) >> 16)) | 0;
  }

  goTo(pc: number): void {
    this.state[Slot.pc] = pc;
    this.state[Slot.nextPc] = pc + 4;
    this.state[Slot.inDelaySlot] = 0;
  }

  /**
   * As on System/161, a target that cannot be fetched faults here, so EPC names the jump. An `rfe` in the
   * delay slot changes the mode first, and then it is the fetch that faults.
   */
  jump(target: number): void {
    this.around.tracer?.jumped(this, target);
    if (target & 3) return this.raiseAt(Exception.addressLoad, target, 0, 'branch');
    const delaySlot = this.mmu.peek(this.state[Slot.nextPc]);
    if (delaySlot !== undefined && delaySlot !== rfeWord && this.mmu.locateCode(target) === faulted) return;
    this.outcome = Outcome.jump;
    this.jumpTarget = target;
  }

  setPower(power: number): void {
    this.state[Slot.power] = power;
    this.around.powerChanged();
  }

  wait(): void {
    if ((this.state[Slot.cause] & Interrupt.hardware) === 0) this.setPower(Power.waiting);
  }

  setInterruptLines(lamebus: boolean, ipi: boolean): void {
    const lines = (lamebus ? Interrupt.lamebus : 0) | (ipi ? Interrupt.ipi : 0);
    this.state[Slot.cause] = (this.state[Slot.cause] & ~(Interrupt.lamebus | Interrupt.ipi)) | lines;
    this.around.tracer?.interruptLines(this, lamebus, ipi);
    if (lines !== 0 && this.state[Slot.power] === Power.waiting) this.setPower(Power.running);
  }

  reportMisuse(message: string): void {
    this.around.hooks.stop({ reason: 'misuse', cpu: this.number, pc: this.state[Slot.pc] >>> 0, message });
  }

  takeInterrupt(): void {
    this.raise(Exception.interrupt, this.around.tracer?.interrupted(this));
  }

  /** `detail` is for the trace. */
  raise(code: number, detail = '', coprocessor = 0): void {
    this.enterHandler(code, (coprocessor << Cause.coprocessorShift) | (code << 2), 0, 0, detail);
  }

  raiseAt(
    code: number,
    address: number,
    hiddenBits: number,
    detail: '' | 'miss' | 'invalid' | 'branch',
  ): void {
    this.enterHandler(code, code << 2, address, address & ~hiddenBits, detail);
  }

  raiseBusError(address: number): void {
    this.enterHandler(Exception.busData, Exception.busData << 2, address, 0, '');
  }

  private enterHandler(code: number, cause: number, address: number, badVaddr: number, detail: string): void {
    const { state, counters } = this;
    const status = state[Slot.status];
    const fromUser = this.userMode;
    state[Slot.epc] = this.restartPc;
    state[Slot.cause] =
      (state[Slot.cause] & Interrupt.all) | (state[Slot.inDelaySlot] === 0 ? 0 : Cause.delaySlot) | cause;
    state[Slot.status] = (status & ~Status.modeStack) | ((status << 2) & Status.modeStack);
    state[Slot.badVaddr] = badVaddr;
    state[Slot.context] = (state[Slot.context] & contextBase) | ((badVaddr & 0x7ffff000) >> 10);
    state[Slot.linked] = 0;
    counters[code === Exception.interrupt ? Counter.interrupts : Counter.exceptions]++;
    if (fromUser) counters[Counter.userExceptions]++;
    this.raised = {
      cpu: this.number,
      code,
      cause: state[Slot.cause] >>> 0,
      epc: state[Slot.epc] >>> 0,
      vaddr: address >>> 0,
      pc: state[Slot.pc] >>> 0,
      fromUser,
    };
    this.around.tracer?.raised(this, code, detail);
    const vector = detail === 'miss' && address >= 0 ? refillVector : generalVector;
    this.goTo((status & Status.bootVectors ? bootVectors : kseg0) + vector);
    this.outcome = Outcome.exception;
    this.around.slice.end();
  }
}
