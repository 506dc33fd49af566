import { z } from 'zod';
import { call } from './define';

const expression = z.string().max(1000);
const index = z.int().nonnegative();
const lineNumber = z.int().positive();

export const sourceBreakpoint = z.object({
  file: z.string().min(1),
  line: lineNumber,
  enabled: z.boolean().default(true),
  condition: expression.optional(),
  /** What the line said, by which it is found again after a change outside the editor. */
  text: z.string().optional(),
  /** Its line in the code that is running, if the file was edited since. It is not stored. */
  builtLine: lineNumber.optional(),
});
export type SourceBreakpoint = z.output<typeof sourceBreakpoint>;

export interface DebugSetup {
  breakpoints: SourceBreakpoint[];
  watches: string[];
}

/** One frame of a thread, which is named by the address of its `struct thread`, or else of the stopped CPU. */
const focus = z.object({ thread: index.nullable(), frame: index });
export type Focus = z.output<typeof focus>;

/** When and where a crash was noticed. The culprit is at `pc`, or else is that frame of the CPU's backtrace. */
const crashMoment = z.object({ steps: index, cpu: index, frame: index, pc: index.optional() });
export type CrashMoment = z.output<typeof crashMoment>;

const move = z.enum([
  'continue',
  'over',
  'into',
  'out',
  'instruction',
  'reverse',
  'backOver',
  'backInto',
  'backOut',
  'backInstruction',
]);
export type Move = z.output<typeof move>;

const watchKind = z.enum(['write', 'read', 'access']);
export type WatchKind = z.output<typeof watchKind>;

export interface StackFrame {
  name: string;
  address: number;
  /** Absent where the project has no source for it. */
  source?: { file: string; line: number };
  /** The user program that it belongs to. */
  program?: string;
  /** What interrupted this frame, such as `system call`. */
  trap?: string;
}

export interface DebugStop {
  /** Counts the stops of a run. */
  id: number;
  reason: 'pause' | 'step' | 'breakpoint' | 'watchpoint' | 'crash' | 'cause' | 'boundary';
  /** What to tell the user. Code is between backticks. */
  message?: string;
  cpu: number;
  frames: StackFrame[];
  /** The steps of all CPUs since power-on, now and at both ends of the recording. */
  time: { now: number; first: number; last: number };
  /** Ways to go further back from here. `debugger.follow` takes the index of one. */
  leads: string[];
}

export interface DebugState {
  /** `recorded`: there is a run that can be entered, going on or ended. */
  phase: 'off' | 'recorded' | 'running' | 'rewinding' | 'stopped';
  stop: DebugStop | null;
  cpuCount: number;
  /** The last crash that was visited. */
  crash: CrashMoment | null;
  watchpoints: { id: number; expression: string; kind: WatchKind }[];
  /** For each breakpoint's line in the running code, the line at which it stops, or null for none. */
  placed: { file: string; line: number; stopsAt: number | null }[];
}

export interface ValueRow {
  /** Stays the same from stop to stop. */
  id: string;
  level: number;
  name: string;
  value: string;
  type: string;
  /** C for this value. */
  expression: string;
  /** Set on the rows that fold. */
  expanded?: boolean;
  /** Absent for a value that is not in memory. */
  address?: number;
  /** `value` says why the expression has none. */
  failed?: boolean;
}

export interface ThreadRow {
  address: number;
  name: string;
  /** `running on CPU 1`, `ready`, `waits for lock "vfs"`. */
  state: string;
  /** The thread in which the machine stopped. */
  current: boolean;
}

export interface RegisterRow {
  name: string;
  /** Null if this frame did not keep it. */
  value: number | null;
  meaning: string;
}

export interface InstructionRow {
  address: number;
  word: number;
  mnemonic: string;
  operands: string;
  /** `kmain+12` */
  label?: string;
  /** On the first instruction of each run from one line. */
  source?: StackFrame['source'];
}

export interface TlbRow {
  page: number;
  frame: number;
  asid: number;
  valid: boolean;
  writable: boolean;
  global: boolean;
}

/** Answered beside the machine. Those that move it answer at once, and `debugger.changed` tells the rest. */
export const recordingCalls = {
  /** Stops a run that is going on, or enters one that has ended at its last moment. */
  'debugger.pause': call(z.void()).returns(),
  'debugger.move': call(z.object({ move, focus })).returns(),
  'debugger.runToLine': call(z.object({ file: z.string(), line: lineNumber })).returns(),
  /** To a moment between `time.first` and `time.last`, heeding no breakpoint. */
  'debugger.goTo': call(z.object({ moment: index })).returns(),
  /** Goes back to the failing instruction, or with `cause` on to the last write of its bad variable. */
  'debugger.visitCrash': call(z.object({ moment: crashMoment, cause: z.boolean() })).returns(),
  /** Visits a crash once, if the run was being debugged and is not stopped. */
  'debugger.noteCrash': call(crashMoment).returns(),
  'debugger.lastWrite': call(z.object({ focus, expression })).returns(),
  'debugger.follow': call(z.object({ lead: index })).returns(),
  /** Lets go of the machine. Its recording can be entered again. */
  'debugger.leave': call(z.void()).returns(),
  'debugger.addWatchpoint': call(z.object({ focus, expression, kind: watchKind })).returns(),
  'debugger.removeWatchpoint': call(z.object({ id: index })).returns(),

  // These give null unless the machine is stopped.
  'debugger.values': call(
    z.object({
      focus,
      of: z.union([z.enum(['locals', 'fileGlobals', 'allGlobals']), z.array(expression).max(200)]),
      /** The ids of the rows that are unfolded. */
      expanded: z.array(z.string()).max(2000),
    }),
  ).returns<ValueRow[] | null>(),
  'debugger.threads': call(z.void()).returns<ThreadRow[] | null>(),
  'debugger.stack': call(focus).returns<StackFrame[] | null>(),
  'debugger.registers': call(focus).returns<{ general: RegisterRow[]; control: RegisterRow[] } | null>(),
  'debugger.disassembly': call(focus).returns<{ current: number; rows: InstructionRow[] } | null>(),
  'debugger.tlb': call(focus).returns<TlbRow[] | null>(),
  /** From the address that an expression gives. A byte that is not mapped is null. */
  'debugger.memory': call(z.object({ focus, expression, offset: z.int(), length: index.max(4096) })).returns<{
    address: number;
    bytes: (number | null)[];
  } | null>(),
};

export const debuggerCalls = {
  ...recordingCalls,
  'debugger.state': call(z.void()).returns<DebugState>(),
  'debugger.setup': call(z.void()).returns<DebugSetup>(),
  'debugger.setBreakpoints': call(z.array(sourceBreakpoint).max(1000)).returns(),
  'debugger.setWatches': call(z.array(expression).max(200)).returns(),
};

export interface DebuggerEvents {
  'debugger.changed': DebugState;
}
