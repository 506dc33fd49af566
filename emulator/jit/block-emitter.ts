import { kseg0, pageBytes, pageMask } from '../cpu/architecture';
import { field, type Emitter } from '../cpu/instructions/define';
import { addToCounter, loadIndexedSlot, loadSlot, pageMapWord, storeSlot, tryWindow } from './conventions';
import { covers, isFrameRegister, type Frame } from './frames';
import { parameterCount } from './module';
import { control, drop, i32, local, Type, type Code } from './wasm';

/** The locals after the parameters. Each block numbers its own from `firstFree`. */
export const Local = {
  stepsLeft: parameterCount,
  wide: parameterCount + 1,
  firstFree: parameterCount + 2,
} as const;

export function localTypes(count: number): number[] {
  return Array.from({ length: count - parameterCount }, (_, index) =>
    index + parameterCount === Local.wide ? Type.i64 : Type.i32,
  );
}

/**
 * Collects the code of one block. Registers live in locals only from one possible exit to the next, where
 * they are written back. So every exit finds the state exact, and needs no clean-up of its own.
 */
export class BlockEmitter implements Emitter {
  readonly code: Code[] = [];
  localCount: number = Local.firstFree;
  /** What `declineIf` hands to the region's way out. */
  declineNote = 0;
  private word = 0;
  private readonly slotLocals = new Map<number, number>();
  private readonly unwritten = new Set<number>();
  /** The stack accesses that start with this instruction. */
  private frame: Frame | undefined;
  /** By base register: the accesses that have been checked, and the local that says where the lowest lies. */
  private readonly checkedFrames = new Map<number, { frame: Frame; local: number }>();
  private readonly scratchLocals: number[] = [];
  private scratchUsed = 0;

  constructor(private readonly inKernel: boolean) {}

  get rs(): Code {
    return this.get(field.rs(this.word));
  }

  get rt(): Code {
    return this.get(field.rt(this.word));
  }

  get signed(): Code {
    return i32.const(field.signed(this.word));
  }

  get unsigned(): Code {
    return i32.const(field.unsigned(this.word));
  }

  get shift(): Code {
    return i32.const(field.shift(this.word));
  }

  get address(): Code {
    const offset = field.signed(this.word);
    return offset === 0 ? this.rs : i32.add(this.rs, i32.const(offset));
  }

  begin(word: number, frame: Frame | undefined): void {
    this.word = word;
    this.frame = frame;
    this.scratchUsed = 0;
  }

  /** What the branch has kept stays kept. */
  beginDelaySlot(word: number): void {
    this.word = word;
  }

  setRt(value: Code): void {
    this.set(field.rt(this.word), value);
  }

  setRd(value: Code): void {
    this.set(field.rd(this.word), value);
  }

  get(slot: number): Code {
    if (slot === 0) return i32.const(0);
    if (!this.slotLocals.has(slot)) this.emit(local.set(this.localFor(slot), loadSlot(slot)));
    return local.get(this.localFor(slot));
  }

  set(slot: number, value: Code): void {
    if (slot === 0) return;
    this.emit(local.set(this.localFor(slot), value));
    this.unwritten.add(slot);
    this.checkedFrames.delete(slot);
  }

  getIndexed(firstSlot: number, index: Code): Code {
    return loadIndexedSlot(firstSlot, index);
  }

  count(counter: number, amount: Code): void {
    this.emit(addToCounter(counter, amount));
  }

  keep(value: Code): Code {
    const index = (this.scratchLocals[this.scratchUsed++] ??= this.localCount++);
    this.emit(local.set(index, value));
    return local.get(index);
  }

  keepWide(value: Code): Code {
    this.emit(local.set(Local.wide, value));
    return local.get(Local.wide);
  }

  locate(access: 'read' | 'write', alignment: number): Code {
    const inFrame = this.locateInFrame(access, alignment);
    if (inFrame) return inFrame;
    const address = this.keep(this.address);
    this.declineIfForbidden(address, alignment);
    const offset = this.keep(pageMapWord(address, access));
    if (this.inKernel && alignment === 3 && !isFrameRegister(field.rs(this.word))) {
      this.writeBack();
      this.emit(
        tryWindow(address, this.scratchLocals[this.scratchUsed - 1], (condition) => this.exitIf(condition)),
      );
    } else this.declineIf(i32.eqz(offset));
    return i32.add(address, offset);
  }

  /** Code at a user address may be in user mode, so it declines kernel addresses. */
  declineIfForbidden(address: Code, alignment: number): void {
    const forbidden = alignment | (this.inKernel ? 0 : kseg0);
    if (forbidden !== 0) this.declineIf(i32.and(address, i32.const(forbidden)));
  }

  declineIf(condition: Code): void {
    this.writeBack();
    this.emit(this.exitIf(condition));
  }

  writeBack(): void {
    for (const slot of this.unwritten) this.emit(storeSlot(slot, this.get(slot)));
    this.unwritten.clear();
  }

  emit(statement: Code): void {
    this.code.push(statement);
  }

  private exitIf(condition: Code): Code {
    return [i32.const(this.declineNote), control.branchIf(condition, 'decline'), drop];
  }

  private locateInFrame(access: 'read' | 'write', alignment: number): Code | undefined {
    const base = field.rs(this.word);
    const offset = field.signed(this.word);
    let checked = this.checkedFrames.get(base);
    if (!checked || !covers(checked.frame, offset, access, alignment)) {
      if (!this.frame || !covers(this.frame, offset, access, alignment)) return undefined;
      checked = { frame: this.frame, local: this.checkFrame(this.frame) };
      this.checkedFrames.set(base, checked);
    }
    return i32.add(local.get(checked.local), i32.const(offset - checked.frame.from));
  }

  private checkFrame({ from, to, writes }: Frame): number {
    const lowest = this.keep(i32.add(this.rs, i32.const(from)));
    this.declineIfForbidden(lowest, 3);
    this.declineIf(i32.gtS(i32.and(lowest, i32.const(~pageMask)), i32.const(pageBytes - (to - from))));
    const offset = this.keep(pageMapWord(lowest, writes ? 'write' : 'read'));
    this.declineIf(i32.eqz(offset));
    this.emit(local.set(this.localCount, i32.add(lowest, offset)));
    return this.localCount++;
  }

  private localFor(slot: number): number {
    const index = this.slotLocals.get(slot) ?? this.localCount++;
    this.slotLocals.set(slot, index);
    return index;
  }
}
