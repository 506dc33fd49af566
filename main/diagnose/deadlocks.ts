// Threads that will never be woken.
import { Exception } from '../../emulator/cpu';
import { type Frame, type KernelThread, Register } from '../inspect';
import type { StackListing } from '../protocol/diagnose';
import type { Finding, Scene } from './scene';
import { exitCallNumber } from './system-calls';

const maxListings = 8;

/** Threads that each wait for a lock that the next one holds. */
function lockCycle(threads: KernelThread[]): KernelThread[] {
  const byAddress = new Map<number | undefined, KernelThread>(
    threads.map((thread) => [thread.address, thread]),
  );
  for (const start of threads) {
    const chain = new Set<KernelThread>();
    let thread: KernelThread | undefined = start;
    for (; thread && !chain.has(thread); thread = byAddress.get(thread.wait?.holder)) chain.add(thread);
    if (thread === start) return [...chain];
  }
  return [];
}

/** With the console still served, only what cannot be by design is reported. A daemon may sleep for ever. */
export function explainDeadlock(scene: Scene, consoleIsRead: boolean): Finding | undefined {
  const { inspector } = scene;
  const threads = inspector.threads();
  const sleeping = threads.filter(({ wait }) => wait && wait.kind !== 'console');
  const stacks = new Map(threads.map((thread) => [thread, inspector.backtrace(thread)]));
  const report = (
    severity: Finding['severity'],
    summary: string,
    listed: KernelThread[],
    notes: string[],
  ): Finding => ({
    kind: 'deadlock',
    severity,
    summary,
    culprit:
      listed[0] && scene.culprit(stacks.get(listed[0]) ?? [], Math.max(listed[0].wait?.caller ?? 0, 0)),
    notes,
    stacks: listings(scene, listed, threads, stacks),
  });

  const cycle = lockCycle(sleeping);
  if (cycle.length > 0) {
    const listed = [
      ...new Set([...cycle, ...sleeping.filter(({ wait }) => !consoleIsRead || wait?.kind === 'lock')]),
    ];
    return cycle.length === 1
      ? report(
          'error',
          `Deadlock: thread "${cycle[0].name}" waits for ${cycle[0].wait?.text}, which it already holds.`,
          listed,
          [],
        )
      : report(
          'error',
          `Deadlock: ${cycle.length} threads each wait for a lock that another of them holds.`,
          listed,
          ['Take locks in the same order everywhere.'],
        );
  }
  if (!consoleIsRead) {
    // A thread that waits for another to exit is only a witness.
    const rank = ({ wait }: KernelThread): number =>
      wait?.kind === 'lock' ? 0 : wait?.kind === 'thread' ? 2 : 1;
    const listed = sleeping.toSorted((a, b) => rank(a) - rank(b) || b.address - a.address);
    return report('error', 'Deadlock: every thread is asleep, and nothing is left to wake them.', listed, []);
  }
  const trapOf = (thread: KernelThread): Frame | undefined => stacks.get(thread)?.find(({ user }) => user);
  if (threads.some((thread) => thread.wait?.kind === 'console' && trapOf(thread))) return undefined;
  // Many kernels keep a program that has exited asleep until it is waited for.
  const isExiting = ({ trap, registers }: Frame): boolean =>
    trap?.code !== Exception.syscall || registers[Register.v0] === exitCallNumber[inspector.kernel.family];
  const stranded = sleeping.filter((thread) => {
    const frame = trapOf(thread);
    return frame && !isExiting(frame);
  });
  if (stranded.length === 0) return undefined;
  const program = trapOf(stranded[0])?.executable?.path ?? stranded[0].name;
  return report(
    'warning',
    `${program} is asleep in a system call, and only the menu is left to wake it.`,
    stranded,
    [],
  );
}

/** One for each set of threads that wait for the same thing in the same place. */
function listings(
  scene: Scene,
  listed: KernelThread[],
  all: KernelThread[],
  stacks: Map<KernelThread, Frame[]>,
): StackListing[] {
  const groups = new Map<string, KernelThread[]>();
  for (const thread of listed) {
    const frames = stacks.get(thread)?.slice(thread.wait?.caller) ?? [];
    const key = `${thread.wait?.address} ${thread.wait?.text} ${frames.map(({ pc }) => pc).join()}`;
    groups.set(key, [...(groups.get(key) ?? []), thread]);
  }
  const shown = [...groups.values()].slice(0, maxListings).map(([thread, ...others]) => {
    const { text, holder, caller = 0 } = thread.wait ?? {};
    const holderName = all.find(({ address }) => address === holder)?.name;
    const held =
      holder === undefined
        ? ''
        : `, held by ${holderName === undefined ? 'a thread that has exited' : `"${holderName}"`}`;
    const who = `Thread "${thread.name}" ${others.length > 0 ? `and ${others.length} more wait` : 'waits'}`;
    return scene.listing(stacks.get(thread) ?? [], caller, `${who} for ${text}${held}:`);
  });
  const left = [...groups.values()].slice(maxListings).flat().length;
  return left > 0 ? [...shown, { title: `${left} more threads are asleep.`, rows: [], focus: 0 }] : shown;
}
