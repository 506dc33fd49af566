import { type Frame, frameRulesOf, Register } from '../inspect';
import type { Finding, Scene } from './scene';

/** A kernel stack, unless its thread says otherwise. */
const usualStackBytes = 4096;
const largeFrameBytes = 1024;
/** What 1.x and 2.x keep in the last word that a stack can grow into. */
const guardWords = [0xae11da33, 0xbaadf00d];
const advice = 'Look for deep recursion or a large local array. Use kmalloc for large buffers.';

const bytes = (count: number): string => `${count.toLocaleString('en-US')} bytes`;

function sizeOf({ frameAddress, registers }: Frame): number {
  return (frameAddress ?? 0) - (registers[Register.sp] ?? Infinity);
}

/** Undefined unless the stack of a CPU's thread is overflowing now, or has left its mark. */
export function explainStackOverflow(scene: Scene, cpu: number, all: readonly Frame[]): Finding | undefined {
  const { inspector } = scene;
  const frames = all.filter(({ user }) => !user);
  const thread = inspector.threadAt(inspector.currentThread(cpu));
  const sp = frames.at(0)?.registers[Register.sp] ?? 0;
  const top = frames.reduce((highest, { frameAddress }) => Math.max(highest, frameAddress ?? 0), sp);
  // The overflow itself may have spoilt the thread's struct.
  const bottom = thread?.stack !== undefined && top > thread.stack ? thread.stack : undefined;
  const isOverflowing = bottom === undefined ? top - sp > usualStackBytes : sp < bottom;
  const hasOverflowed =
    bottom !== undefined && !guardWords.includes(inspector.kernelMemory().word(bottom) ?? 0);
  if (!isOverflowing && !hasOverflowed) return undefined;

  const summary = `The kernel stack${thread ? ` of thread "${thread.name}"` : ''} overflowed.`;
  const size = bytes(bottom !== undefined && thread?.stackTop ? thread.stackTop - bottom : usualStackBytes);
  const base = { kind: 'stack-overflow', severity: 'error', summary } as const;
  const greediest = greediestOf(frames);
  if (greediest && (isOverflowing || greediest.used >= largeFrameBytes)) {
    const { frame, used, calls } = greediest;
    const index = all.indexOf(frame);
    const use = `${calls > 1 ? `${calls} nested calls of ${frame.name} use` : `${frame.name} uses`} ${bytes(used)}`;
    const notes = [`${use}, and the whole stack has ${size}.`, advice];
    return {
      ...base,
      culprit: scene.culprit(all, index),
      notes,
      stacks: [scene.listing(all, index)],
      frame: index,
    };
  }
  const largest = largestFunction(scene);
  const place =
    largest && scene.sources.placeOf(inspector.kernel.info.functionAt(largest.address)?.declaration);
  const suspect =
    largest && `The kernel's largest frame is that of ${largest.name}, with ${bytes(largest.size)}.`;
  return {
    ...base,
    culprit: place && { ...place, code: scene.sources.line(place) },
    notes: [`Something that has since returned went past the stack's ${size}.`, suspect ?? [], advice].flat(),
    stacks: [scene.listing(all, 0, 'It was noticed here:')],
  };
}

/** The function whose calls take the most of the stack, by its innermost frame that has called on. */
function greediestOf(frames: readonly Frame[]): { frame: Frame; used: number; calls: number } | undefined {
  const uses = new Map<string | undefined, { frame: Frame; used: number; calls: number }>();
  for (const frame of frames.filter((each) => !each.scope?.inlinedInto && sizeOf(each) > 0)) {
    const use = uses.get(frame.name) ?? { frame, used: 0, calls: 0 };
    uses.set(frame.name, {
      frame: use.calls === 1 ? frame : use.frame,
      used: use.used + sizeOf(frame),
      calls: use.calls + 1,
    });
  }
  return [...uses.values()].sort((a, b) => b.used - a.used).at(0);
}

function largestFunction({ inspector }: Scene): { name: string; address: number; size: number } | undefined {
  const { info } = inspector.kernel;
  return info.symbols.all
    .filter(({ code, size }) => code && size > 0)
    .map((symbol) => {
      const size = [...frameRulesOf(info, symbol).values()].reduce(
        (most, { offset }) => Math.max(most, offset),
        0,
      );
      return { ...symbol, size };
    })
    .filter(({ size }) => size >= largeFrameBytes)
    .sort((a, b) => b.size - a.size)
    .at(0);
}
