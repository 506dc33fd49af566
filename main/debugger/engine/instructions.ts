// Stepping by instruction, in both directions, as if interrupts took no time.
import { Exception, type CpuView, type ExceptionEvent } from '../../../emulator/cpu';
import { Register, rfeWord } from '../../../emulator/cpu/architecture';
import { Halted, type Engine } from './engine';
import { arm } from './wires';

/** Whether a step goes through the handler of this exception, rather than into it. */
export type Passes = (event: ExceptionEvent) => boolean;

export const interrupts: Passes = ({ code }) => code === Exception.interrupt;
export const interruptsAndPaging: Passes = ({ code, fromUser }) =>
  code === Exception.interrupt || (fromUser && code <= Exception.tlbStore);

/** One step of a CPU in the past. */
export interface Executed {
  moment: number;
  cpu: number;
  pc: number;
  word: number;
  /** What its `rs` register held. */
  base: number;
  /** Set if the instruction did not complete. */
  exception?: ExceptionEvent;
}

const firstStretch = 32;

/** Tells the code that a CPU runs now from other threads, and from handlers that interrupt it. */
export function sameActivity(engine: Engine): (cpu: CpuView) => boolean {
  const { view, inspector } = engine;
  const sp = view.register(Register.sp);
  // Kernel stacks are all at different addresses, but programs' stacks are not.
  const thread = view.userMode ? inspector.currentThread(view.number) : undefined;
  return (cpu) =>
    cpu.register(Register.sp) === sp && (!thread || inspector.currentThread(cpu.number) === thread);
}

export async function stepInstruction(engine: Engine, passes: Passes): Promise<void> {
  for (;;) {
    const isSame = sameActivity(engine);
    const event = await engine.stepOnce();
    if (!event || !passes(event)) return;
    await engine.forward([engine.wires.atEachTry(event.epc, isSame)]);
    // A trap in a delay slot comes back to the branch.
    if (event.epc !== event.pc) await stepInstruction(engine, passes);
  }
}

/** The steps that the engine's CPU took before now, the latest first. The machine is left anywhere. */
export async function* executedBefore(engine: Engine): AsyncGenerator<Executed> {
  const { timeline, view, cpu } = engine;
  for (const { from, to } of timeline.stretchesBefore(timeline.now, firstStretch)) {
    await timeline.goTo(from);
    const executed: Executed[] = [];
    let exception: ExceptionEvent | undefined;
    const ownTraps = engine.wires.exception((event) => event.cpu === cpu && event);
    const disarm = arm([ownTraps], ({ what }) => !(exception = what));
    try {
      while (timeline.now < to) {
        const { pc } = view;
        const word = view.readWord(pc) ?? 0;
        const base = view.register(word >>> 21);
        exception = undefined;
        if (await engine.replayStep(cpu, to))
          executed.push({ moment: timeline.now - 1, cpu, pc, word, base, exception });
      }
    } finally {
      disarm();
    }
    yield* executed.reverse();
  }
}

export async function stepInstructionBack(engine: Engine, passes: Passes): Promise<void> {
  const { timeline, inspector } = engine;
  const start = { moment: timeline.now, cpu: engine.cpu };
  const { pc, userMode } = engine.view;
  const isSame = sameActivity(engine);
  const isProgramStart = userMode && inspector.program(engine.cpu)?.info.elf.entry === pc;
  const previous: Executed | undefined = (await executedBefore(engine).next()).value;
  if (!previous) {
    await engine.goTo(start);
    throw new Halted({ kind: 'first-moment' }, engine.cpu);
  }
  await engine.goTo(previous);
  if (previous.word !== rfeWord || previous.exception || isProgramStart) return;

  // A forked child comes back from its parent's system call, so that needs no match of threads.
  const trap = await engine.rewind([
    engine.wires.exception(
      (event) =>
        (event.code === Exception.syscall
          ? event.epc === pc - 4
          : event.epc === pc && isSame(engine.cpus[event.cpu])) && event,
    ),
  ]);
  if (!trap || !passes(trap.what)) return void (await engine.goTo(previous));
  if (trap.what.epc !== trap.what.pc) await stepInstructionBack(engine, passes);
  await stepInstructionBack(engine, passes);
}
