// What the checker sees of one program's run. Output is in latin1, a character for each byte.
import type { Prototype } from '../prototype';

/** The probe's own system call, which no kernel sees. It reports a result and asks for the next case. */
export const probeCallNumber = 0x1de161;

/** A call that the checker answers in the kernel's place. */
export interface StandIn {
  number: number;
  prototype: Prototype;
  returns?: string;
  /** Gives a wrong result on purpose. */
  lies?: boolean;
}

export interface TraceOptions {
  /** The cases that a probe is told to make, in order. The run ends after the last. */
  script: number[];
  standIns: StandIn[];
  /** The run ends when the program makes this call. */
  endAtCall?: number;
  /** The run ends if this call comes back, since the program would only spin. */
  exitCall?: number;
  maxOutput: number;
}

export interface TracedCall {
  number: number;
  /** Signed. */
  args: number[];
  /** The C string that each argument points at, if it does. */
  texts: (string | undefined)[];
  /** What the program's thread printed during the call. */
  output: string;
  /** Absent if the call never came back. `repeats` means that it came back to the `syscall` itself. */
  answer?: { value: number; failed: boolean; repeats: boolean };
}

export interface Trace {
  /** Up to the first prompt. */
  bootOutput: string;
  started: boolean;
  calls: TracedCall[];
  /** All that the program's thread printed. */
  ownOutput: string;
  /** What each other thread printed after the last call began. */
  laterOutput: string[];
  /** Everything since the first prompt, as a user would see it. */
  console: string;
  threadEnded: boolean;
  /** The limit at which the checker gave up. */
  overran?: 'time' | 'calls' | 'output';
}
