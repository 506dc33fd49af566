import type { Inspector } from '../inspector';
import type { Frame } from '../stack/frame';
import { Register } from '../stack/instructions';
import { ifReadable } from '../values/value';
import type { ThreadLayout } from './layout';
import type { ThreadRecord } from './records';
import { describeWait, type Wait } from './waits';

export interface KernelThread extends ThreadRecord {
  state: 'running' | 'ready' | 'sleeping';
  /** The CPU that has its registers. An idle CPU waits on the stack of a thread that is asleep. */
  cpu?: number;
  wait?: Wait;
}

/** Enough to get out of the scheduler and the means of waiting, under an interrupt handler. */
const framesNeeded = 24;
const maxSleepers = 4096;
const bootStackBytes = 4096;

/** Gives each record its state, and leaves out the threads that have exited. */
export function describeThreads(
  inspector: Inspector,
  layout: ThreadLayout,
  records: ThreadRecord[],
): KernelThread[] {
  const cpus = inspector.cpus.filter(({ power }) => power !== 'off');
  const current = inspector.cpus.map(({ number }) => inspector.currentThread(number));
  const memory = inspector.kernelMemory();
  const sleepers = sleeperList(inspector);
  const names = new Map(records.map(({ address, name }) => [address, name]));

  return records.flatMap((record) => {
    const field = (offset?: number): number | undefined =>
      (offset !== undefined && memory.word(record.address + offset)) || undefined;
    const cpu =
      cpus.find((each) => !each.userMode && isOnStack(record, each.register(Register.sp))) ??
      cpus.find(({ number }) => current[number] === record.address);
    const thread: KernelThread = { ...record, cpu: cpu?.number, state: cpu ? 'running' : 'ready' };
    const frames = inspector.kernelBacktrace(thread, framesNeeded);
    const own = belowInterrupts(frames);
    if (isIn(own, /^thread_exit$/) && isIn(own, /^(mi|thread)_switch$/)) return [];

    const sleepAddress = field(layout.sleepAddress);
    const stateName = layout.state?.type.enumerators.find(
      ({ value }) => Number(value) === (field(layout.state?.offset) ?? 0),
    )?.name;
    if (cpu === undefined && layout.self !== undefined && /ZOMB/.test(stateName ?? '')) return [];
    const isAsleep =
      layout.sleepAddress === undefined
        ? /SLEEP/.test(stateName ?? '')
        : sleepAddress !== undefined && (sleepers?.has(record.address) ?? true);
    if (!isAsleep) return [thread];
    const channel = field(layout.channelName);
    const wait = describeWait(own, {
      sleepAddress,
      channelName: channel === undefined ? undefined : memory.text(channel, 80),
      threadName: (address) => names.get(address),
    });
    return [{ ...thread, state: 'sleeping', wait: { ...wait, caller: frames.indexOf(own[wait.caller]) } }];
  });
}

function isOnStack({ stack, stackTop }: ThreadRecord, sp: number): boolean {
  return stackTop !== undefined && sp <= stackTop && sp > (stack ?? stackTop - bootStackBytes);
}

function isIn(frames: Frame[], name: RegExp): boolean {
  return frames.some((frame) => name.test(frame.name ?? ''));
}

/** Leaves out the idle loop, and any interrupt that it is serving. */
function belowInterrupts(frames: Frame[]): Frame[] {
  const switching = frames.findIndex(({ name }) => /^(mi|thread)_switch$/.test(name ?? ''));
  return frames.slice(Math.max(switching, 0));
}

/** 1.11 leaves `t_sleepaddr` set in a thread that has been woken, so only its list tells who still sleeps. */
function sleeperList(inspector: Inspector): Set<number> | undefined {
  if (inspector.kernel.addressOf('sleepers') === undefined) return undefined;
  return ifReadable(() => {
    const list = inspector.evaluate('sleepers');
    const [items, count] = [list.member('v'), Math.min(list.member('num').toNumber(), maxSleepers)];
    return new Set(Array.from({ length: count }, (_, index) => items.element(index).toNumber()));
  });
}
