// Between a MachineHandle and its worker. Each message names its run, since a worker serves many in turn.
import { describeError, UserError } from '../errors';
import type { Outcome, RunOptions } from './types';

export type Delivery =
  | { kind: 'output'; bytes: Uint8Array }
  | { kind: 'notice' | 'trace'; text: string }
  | { kind: 'event'; extension: string; event: unknown };

export type Command =
  | { kind: 'start'; options: RunOptions }
  | { kind: 'keys'; keys: Uint8Array }
  | { kind: 'interrupt' | 'stop' | 'catch-up' | 'end-input' }
  /** The listeners have dealt with one batch of deliveries. */
  | { kind: 'taken' }
  /** The run is over, and nobody will ask about it again. */
  | { kind: 'release' }
  | { kind: 'request'; id: number; extension: string; request: unknown };

export type Report =
  | { kind: 'deliveries'; deliveries: Delivery[] }
  | { kind: 'reply'; id: number; reply?: unknown; error?: string }
  | { kind: 'caught-up' }
  | { kind: 'finished'; outcome: Outcome }
  | { kind: 'failed'; error: string };

export type InRun<Message> = Message & { run: number };

/** An error crosses as the sentence that the user should see. */
export const packError = describeError;
export const unpackError = (sentence: string): Error => new UserError(sentence);
