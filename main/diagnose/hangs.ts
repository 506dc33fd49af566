// A machine that is busy, and gets nowhere.
import { Exception } from '../../emulator/cpu';
import type { Frame } from '../inspect';
import { type Finding, programName, type Scene } from './scene';

const idling = /^cpu_idle$/;
const halting = /^(cpu_halt|md_halt|mainbus_halt|md_poweroff|mainbus_poweroff|sys_reboot)$/;
const spinningOnLock = /^spinlock_acquire$/;

const passesThrough = (frames: readonly Frame[], name: RegExp): boolean =>
  frames.some((frame) => !frame.user && name.test(frame.name ?? ''));

function cpuStacks({ inspector }: Scene): { cpu: number; frames: Frame[] }[] {
  return inspector.cpus
    .filter(({ power }) => power !== 'off')
    .map(({ number }) => ({ cpu: number, frames: inspector.backtrace(number) }));
}

/** Whether the kernel was asked to stop, and has done so without cutting the power. */
export function hasShutDown(scene: Scene): boolean {
  return cpuStacks(scene).some(({ frames }) => passesThrough(frames, halting));
}

/** Says where the CPUs are. Undefined if all of them are idle. */
export function explainHang(scene: Scene, cause: 'loop' | 'timeout'): Finding | undefined {
  const busy = cpuStacks(scene).filter(({ frames }) => !passesThrough(frames, idling));
  if (busy.length === 0) return undefined;
  // The moment may have fallen in a timer interrupt.
  const focusOf = (frames: Frame[]): number =>
    Math.max(
      frames.findLastIndex(({ trap }) => trap?.code === Exception.interrupt),
      0,
    );
  const { frames, cpu } = busy.find((each) => !passesThrough(each.frames, spinningOnLock)) ?? busy[0];
  const lockWait = frames.findIndex(({ name }) => spinningOnLock.test(name ?? ''));
  const isDeadlock = cause === 'loop' && lockWait >= 0;
  const focus = isDeadlock ? lockWait + 1 : focusOf(frames);
  const frame = frames[Math.min(focus, frames.length - 1)];
  const [who, where] = [
    frame.user ? programName(frame) : 'The kernel',
    frame.name ? ` in ${frame.name}` : '',
  ];
  const summaries = {
    timeout: `${who} was still running${where} when the time ran out.`,
    loop: isDeadlock
      ? `Deadlock: the kernel waits for ever for a spinlock${where}.`
      : `${who} is stuck in an endless loop${where}.`,
  };
  const title = (cpu: number): string | undefined =>
    scene.inspector.cpus.length > 1 ? `CPU ${cpu}:` : undefined;
  return {
    kind: isDeadlock ? 'deadlock' : 'hang',
    severity: 'error',
    cpu,
    frame: focus,
    summary: summaries[cause],
    culprit: scene.culprit(frames, focus),
    notes: cause === 'loop' && frame.user ? ['To end a program, return from main or call _exit.'] : [],
    stacks: busy.map((each) => scene.listing(each.frames, focusOf(each.frames), title(each.cpu))),
  };
}
