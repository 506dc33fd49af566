import { z } from 'zod';
import { call } from './define';
import type { SourcePlace } from './diagnose';

export interface TracedCall {
  /** Counts the traced calls of the run, from 1. */
  id: number;
  /** Its path under the root, or `?`. */
  program: string;
  /** Numbers the run's threads that made calls, from 1, which tells a child from its parent. */
  process: number;
  name: string;
  arguments: string;
  /** `0`, or `-1 ENOENT`. Null while the call has not returned. */
  result: string | null;
  failed: boolean;
  /** The last line of the program's own code on the way to the call. */
  caller?: SourcePlace;
  /** Absent if the kernel has none for this call. */
  handler?: SourcePlace;
}

export interface TraceSummary {
  /** Changes when a new run empties the trace. */
  run: number;
  total: number;
  /** Whether calls went untraced, because there were very many while nobody watched. */
  gaps: boolean;
}

export const straceCalls = {
  /** The calls that are still kept, oldest first. */
  'strace.list': call(z.void()).returns<TraceSummary & { calls: TracedCall[] }>(),
  /** Tracing slows the machine, so it stops after a run's first calls unless the panel is open. */
  'strace.watch': call(z.object({ on: z.boolean() })).returns(),
};

export interface StraceEvents {
  'strace.changed': TraceSummary;
}
