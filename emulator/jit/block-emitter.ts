import { kseg0 } from '../cpu/architecture';
import { field, type Emitter } from '../cpu/instructions/define';
import { addToCounter, loadIndexedSlot, loadSlot, pageMapWord, storeSlot } from './conventions';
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
 * Collects the code of one block. Every write goes straight to the CPU's state, and locals only save
 * reading it again. So the state is exact before each instruction, and leaving needs no clean-up.
 */
export class BlockEmitter implements Emitter {
  readonly code: Code[] = [];
  localCount: number = Local.firstFree;
  /** What `declineIf` hands to the region's way out. */
  declineNote = 0;
  private word = 0;
  private readonly slotLocals = new Map<number, number>();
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

  /** What a branch has kept stays kept through its delay slot. */
  begin(word: number, inDelaySlot = false): void {
    this.word = word;
    if (!inDelaySlot) this.scratchUsed = 0;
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
    if (slot !== 0) this.emit(storeSlot(slot, local.tee(this.localFor(slot), value)));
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
    const address = this.keep(this.address);
    return i32.add(address, this.offsetFor(address, access, alignment));
  }

  /** The page map's word. Code at a user address may be in user mode, so it declines kernel addresses. */
  offsetFor(address: Code, access: 'read' | 'write', alignment: number): Code {
    const forbidden = alignment | (this.inKernel ? 0 : kseg0);
    if (forbidden !== 0) this.declineIf(i32.and(address, i32.const(forbidden)));
    const offset = this.keep(pageMapWord(address, access));
    this.declineIf(i32.eqz(offset));
    return offset;
  }

  declineIf(condition: Code): void {
    this.emit([i32.const(this.declineNote), control.branchIf(condition, 'decline'), drop]);
  }

  emit(statement: Code): void {
    this.code.push(statement);
  }

  private localFor(slot: number): number {
    const index = this.slotLocals.get(slot) ?? this.localCount++;
    this.slotLocals.set(slot, index);
    return index;
  }
}
