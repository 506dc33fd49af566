import { z } from 'zod';
import { call } from './define';

export interface SourcePlace {
  /** Relative to the project. */
  file: string;
  line: number;
}

export type StackRow =
  | {
      kind: 'frame';
      /** The function, or its address if it has no name. */
      name: string;
      /** Absent without debug information, and for a source that is not in the project. */
      place?: SourcePlace;
      /** Where it is, as text: its file and line, or else its executable and address. */
      location: string;
    }
  /** A trap between two frames, or a count of frames that are left out. */
  | { kind: 'note'; text: string };

export interface StackListing {
  /** Whose stack it is, and what it waits for. */
  title?: string;
  /** Innermost first. */
  rows: StackRow[];
  /** The row to look at first. Those before it only handled the failure. */
  focus: number;
}

export interface Diagnosis {
  kind:
    | 'panic'
    | 'assertion'
    | 'kernel-fault'
    | 'user-fault'
    | 'exception-loop'
    | 'stack-overflow'
    | 'hardware-misuse'
    | 'missing-exit'
    | 'deadlock'
    | 'hang'
    | 'unknown-call';
  /** Only an error makes the run a failure. */
  severity: 'error' | 'warning';
  /** One plain sentence. */
  summary: string;
  /** The line to blame, with its text. */
  culprit?: SourcePlace & { code: string };
  /** More sentences: the likely cause, and what to do. */
  notes: string[];
  stacks: StackListing[];
  /** For the debugger: the machine's step and CPU when it was noticed, and the index of the frame to look at. */
  moment: {
    steps: number;
    cpu: number;
    frame: number;
    /** The instruction to blame, where no frame has it any more. */
    pc?: number;
  };
}

export const diagnoseCalls = {
  /** What has gone wrong in this run, oldest first. */
  'diagnose.list': call(z.void()).returns<Diagnosis[]>(),
};

export interface DiagnoseEvents {
  /** Empty as each run begins. */
  'diagnose.changed': Diagnosis[];
}
