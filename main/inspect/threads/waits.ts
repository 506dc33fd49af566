// What a sleeping thread waits for, read from the arguments of the calls on its stack.
import { bareType, type CType, type Member } from '../../../toolchain/debuginfo';
import type { Frame } from '../stack/frame';
import { ifReadable, type Value } from '../values/value';

export interface Wait {
  kind: 'console' | 'lock' | 'condition variable' | 'semaphore' | 'thread' | 'other';
  /** To follow "waits for": `lock "vfs"`, `console input`. */
  text: string;
  /** The lock, semaphore or whatever else it is. */
  address?: number;
  /** For a lock, the `struct thread` that holds it. */
  holder?: number;
  /** The index of the frame that asked to wait: the first outside the kernel's means of waiting. */
  caller: number;
}

/** What the thread's own struct says. */
export interface WaitHints {
  sleepAddress?: number;
  channelName?: string;
  threadName(address: number): string | undefined;
}

const primitives = new Map<string | undefined, { kind: Wait['kind']; tag: string }>([
  ['lock_acquire', { kind: 'lock', tag: 'lock' }],
  ['cv_wait', { kind: 'condition variable', tag: 'cv' }],
  ['P', { kind: 'semaphore', tag: 'semaphore' }],
]);
const plumbing = /switch|^(thread|wchan)_sleep$/;
const consoleRead = /^getch(_intr)?$/;

function pointsAt(type: CType, tag: string): boolean {
  const pointer = bareType(type);
  const target = pointer.kind === 'pointer' ? bareType(pointer.target) : undefined;
  return target?.kind === 'struct' && target.name === tag;
}

function membersOf({ type }: Value): Member[] {
  const record = bareType(type);
  return record.kind === 'struct' ? (record.members ?? []) : [];
}

export function describeWait(frames: readonly Frame[], hints: WaitHints): Wait {
  const outsidePlumbing = frames.findIndex(({ name }) => !plumbing.test(name ?? ''));
  const caller = frames.findIndex(({ name }, index) => index >= outsidePlumbing && !primitives.has(name));
  const { sleepAddress, channelName } = hints;
  if (consoleRead.test(frames.at(caller)?.name ?? ''))
    return { kind: 'console', text: 'console input', caller };

  // Locks are often made of semaphores. But a thread that is taking its lock back in cv_wait waits for the lock.
  const calls = frames.slice(outsidePlumbing, caller);
  const call = calls.find(({ name }) => name === 'lock_acquire') ?? calls.at(-1);
  const primitive = primitives.get(call?.name);
  if (call && primitive) {
    const object = objectOf(call, primitive.tag, call === calls[0] ? sleepAddress : undefined);
    const name = (object && nameOf(object)) ?? channelName;
    const holder = object && membersOf(object).find(({ type }) => pointsAt(type, 'thread'));
    return {
      kind: primitive.kind,
      text: name === undefined ? `a ${primitive.kind}` : `${primitive.kind} "${name}"`,
      address: object?.address ?? sleepAddress,
      holder:
        (primitive.kind === 'lock' && holder && ifReadable(() => object.part(holder).toNumber())) ||
        undefined,
      caller,
    };
  }
  if (channelName !== undefined) return { kind: 'other', text: `wait channel "${channelName}"`, caller };
  const address = sleepAddress ?? 0;
  const thread = hints.threadName(address);
  if (thread !== undefined) return { kind: 'thread', text: `thread "${thread}"`, address, caller };
  const label = frames.at(0)?.executable?.info.symbols.label(address) ?? `0x${address.toString(16)}`;
  return { kind: 'other', text: address ? `a wakeup on ${label}` : 'a wakeup', address, caller };
}

function objectOf(call: Frame, tag: string, sleepAddress: number | undefined): Value | undefined {
  const parameter = call.parameters().find(({ value }) => pointsAt(value.type, tag));
  return (
    ifReadable(() => parameter?.value.element(0)) ??
    (sleepAddress ? ifReadable(() => call.evaluate(`*(struct ${tag} *)${sleepAddress}u`)) : undefined)
  );
}

function nameOf(object: Value): string | undefined {
  const member = membersOf(object).find(({ name }) => name?.endsWith('name'));
  const address = member && ifReadable(() => object.part(member).toNumber());
  return address ? object.source.memory.text(address, 80)?.replace(/\p{Cc}/gu, '?') : undefined;
}
