// Turns blocks into one function. A jump forwards, or to the start of its own block, is a plain branch.
// Other jumps backwards, and entries from outside, go through a table of the blocks' numbers.
import { pageMask, pageShift } from '../cpu/architecture';
import { decode } from '../cpu/instructions';
import { branchTarget, linkRegister, type Branch } from '../cpu/instructions/define';
import { hex } from '../sizes';
import { BlockEmitter, Local, localTypes } from './block-emitter';
import { declined, loadStepsLeft, pageMapWord, Parameter, storeStepsLeft } from './conventions';
import { addressOf, indexOf, isConditional, translationOf, type Block, type CodePage } from './discover';
import { frameAt } from './frames';
import type { FunctionSource } from './module';
import { control, i32, local, select, Type, unreachable, type Code } from './wasm';

const stepsLeft = local.get(Local.stepsLeft);

const leave = (pc: Code, steps = stepsLeft): Code => [storeStepsLeft(steps), control.return(pc)];

class BlockTranslator {
  readonly emitter: BlockEmitter;
  private readonly block: Block;

  constructor(
    private readonly page: CodePage,
    private readonly blocks: readonly Block[],
    private readonly number: number,
  ) {
    this.block = blocks[number];
    this.emitter = new BlockEmitter(page.address < 0);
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
      const { branch } = decode(word);
      emitter.declineNote = this.declineNote(index);
      emitter.begin(word, frameAt(page.words, index, start + length));
      if (branch) this.translateBranch(branch, index++);
      else if (word !== 0) translationOf(page, index)?.(emitter);
    }
    emitter.writeBack();
    const next = start + length;
    if (this.blocks.at(this.number + 1)?.start !== next) emitter.emit(this.goTo(addressOf(page, next)));
    return control.loop('self', emitter.code);
  }

  /** The instruction's place in its page, and above that the steps that were paid for and not taken. */
  private declineNote(index: number): number {
    return (index * 4) | ((this.block.start + this.block.length - index) << pageShift);
  }

  /** If the delay slot declines, the region leaves at the branch. */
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
      const reached = taken ? emitter.keep(select(taken, target, i32.const(page.address))) : target;
      emitter.declineIfForbidden(reached, 3);
      emitter.declineIf(i32.eqz(pageMapWord(reached, 'read')));
    }
    if (branch.link) emitter.set(linkRegister(branch, word), i32.const(addressOf(page, index + 2)));
    const delaySlot = page.words[index + 1];
    emitter.beginDelaySlot(delaySlot);
    if (delaySlot !== 0) translationOf(page, index + 1)?.(emitter);
    emitter.writeBack();
    const jump = known === undefined ? leave(target) : this.goTo(known);
    emitter.emit(taken ? control.when(taken, jump) : jump);
  }

  private goTo(address: number): Code {
    const index = indexOf(this.page, address);
    const target = this.blocks.findIndex(({ start }) => start === index);
    if (target >= this.number) return control.branch(target === this.number ? 'self' : target);
    if (target >= 0) return [local.set(Parameter.block, i32.const(target)), control.branch('top')];
    return leave(i32.const(address));
  }
}

export function translateRegion(page: CodePage, blocks: readonly Block[]): FunctionSource {
  const translators = blocks.map((_, number) => new BlockTranslator(page, blocks, number));
  const pc = local.get(Parameter.pc);
  const note = local.get(Parameter.block);
  const dispatch = control.branchTable(local.get(Parameter.block), [...blocks.keys()]);
  const top = control.loop(
    'top',
    control.cases(
      dispatch,
      translators.map((translator) => translator.translate()),
    ),
  );
  const body = [
    // The same physical page may also be mapped at an address that this code was not made for.
    control.when(
      i32.ne(i32.and(pc, i32.const(pageMask)), i32.const(page.address)),
      control.return(i32.add(pc, i32.const(declined))),
    ),
    local.set(Local.stepsLeft, loadStepsLeft),
    local.set(Parameter.block, control.block('decline', [top, unreachable], Type.i32)),
    leave(
      i32.add(i32.and(note, i32.const(~pageMask)), i32.const(page.address + declined)),
      i32.add(stepsLeft, i32.shrU(note, i32.const(pageShift))),
    ),
  ];
  const localCount = Math.max(...translators.map(({ emitter }) => emitter.localCount));
  return { name: hex(addressOf(page, blocks[0].start)), locals: localTypes(localCount), body };
}
