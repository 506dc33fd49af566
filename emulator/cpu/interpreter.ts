import { Interrupt, Status } from './architecture';
import { Outcome, type Cpu } from './cpu';
import { decode } from './instructions';
import { Slot } from './layout';
import { faulted } from './mmu';

/** What the interpreter needs of the JIT. */
export interface Translator {
  /** True if translated code starts at this index of the shared memory. */
  hasEntry(location: number): boolean;
  /** Counts an arrival at the start of a block that has no entry. True if it now has one. */
  visit(pc: number, location: number): boolean;
  /** Runs translated code as far as it goes. True if it ended at the start of a block that has no entry. */
  run(cpu: Cpu): boolean;
}

function interruptDue(state: Int32Array): boolean {
  const status = state[Slot.status];
  return (status & Status.interruptsOn) !== 0 && (status & state[Slot.cause] & Interrupt.all) !== 0;
}

function execute(cpu: Cpu, word: number): void {
  const { state } = cpu;
  const { tracer } = cpu.around;
  const instruction = decode(word);
  cpu.outcome = Outcome.next;
  if (tracer) tracer.run(cpu, instruction, word);
  else instruction.run(cpu, word);
  if (cpu.outcome === Outcome.next) cpu.goTo(state[Slot.nextPc]);
  else if (cpu.outcome === Outcome.jump) {
    state[Slot.branchPc] = cpu.restartPc;
    state[Slot.inDelaySlot] = 1;
    state[Slot.pc] = state[Slot.nextPc];
    state[Slot.nextPc] = cpu.jumpTarget;
  }
}

/** Takes the steps of a slice, handing over to translated code wherever there is some. */
export function runSlice(cpu: Cpu, translator: Translator | undefined): void {
  const { state, mmu } = cpu;
  const { slice, hooks } = cpu.around;
  const memory = cpu.around.layout.words;
  let atBlockStart = true;
  // Translated code stops before whatever it cannot do, so the step after it is always the interpreter's.
  let handedBack = false;
  while (slice.left > 0) {
    if (interruptDue(state)) {
      cpu.takeInterrupt();
      slice.left--;
      return;
    }
    const pc = state[Slot.pc];
    const location = mmu.locateCode(pc);
    if (location === faulted) {
      slice.left--;
      return;
    }
    const inDelaySlot = state[Slot.inDelaySlot] !== 0;
    if (translator && !inDelaySlot) {
      const translated = translator.hasEntry(location) || (atBlockStart && translator.visit(pc, location));
      if (translated && !handedBack) {
        atBlockStart = translator.run(cpu);
        handedBack = true;
        continue;
      }
    }
    if (hooks.stopsBefore(cpu, pc, memory[location])) return;
    execute(cpu, memory[location]);
    slice.left--;
    atBlockStart = inDelaySlot;
    handedBack = false;
  }
}
