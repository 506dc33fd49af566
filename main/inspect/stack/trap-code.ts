// Where a kernel keeps the registers of interrupted code, learned by reading its exception entry code.
// The code is right where `struct trapframe` is not: without debug information, and when s7 and gp swap.
import type { DebugInfo } from '../../../toolchain/debuginfo';
import { kseg0 } from '../memory/memory';
import { destinationOf, effectAt, Register } from './instructions';

export type ControlName = 'badVaddr' | 'status' | 'cause' | 'epc';
/** A general register's number, or a control register. */
export type Saved = number | ControlName;

/** The bit of Status that says a trap came from user mode. */
export const statusWasUser = 0x8;

const controls: Record<number, ControlName> = { 8: 'badVaddr', 12: 'status', 13: 'cause', 14: 'epc' };
const vectorBytes = 0x100;
const maxBytes = 4 * 300;

export class TrapCode {
  private readonly start: number;
  private readonly stores: { address: number; offset: number; value: Saved | undefined }[] = [];
  /** The instructions that make the frame, load the old stack pointer, and leave. */
  private made = Infinity;
  private unmade = Infinity;
  private last = 0;

  constructor({ elf, symbols }: DebugInfo) {
    this.start = symbols.find('common_exception')?.address ?? Infinity;
    const holds: (Saved | undefined)[] = Array.from({ length: 32 }, (_, register) => register);
    // The code at the vectors may have put these here already.
    [holds[Register.k0], holds[Register.k1]] = ['cause', Register.sp];
    let saving = true;
    for (let address = this.start; address < this.start + maxBytes && !this.last; address += 4) {
      const effect = effectAt(elf, address);
      if (!effect) break;
      const to = destinationOf(effect);
      if (effect.kind === 'call') saving = false;
      else if (effect.kind === 'leave-trap') this.last = address;
      else if (!saving) this.unmade = to === Register.sp ? address : this.unmade;
      else if (effect.kind === 'store' && effect.base === Register.sp) {
        this.stores.push({ address, offset: effect.offset, value: holds[effect.register] });
      } else if (effect.kind === 'read-control') holds[to] = controls[effect.control];
      else if (effect.kind === 'add' && effect.amount === 0) holds[to] = holds[effect.from];
      else if (effect.kind === 'add' && to === Register.sp) [this.made, holds[to]] = [address, undefined];
      // Loading the kernel's stack pointer is on the path from user mode only, which has copied sp by then.
      else if (to !== Register.sp) holds[to] = undefined;
    }
  }

  /** True if the slot that C calls `tf_s7` holds gp, and the other way round. */
  get swapsS7AndGp(): boolean {
    const slots = this.slotsAt(this.unmade);
    return (slots.get(Register.gp) ?? Infinity) < (slots.get(Register.s7) ?? -Infinity);
  }

  holds(pc: number): boolean {
    return (pc >= kseg0 && pc < kseg0 + vectorBytes) || (pc >= this.start && pc <= this.last);
  }

  /** Whether sp points at the trap's frame while the instruction at `pc` is next. */
  hasFrameAt(pc: number): boolean {
    return pc > this.made && pc <= this.unmade;
  }

  isLeavingAt(pc: number): boolean {
    return pc > this.unmade;
  }

  /** What has been saved by `pc`, with its offset from sp. All else is still in its register. */
  slotsAt(pc: number): Map<Saved, number> {
    const stores = this.hasFrameAt(pc) ? this.stores.filter(({ address }) => address < pc) : [];
    const contents = new Map(stores.map(({ offset, value }) => [offset, value]));
    return new Map(
      stores.flatMap(({ offset, value }) =>
        value && contents.get(offset) === value ? [[value, offset]] : [],
      ),
    );
  }
}
