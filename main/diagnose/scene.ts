import { hex } from '../../emulator';
import { Exception } from '../../emulator/cpu';
import { type Frame, type Inspector, isLibrary, Register, type Sources } from '../inspect';
import type { Diagnosis, StackListing, StackRow } from '../protocol/diagnose';
import { Catalog } from '../strace/catalog';

const longestCycle = 8;
const maxRows = 40;
const keptOuterRows = 12;

/** A diagnosis, before the watcher has given it its moment. */
export interface Finding extends Omit<Diagnosis, 'moment'> {
  /** The index, in the CPU's backtrace, of the frame to look at. */
  frame?: number;
  cpu?: number;
  pc?: number;
}

/** Whether the frame's code was interrupted by a failure of its own. */
export function isFaulted({ trap }: Pick<Frame, 'trap'>): boolean {
  return trap !== undefined && trap.code !== Exception.interrupt && trap.code !== Exception.syscall;
}

export function programName(frame: Pick<Frame, 'executable'> | undefined): string {
  return frame?.executable?.path ?? 'A user program';
}

/** The stopped machine with its sources, and the means to put what they show in a diagnosis. */
export class Scene {
  readonly catalog: Catalog;

  constructor(
    readonly inspector: Inspector,
    readonly sources: Sources,
  ) {
    this.catalog = new Catalog(sources);
  }

  /** The line to blame for `frames[from]`: its own, or that of the call into the library that it is in. */
  culprit(frames: readonly Frame[], from: number): Diagnosis['culprit'] {
    const places = frames.slice(from, from + maxRows).map((frame, index) => ({
      place: this.sources.placeOf(frame.position),
      isBeyondTrap: index > 0 && frame.trap !== undefined,
    }));
    const end = places.findIndex(({ isBeyondTrap }) => isBeyondTrap);
    const own = places.slice(0, end < 0 ? undefined : end).flatMap(({ place }) => place ?? []);
    const place = own.find(({ file }) => !isLibrary(file) && !file.startsWith('.')) ?? own.at(0);
    return place && { ...place, code: this.sources.line(place) };
  }

  /** `name (file:line)` */
  describe(frame: Frame): string {
    const { name, location } = this.rowOf(frame);
    return `${name} (${location})`;
  }

  /** With recursion folded, and the middle of a very deep stack left out. */
  listing(frames: readonly Frame[], focus: number, title?: string): StackListing {
    let rows: StackRow[] = [];
    let focusRow = 0;
    for (let index = 0; index < frames.length;) {
      const { length, repeats } = cycleAt(frames, index);
      for (const frame of frames.slice(index, index + length)) {
        if (frame.trap && index > 0) rows.push({ kind: 'note', text: this.trapText(frame) });
        if (index++ <= focus) focusRow = rows.length;
        rows.push(this.rowOf(frame));
      }
      if (repeats === 0) continue;
      const what = length === 1 ? 'the frame above repeats' : `the ${length} frames above repeat`;
      rows.push({ kind: 'note', text: `${what} ${repeats} more times` });
      index += length * repeats;
    }
    const cut = Math.max(focusRow + 1, maxRows - keptOuterRows);
    if (rows.length > cut + keptOuterRows + 1) {
      const note: StackRow = { kind: 'note', text: `${rows.length - cut - keptOuterRows} more lines` };
      rows = [...rows.slice(0, cut), note, ...rows.slice(-keptOuterRows)];
    }
    return { title, rows, focus: focusRow };
  }

  private rowOf(frame: Frame): StackRow & { kind: 'frame' } {
    const place = this.sources.placeOf(frame.position);
    const position = place ?? frame.position;
    const executable = frame.executable?.path ?? 'user program';
    const location = position
      ? `${position.file}:${position.line}`
      : `${executable} at ${hex(frame.address)}`;
    return { kind: 'frame', name: frame.name ?? hex(frame.pc), place, location };
  }

  private trapText(frame: Frame): string {
    const where = frame.user ? (frame.executable?.path ?? 'a user program') : 'the kernel';
    if (frame.trap?.code === Exception.interrupt) return `interrupt in ${where}`;
    if (isFaulted(frame)) return `fault in ${where}`;
    const name = this.catalog.nameOf(frame.registers[Register.v0] ?? -1);
    return `system call ${name ? `${name} ` : ''}from ${where}`;
  }
}

/** The run of frames from `start` that comes again straight after, and how many more times. */
function cycleAt(frames: readonly Frame[], start: number): { length: number; repeats: number } {
  for (let length = 1; length <= longestCycle; length++) {
    let same = 0;
    while (frames[start + length + same]?.pc === frames[start + same].pc) same++;
    const repeats = Math.floor(same / length);
    // Frames that were inlined into one another share a pc.
    const isRecursion = repeats >= 3 && frames[start].frameAddress !== frames[start + length].frameAddress;
    if (isRecursion) return { length, repeats };
  }
  return { length: 1, repeats: 0 };
}
