import type { Branch, Emitter, Instruction } from '../cpu/instructions/define';
import { Register } from '../cpu/architecture';
import { Slot } from '../cpu/layout';
import {
  addToCounter,
  cpuState,
  loadIndexedSlot,
  loadSlot,
  pageMapWord,
  Parameter,
  storeSlot,
  tryWindow,
} from './conventions';
import { parameterCount } from './module';
import { control, i32, local, Type, type Code } from './wasm';

/** How control came to the instruction at `pc`. */
export const Arrival = { inBlock: 0, blockStart: 1, declined: 2, delaySlot: 3 } as const;

const variableNames = ['nextPc', 'stepsLeft', 'kernelBit', 'word', 'rs', 'rt', 'location', 'entry'] as const;
const wideLocal = parameterCount + variableNames.length;
const scratchCount = 4;

export const dispatcherLocals = [
  ...variableNames.map(() => Type.i32),
  Type.i64,
  ...Array.from({ length: scratchCount }, () => Type.i32),
];

type Variable = (typeof variableNames)[number] | 'pc' | 'arrival';

function indexOf(name: Variable): number {
  if (name === 'pc') return Parameter.pc;
  return name === 'arrival' ? Parameter.block : parameterCount + variableNames.indexOf(name);
}

/** The dispatcher's locals. `kernelBit` is the address bit that is forbidden in user mode, and otherwise 0. */
export const get = (name: Variable): Code => local.get(indexOf(name));
export const set = (name: Variable, value: Code): Code => local.set(indexOf(name), value);

export const bits = (shift: number, mask: number): Code =>
  i32.and(i32.shrU(get('word'), i32.const(shift)), i32.const(mask));

/** The address of the register that a field of the instruction names. */
export const registerAt = (shift: number): Code => i32.add(cpuState, bits(shift - 2, 31 << 2));

export const signedImmediate = i32.shrS(i32.shl(get('word'), i32.const(16)), i32.const(16));

/** Ends a step, and goes on at the instruction that `nextPc` named. */
export const finishStep = (arrival: Code, nextPc: Code = i32.add(get('pc'), i32.const(4))): Code => [
  storeSlot(0, i32.const(0)),
  set('arrival', arrival),
  set('pc', get('nextPc')),
  set('nextPc', nextPc),
  set('stepsLeft', i32.sub(get('stepsLeft'), i32.const(1))),
  control.branch('step'),
];

const cp0RegisterAndSelect = 0xf807;

/** Writes the dispatcher's case for one row of the instruction table, with operands taken from `word` as it runs. */
class StepEmitter implements Emitter {
  readonly code: Code[] = [];
  readonly rs = get('rs');
  readonly rt = get('rt');
  readonly signed = signedImmediate;
  readonly unsigned = bits(0, 0xffff);
  readonly shift = bits(6, 31);
  readonly address = i32.add(this.rs, this.signed);
  private scratchUsed = 0;

  setRt(value: Code): void {
    this.emit(i32.store(registerAt(16), value));
  }

  setRd(value: Code): void {
    this.emit(i32.store(registerAt(11), value));
  }

  get(slot: number): Code {
    return loadSlot(slot);
  }

  set(slot: number, value: Code): void {
    this.emit(storeSlot(slot, value));
  }

  getIndexed(firstSlot: number, index: Code): Code {
    return loadIndexedSlot(firstSlot, index);
  }

  count(counter: number, amount: Code): void {
    this.emit(addToCounter(counter, amount));
  }

  keep(value: Code): Code {
    const index = wideLocal + ++this.scratchUsed;
    this.emit(local.set(index, value));
    return local.get(index);
  }

  keepWide(value: Code): Code {
    this.emit(local.set(wideLocal, value));
    return local.get(wideLocal);
  }

  locate(access: 'read' | 'write', alignment: number): Code {
    const address = this.keep(this.address);
    this.declineIfForbidden(address, alignment);
    const offset = this.keep(pageMapWord(address, access));
    this.emit(
      tryWindow(address, wideLocal + this.scratchUsed, (condition) => control.branchIf(condition, 'decline')),
    );
    return i32.add(address, offset);
  }

  declineIfForbidden(address: Code, alignment: number): void {
    this.declineIf(i32.and(address, i32.or(get('kernelBit'), i32.const(alignment))));
  }

  declineIf(condition: Code): void {
    this.emit(control.branchIf(condition, 'decline'));
  }

  emit(statement: Code): void {
    this.code.push(statement);
  }
}

function plainCase(translate: (emitter: Emitter) => void): Code {
  const emitter = new StepEmitter();
  translate(emitter);
  return [emitter.code, control.branch('done')];
}

function branchCase({ target: kind, link, condition }: Branch): Code {
  const emitter = new StepEmitter();
  const targets = {
    relative: i32.add(get('nextPc'), i32.shl(emitter.signed, i32.const(2))),
    absolute: i32.or(
      i32.and(get('nextPc'), i32.const(0xf0000000)),
      i32.shl(bits(0, 0x3ffffff), i32.const(2)),
    ),
    register: emitter.rs,
  };
  const returnAddress = i32.add(get('nextPc'), i32.const(4));
  emitter.declineIf(i32.eq(get('arrival'), i32.const(Arrival.delaySlot)));
  if (link && kind !== 'absolute') {
    emitter.declineIf(i32.eq(bits(21, 31), link === 'rd' ? bits(11, 31) : i32.const(Register.ra)));
  }
  const target = emitter.keep(targets[kind]);
  emitter.declineIfForbidden(target, 3);
  emitter.declineIf(i32.eqz(pageMapWord(target, 'read')));
  if (link === 'rd') emitter.setRd(returnAddress);
  else if (link) emitter.set(Register.ra, returnAddress);
  if (condition) emitter.emit(control.branchIf(i32.eqz(condition(emitter)), 'done'));
  emitter.set(Slot.branchPc, get('pc'));
  return [emitter.code, finishStep(i32.const(Arrival.delaySlot), target)];
}

/** Ends with a branch to `step`, `done` or `decline`. Undefined for what only the interpreter can do. */
export function stepCase({ translate, translateCp0, branch, privileged }: Instruction): Code | undefined {
  if (branch) return branchCase(branch);
  const guard = privileged ? control.branchIf(get('kernelBit'), 'decline') : [];
  if (!translateCp0) return translate && [guard, plainCase(translate)];
  const registers = [...translateCp0].map(([register, translateOne]) =>
    control.when(i32.eq(bits(0, cp0RegisterAndSelect), i32.const(register << 11)), plainCase(translateOne)),
  );
  return [guard, registers, control.branch('decline')];
}
