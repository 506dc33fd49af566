import { Outcome, type Cpu } from './cpu';
import { decode } from './instructions';
import { Slot } from './layout';
import { faulted } from './mmu';

/** What the interpreter needs of the JIT. */
export interface Translator {
  /** Takes steps until the slice ends or one needs the interpreter. */
  run(cpu: Cpu, atSliceStart: boolean): void;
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

/** False if a hook wants to stop before the step. */
function takeStep(cpu: Cpu): boolean {
  const { slice, hooks, layout } = cpu.around;
  const pc = cpu.state[Slot.pc];
  if (cpu.interruptDue) cpu.takeInterrupt();
  else {
    const location = cpu.mmu.locateCode(pc);
    if (location !== faulted) {
      if (hooks.stopsBefore(cpu, pc, layout.words[location])) return false;
      execute(cpu, layout.words[location]);
    }
  }
  slice.left--;
  return true;
}

/** With a translator, the interpreter takes only the steps that it declines. */
export function runSlice(cpu: Cpu, translator: Translator | undefined): void {
  const { slice } = cpu.around;
  for (let atSliceStart = true; slice.left > 0; atSliceStart = false) {
    if (translator && !cpu.interruptDue) translator.run(cpu, atSliceStart);
    if (slice.left === 0 || !takeStep(cpu)) return;
  }
}
