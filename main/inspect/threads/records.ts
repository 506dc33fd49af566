// Finds threads by the look of their structs. No OS/161 keeps a list of them all, students replace the
// queues that it does keep, and a crash may have left those half changed.
import type { Kernel } from '../kernel';
import { kseg0, type Memory, pageBytes } from '../memory/memory';
import type { ThreadLayout } from './layout';

const maxStackBytes = 16 * pageBytes;
const maxNameBytes = 80;

/** What a `struct thread` says. */
export interface ThreadRecord {
  address: number;
  name: string;
  /** The lowest address of its kernel stack. Undefined for a first thread, which keeps the boot stack. */
  stack?: number;
  stackTop?: number;
  context: number;
}

/** Undefined if what is at the address does not look like a thread. */
export function readThread(memory: Memory, layout: ThreadLayout, address: number): ThreadRecord | undefined {
  const field = (offset: number): number => memory.word(address + offset) ?? 0;
  const [stack, context] = [field(layout.stack), field(layout.context)];
  const nameAddress = layout.nameIsInline ? address + layout.name : field(layout.name);
  const isKernelWord = (pointer: number): boolean =>
    pointer % 4 === 0 && memory.translate(pointer) !== undefined;
  if (!isKernelWord(address) || [stack, context].some((pointer) => pointer && !isKernelWord(pointer))) {
    return undefined;
  }
  if (layout.self !== undefined && field(layout.self) !== address) return undefined;
  const stackTop = layout.stackTop === undefined ? undefined : field(layout.stackTop);
  if (stackTop !== undefined && !isKernelWord(stackTop)) return undefined;
  const name = memory.text(nameAddress, maxNameBytes);
  if (name === undefined || (layout.self === undefined && /[\p{Cc}\ufffd]/u.test(name))) return undefined;
  return { address, name: name.replace(/\p{Cc}/gu, '?'), stack: stack || undefined, stackTop, context };
}

export function scanForThreads(
  ram: Int32Array,
  memory: Memory,
  kernel: Kernel,
  layout: ThreadLayout,
): ThreadRecord[] {
  const wordAt = (at: number): number => ram[at >> 2] >>> 0;
  const { self, stackTop, stack, context } = layout;
  const mark = self ?? stackTop;
  if (mark === undefined) return [];
  const { end } = kernel;
  const hasOwnStack = (at: number, top: number): boolean => {
    const [bottom, saved] = [wordAt(at + stack), wordAt(at + context)];
    const isBootStack = bottom === 0 && top % pageBytes === 0 && top > end && top - end <= 3 * pageBytes;
    const isStack = top > bottom && top - bottom <= maxStackBytes && (top - bottom) % pageBytes === 0;
    if (!isBootStack && !isStack) return false;
    // Only a first thread that has never been switched out has saved nothing.
    const hasSaved = saved < top && top - saved <= maxStackBytes;
    const isCurrent = kseg0 + at === memory.word(kernel.addressOf('curthread') ?? 0);
    return hasSaved || isCurrent;
  };
  const found: ThreadRecord[] = [];
  for (
    let at = (end - kseg0) & ~3, last = ram.length * 4 - Math.max(mark, stack, context) - 4;
    at <= last;
    at += 4
  ) {
    const word = wordAt(at + mark);
    if (self === undefined ? word < kseg0 || !hasOwnStack(at, word) : word !== kseg0 + at) continue;
    const record = readThread(memory, layout, kseg0 + at);
    if (record) found.push(record);
  }
  return found;
}
