// Turns blocks into one function. It has this shape, so that a jump forwards is a plain `br`:
//
//   block $decline
//     loop $top
//       block $last ... block $second  block $first
//         br_table on the block's number
//       end  loop $self FIRST end  end  loop $self SECOND end ... end  loop $self LAST end
//     end
//   end  give back the steps not taken, and return
import { pageMask, pageShift } from '../cpu/architecture';
import { decode } from '../cpu/instructions';
import { branchTarget, type Branch } from '../cpu/instructions/define';
import { Slot } from '../cpu/layout';
import { hex } from '../sizes';
import { BlockEmitter, Local, localTypes } from './block-emitter';
import { cpuState, declined, pageMapWord, Parameter } from './conventions';
import { addressOf, indexOf, isConditional, type Block, type CodePage } from './discover';
import type { FunctionSource } from './module';
import { control, end, i32, local, select, Type, unreachable, type Code } from './wasm';

const stepsLeft = local.get(Local.stepsLeft);

const leave = (pc: Code, steps = stepsLeft): Code => [
  i32.store(cpuState, steps, Slot.stepsLeft * 4),
  control.return(pc),
];

class BlockTranslator {
  readonly emitter: BlockEmitter;
  private readonly block: Block;
  /** From inside `$self`. */
  private readonly topDepth: number;

  constructor(
    private readonly page: CodePage,
    private readonly blocks: readonly Block[],
    private readonly number: number,
  ) {
    this.block = blocks[number];
    this.topDepth = blocks.length - number;
    this.emitter = new BlockEmitter(page.address < 0, this.topDepth + 1);
  }

  translate(): Code {
    const { emitter, page } = this;
    const { start, length } = this.block;
    // The whole block is paid for at once, and only if the slice has room for it.
    emitter.declineNote = this.declineNote(start);
    emitter.declineIf(
      i32.ltS(local.tee(Local.stepsLeft, i32.sub(stepsLeft, i32.const(length))), i32.const(0)),
    );
    for (let index = start; index < start + length; index++) {
      const word = page.words[index];
      const { translate, branch } = decode(word);
      emitter.declineNote = this.declineNote(index);
      emitter.begin(word);
      if (branch) this.translateBranch(branch, index++);
      else if (word !== 0) translate?.(emitter, word);
    }
    const next = start + length;
    if (this.blocks.at(this.number + 1)?.start !== next) emitter.emit(this.goTo(addressOf(page, next), 0));
    return control.loop(emitter.code);
  }

  /** The instruction's place in its page, and above that the steps that were paid for and not taken. */
  private declineNote(index: number): number {
    return (index * 4) | ((this.block.start + this.block.length - index) << pageShift);
  }

  /** If the delay slot declines, the interpreter starts again from the branch. */
  private translateBranch(branch: Branch, index: number): void {
    const { emitter, page } = this;
    const word = page.words[index];
    const taken = branch.condition && isConditional(branch, word) && emitter.keep(branch.condition(emitter));
    const known =
      branch.target === 'register'
        ? undefined
        : branchTarget(branch.target, word, addressOf(page, index + 1));
    const target = known === undefined ? emitter.keep(emitter.rs) : i32.const(known);
    if (known === undefined || indexOf(page, known) === undefined) {
      const faults = emitter.isUnreachable(target, pageMapWord(target, 'read'), 3);
      emitter.declineIf(taken ? select(taken, faults, i32.const(0)) : faults);
    }
    if (branch.link) emitter.set(branch.link(word), i32.const(addressOf(page, index + 2)));
    const delaySlot = page.words[index + 1];
    emitter.begin(delaySlot, true);
    decode(delaySlot).translate?.(emitter, delaySlot);
    const jump = known === undefined ? leave(target) : this.goTo(known, taken ? 1 : 0);
    emitter.emit(taken ? control.when(taken, jump) : jump);
  }

  private goTo(address: number, nesting: number): Code {
    const index = indexOf(this.page, address);
    const target = this.blocks.findIndex(({ start }) => start === index);
    if (target >= this.number) return control.branch(nesting + target - this.number);
    if (target >= 0) {
      return [local.set(Parameter.block, i32.const(target)), control.branch(nesting + this.topDepth)];
    }
    const runsOutOfUserSpace = this.page.address >= 0 && address < 0;
    return leave(i32.const(runsOutOfUserSpace ? address + declined : address));
  }
}

export function translateRegion(page: CodePage, blocks: readonly Block[]): FunctionSource {
  const translators = blocks.map((_, number) => new BlockTranslator(page, blocks, number));
  const pc = local.get(Parameter.pc);
  const note = local.get(Parameter.block);
  const dispatch = control.branchTable(local.get(Parameter.block), [...blocks.keys()]);
  const bodies = translators.map((translator) => [end, translator.translate()]);
  const top = control.loop([blocks.map(() => control.openBlock), dispatch, bodies]);
  const body = [
    // The same physical page may also be mapped at an address that this code was not made for.
    control.when(
      i32.ne(i32.and(pc, i32.const(pageMask)), i32.const(page.address)),
      control.return(i32.add(pc, i32.const(declined))),
    ),
    local.set(Local.stepsLeft, i32.load(cpuState, Slot.stepsLeft * 4)),
    local.set(Parameter.block, control.block([top, unreachable], Type.i32)),
    leave(
      i32.add(i32.and(note, i32.const(~pageMask)), i32.const(page.address + declined)),
      i32.add(stepsLeft, i32.shrU(note, i32.const(pageShift))),
    ),
  ];
  const localCount = Math.max(...translators.map(({ emitter }) => emitter.localCount));
  return { name: hex(addressOf(page, blocks[0].start)), locals: localTypes(localCount), body };
}
