// The two ways in which a missing system call shows.
import { Exception } from '../../emulator/cpu';
import { type Frame, Register } from '../inspect';
import { Handlers } from '../strace/links';
import { type Finding, programName, type Scene } from './scene';

/** Fixed by each family's binary interface. */
export const exitCallNumber = { '1.x': 0, '2.x': 3 } as const;

function caseAdvice(scene: Scene, call: string): string {
  const dispatcher = new Handlers(scene.inspector.kernel.info, scene.sources).dispatcher;
  return `Add "case SYS_${call}:" to the switch in ${dispatcher?.file ?? 'the system call dispatcher'}.`;
}

/** `frames` are the program's own, after its `_exit` has come back. */
export function explainMissingExit(scene: Scene, frames: readonly Frame[]): Finding {
  const { kernel } = scene.inspector;
  const handler = new Handlers(kernel.info, scene.sources).placeOf('_exit');
  const program = programName(frames[0]);
  const outcome = kernel.family === '1.x' ? 'spins for ever' : 'cannot end';
  const cause = handler ? "the kernel's _exit returned" : 'the kernel has no _exit system call';
  return {
    kind: 'missing-exit',
    severity: 'error',
    summary: `${program} has finished, but ${outcome} because ${cause}.`,
    culprit: handler && { ...handler, code: scene.sources.line(handler) },
    notes: [handler ? [] : caseAdvice(scene, '_exit'), 'Its handler must end by calling thread_exit.'].flat(),
    stacks: [scene.listing(frames, 0)],
  };
}

/** For the kernel's own line, `Unknown syscall N`. `cpu` is printing it. */
export function explainUnknownCall(scene: Scene, cpu: number, number: number): Finding {
  const all = scene.inspector.backtrace(cpu);
  const start = all.findIndex(
    ({ user, trap, registers }) =>
      user && trap?.code === Exception.syscall && registers[Register.v0] === number >>> 0,
  );
  const frames = start < 0 ? [] : all.slice(start);
  const name = scene.catalog.nameOf(number);
  const program = programName(frames.at(0));
  return {
    kind: 'unknown-call',
    severity: 'warning',
    summary: name
      ? `Unknown syscall ${number} is ${name}: ${program} called it, and the kernel has no handler for it.`
      : `Unknown syscall ${number} has no name: ${program} used a number that no header defines.`,
    culprit: scene.culprit(frames, 0),
    notes: name ? [caseAdvice(scene, name)] : [],
    stacks: frames.length > 0 ? [scene.listing(frames, 0)] : [],
  };
}
