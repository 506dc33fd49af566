// Most loads and stores go to the current stack frame. Those that lie close together share one address check.
import { Register } from '../cpu/architecture';
import { field } from '../cpu/instructions/define';

/** Whole words, as offsets from a base register. */
export interface Frame {
  from: number;
  to: number;
  writes: boolean;
}

/** A frame that straddles two pages is declined, and the wider it is, the likelier that becomes. */
const widestFrame = 128;

const isLoadOrStore = (word: number): boolean => word >>> 30 === 2;
const isStore = (word: number): boolean => word >>> 29 === 5;

export const isFrameRegister = (register: number): boolean =>
  register === Register.sp || register === Register.fp;

/** A guess from the next instructions: each of them still asks `covers`. Undefined unless several would share it. */
export function frameAt(words: Int32Array, first: number, end: number): Frame | undefined {
  const base = field.rs(words[first]);
  if (!isLoadOrStore(words[first]) || !isFrameRegister(base)) return undefined;
  let frame = { from: Infinity, to: -Infinity, writes: false };
  let count = 0;
  for (let index = first; index < end; index++) {
    const word = words[index];
    if (!isLoadOrStore(word) || field.rs(word) !== base) continue;
    const offset = field.signed(word) & ~3;
    const [from, to] = [Math.min(frame.from, offset), Math.max(frame.to, offset + 4)];
    if (to - from > widestFrame) continue;
    frame = { from, to, writes: frame.writes || isStore(word) };
    count++;
  }
  return count > 1 ? frame : undefined;
}

export function covers(frame: Frame, offset: number, access: 'read' | 'write', alignment: number): boolean {
  return (
    offset >= frame.from &&
    offset < frame.to &&
    (offset & alignment) === 0 &&
    (frame.writes || access === 'read')
  );
}
