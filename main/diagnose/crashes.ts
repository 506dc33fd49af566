// Failures that happen at one instruction, each explained at the moment that it is noticed.
import { hex } from '../../emulator';
import type { ExceptionEvent, WatchpointHit } from '../../emulator/cpu';
import type { Frame } from '../inspect';
import { describeFault, explainFault, isNearNull } from './faults';
import { panicMessage } from './panic-message';
import { type Finding, isFaulted, programName, type Scene } from './scene';
import { explainStackOverflow } from './stack-overflow';
import { explainMissingExit } from './system-calls';

/** A runaway recursion may have filled all the memory below its stack. */
const deepestStack = 50_000;
/** A handler may fault once by design, as on a page table that is itself paged. */
const loopNesting = 3;
const touchesHardware = /^tlb_|^(lame)?bus_(read|write)/i;
const copiesUserMemory = /^copy(in|out)(str)?$/;

export function explainPanic(scene: Scene, cpu: number): Finding {
  const { inspector } = scene;
  const frames = inspector.backtrace(cpu, deepestStack);
  const runaway = explainNestedFaults(scene, frames) ?? explainStackOverflow(scene, cpu, frames);
  if (runaway) return runaway;

  const message = panicMessage(inspector.cpus[cpu], inspector.memory(cpu));
  const claim = /^Assertion failed: (.*), at \S+:\d+/.exec(message)?.[1];
  const faulted = fatalFault(frames, claim !== undefined);
  if (faulted >= 0) return explainFatalFault(scene, frames, faulted);
  const caller = Math.max(
    frames.findIndex(({ name }) => name !== 'panic' && name !== 'badassert'),
    0,
  );
  const where = frames[caller].name ? ` in ${frames[caller].name}` : '';
  return {
    kind: claim === undefined ? 'panic' : 'assertion',
    severity: 'error',
    summary:
      claim === undefined
        ? `The kernel panicked${where}: ${message}`
        : `An assertion failed${where}: ${claim}`,
    culprit: scene.culprit(frames, caller),
    notes: [],
    stacks: [scene.listing(frames, caller)],
    frame: caller,
  };
}

/** The frame whose fault caused a panic, or -1. A panic while serving an ordinary page fault has its own cause. */
function fatalFault(frames: readonly Frame[], isAssertion: boolean): number {
  const index = frames.findIndex(({ trap }) => trap !== undefined);
  if (index < 0 || !isFaulted(frames[index])) return -1;
  const { user, trap } = frames[index];
  const isCopying = frames.slice(index, index + 3).some(({ name }) => copiesUserMemory.test(name ?? ''));
  if (!user && !isCopying && trap && isNearNull(trap.vaddr)) return index;
  const isInVm = frames.slice(0, index).some(({ name }) => name === 'vm_fault');
  return isInVm || isAssertion ? -1 : index;
}

export function explainFatalFault(scene: Scene, frames: readonly Frame[], index: number): Finding {
  // The C library of 2.x faults on purpose when _exit comes back.
  const isGivingUp = frames[index].user && frames[index].name === 'exit';
  return isGivingUp ? explainMissingExit(scene, frames.slice(index)) : explainFault(scene, frames, index);
}

/** The fault handler faults in turn, over and over. The outermost of the kernel's faults began it. */
function explainNestedFaults(scene: Scene, frames: readonly Frame[]): Finding | undefined {
  const nested = frames.filter((frame) => isFaulted(frame) && !frame.user);
  if (nested.length < loopNesting) return undefined;
  const [repeated, first] = nested.slice(-2);
  const diagnosis = explainFault(scene, frames, frames.indexOf(first));
  const again = `${scene.describe(repeated)} ${describeFault(repeated).deed}`;
  return {
    ...asLoop(diagnosis),
    notes: [...diagnosis.notes, `While handling that, ${again}, over and over.`],
  };
}

function asLoop(fault: Finding): Finding {
  return {
    ...fault,
    kind: 'exception-loop',
    summary: `Exception loop: ${fault.summary.replace(/^The /, 'the ')}`,
  };
}

export function explainExceptionLoop(
  scene: Scene,
  cpu: number,
  first: ExceptionEvent,
  last: ExceptionEvent,
): Finding {
  const { inspector } = scene;
  const nested = explainNestedFaults(scene, inspector.backtrace(cpu, deepestStack));
  if (nested) return nested;
  const framesOf = ({ pc, code, vaddr, fromUser }: ExceptionEvent): Frame[] =>
    inspector.backtraceFrom(cpu, { pc, user: fromUser, trap: { code, vaddr } });
  const frames = framesOf(first);
  if (first.pc === last.pc) return { ...explainRetries(scene, frames, first), pc: first.pc };
  const overflow = explainStackOverflow(scene, cpu, frames);
  if (overflow) return overflow;
  const diagnosis = explainFault(scene, frames, 0);
  const [handler] = framesOf(last);
  const note =
    handler.executable?.info.elf.segmentAt(last.pc) || handler.name
      ? `The handler, ${scene.describe(handler)}, then ${describeFault(handler).deed}, over and over.`
      : 'The kernel had not installed its exception handlers yet, so it could not report that.';
  return { ...asLoop(diagnosis), notes: [...diagnosis.notes, note], pc: first.pc };
}

/** The handler returns each time, to an instruction that traps again. */
function explainRetries(
  scene: Scene,
  frames: readonly Frame[],
  { vaddr, fromUser }: ExceptionEvent,
): Finding {
  const isCall = !isFaulted(frames[0]);
  const who = fromUser ? programName(frames[0]) : 'the kernel';
  const note = isCall
    ? 'The system call dispatcher must add 4 to tf_epc, or the program makes the same call again.'
    : `The kernel returns from the fault without mending it. If vm_fault returns 0 for ${hex(vaddr)}, it must have put that page in the TLB.`;
  return {
    kind: 'exception-loop',
    severity: 'error',
    summary: `Exception loop: ${who} ${isCall ? 'makes the same system call' : 'faults on the same instruction'} for ever.`,
    culprit: scene.culprit(frames, 0),
    notes: [note],
    stacks: [scene.listing(frames, 0)],
  };
}

/** The kernel has stored into its own code or constants. Undefined if that is survivable. */
export function explainOverwrite(scene: Scene, { cpu, address, pc }: WatchpointHit): Finding | undefined {
  const { inspector } = scene;
  const frames = inspector.backtrace(cpu, deepestStack);
  const runaway = explainNestedFaults(scene, frames) ?? explainStackOverflow(scene, cpu, frames);
  if (runaway) return runaway;
  const storing = inspector.backtraceFrom(cpu, { pc, user: false });
  const victim = inspector.kernel.info.symbols.functionAt(address);
  if (!victim) return undefined;
  return {
    kind: 'kernel-fault',
    severity: 'error',
    summary: `The kernel overwrote its own code, that of ${victim.name} at ${hex(address)}.`,
    culprit: scene.culprit(storing, 0),
    notes: ['Look for a pointer that was never set, or a physical address that is out of range.'],
    stacks: [scene.listing(storing, 0)],
    pc,
  };
}

export function explainMisuse(scene: Scene, cpu: number, pc: number, message: string): Finding {
  const frames = scene.inspector.backtraceFrom(cpu, { pc, user: false });
  // The few lines that reach the hardware only do as they are told.
  const caller = Math.max(
    frames.findIndex(({ name }) => !touchesHardware.test(name ?? '')),
    0,
  );
  return {
    kind: 'hardware-misuse',
    severity: 'error',
    summary: message,
    culprit: scene.culprit(frames, caller),
    notes: [],
    stacks: [scene.listing(frames, caller)],
    pc,
  };
}
