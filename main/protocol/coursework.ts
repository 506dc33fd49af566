import { z } from 'zod';
import type { Diagnostic } from '../../toolchain';
import { call } from './define';

export interface Place {
  file: string;
  line: number;
}

/** A sentence, and where in the sources to act on it. */
export interface Pointer {
  text: string;
  place?: Place;
}

export interface AssignmentInfo {
  title: string;
  /** The id of a built-in assignment, or null when the project has an `assignment.json`. */
  builtIn: string | null;
  choices: { id: string; title: string }[];
  parts: { id: string; title: string; points: number; task: string; hints: Pointer[] }[];
  studentName: string;
}

export interface Tour {
  title: string;
  stops: (Pointer & { symbol: string })[];
}

export interface PartResult {
  id: string;
  title: string;
  passed: boolean;
  /** Earned: `maxPoints` or 0. */
  points: number;
  maxPoints: number;
  reason: string;
  /** Likely causes of a failure, and faults that cost no points. */
  advice: Pointer[];
  /** What the student's kernel printed. */
  runs: { title: string; output: string }[];
}

export interface CheckResult {
  assignment: string;
  config: string;
  points: number;
  maxPoints: number;
  parts: PartResult[];
}

export interface CheckState {
  /** What the checker is doing, or null when it is not running. */
  progress: string | null;
  last: CheckResult | null;
  /** The sources, the name or the assignment have changed since `last`. */
  stale: boolean;
}

export type WiringStep = 'number' | 'userPrototype' | 'kernelPrototype' | 'dispatch' | 'handler';

export interface WiringCell extends Pointer {
  state: 'done' | 'missing' | 'wrong';
}

export interface WiringRow {
  name: string;
  number: number | null;
  /** False for a call that the tree reserves and nobody has begun: its gaps are not problems. */
  begun: boolean;
  cells: Record<WiringStep, WiringCell>;
}

export interface Wiring {
  rows: WiringRow[];
  problems: Diagnostic[];
}

export interface FileEdit {
  path: string;
  /** Null for a new file. */
  before: string | null;
  after: string;
}

const originalChoice = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('opened') }),
  z.object({ kind: z.literal('starter') }),
  z.object({ kind: z.literal('git'), revision: z.string().min(1).max(1000) }),
  z.object({ kind: z.literal('archive'), file: z.string().min(1) }),
]);
export type OriginalChoice = z.infer<typeof originalChoice>;

const studentName = z.string().max(200);

/** What `.ide161/coursework.json` holds. */
export const courseworkSettings = z.object({
  name: studentName.optional(),
  assignment: z.string().optional(),
  original: originalChoice.optional(),
  /** The student's corrections: a part's id by the id of a change. */
  moves: z.record(z.string(), z.string()).optional(),
  /** By `PART:path`. */
  reasons: z.record(z.string(), z.string().max(10_000)).optional(),
});
export type CourseworkSettings = z.infer<typeof courseworkSettings>;

/** Neighbouring changed lines that go into one part's patch. */
export interface Change {
  id: string;
  path: string;
  line: number;
  /** A part's id, or `other`. */
  part: string;
  added: number;
  removed: number;
  /** Its first lines, each after `+` or `-`. */
  preview: string[];
}

export type FileStatus = 'new' | 'changed' | 'deleted';

export interface HandInPlan {
  files: { path: string; status: FileStatus; changes: Change[] }[];
  warnings: string[];
}

export interface HandInResult {
  /** Both are absolute. */
  zip: string;
  report: string;
  check: CheckResult;
}

const prototype = z.object({ prototype: z.string().max(1000) });

export const courseworkCalls = {
  'coursework.assignment': call(z.void()).returns<AssignmentInfo>(),
  'coursework.tours': call(z.void()).returns<Tour[]>(),
  'coursework.settings': call(z.void()).returns<CourseworkSettings & { handInFolder: string }>(),
  /** `moves` and `reasons` are added to those that are stored. */
  'coursework.configure': call(courseworkSettings).returns(),
  /** Progress and the result arrive in `coursework.checkChanged`. */
  'coursework.check': call(z.void()).returns(),
  'coursework.cancelCheck': call(z.void()).returns(),
  'coursework.checkState': call(z.void()).returns<CheckState>(),
  'coursework.wiring': call(z.object({ unsaved: z.record(z.string(), z.string()) })).returns<Wiring>(),
  'coursework.previewCall': call(prototype).returns<FileEdit[]>(),
  /** Returns where the handler is. */
  'coursework.addCall': call(prototype).returns<Place>(),
  'coursework.planHandIn': call(z.void()).returns<HandInPlan>(),
  /** Null when it was cancelled. */
  'coursework.handIn': call(z.object({ folder: z.string().min(1) })).returns<HandInResult | null>(),
};

export interface CourseworkEvents {
  'coursework.checkChanged': CheckState;
  /** Hints, tours, wiring and the plan of the hand-in may be out of date. */
  'coursework.sourcesChanged': null;
}
