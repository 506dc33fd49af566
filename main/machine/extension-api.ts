// An extension lives in `main/<name>/extension.ts`, and runs in the worker beside the machine.
import type { Machine, MachineStop } from '../../emulator';
import type { Ending, RunOptions } from './types';

/**
 * Each extension adds itself here, from its own file:
 *
 *     declare module '../machine/extension-api' {
 *       interface Extensions {
 *         strace: { options: object; event: Call; request: never; reply: never; result: never };
 *       }
 *     }
 *
 * All five types must survive `structuredClone`.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Extensions {}

export interface ExtensionTypes {
  /** Given to `startMachine`. Without them the extension is not loaded. */
  options: unknown;
  event: unknown;
  request: unknown;
  reply: unknown;
  /** What `onEnd` adds to the outcome. */
  result: unknown;
}

export type ExtensionName = keyof Extensions;
export type TypeOf<Name, Part extends keyof ExtensionTypes> = Name extends ExtensionName
  ? Extensions[Name] extends Record<Part, infer Type>
    ? Type
    : never
  : unknown;

export interface ExtensionContext<Name = string> {
  /** Watch exceptions and set breakpoints through `machine.processors.hooks`. */
  readonly machine: Machine;
  /** The kernel's ELF file, as it was booted. */
  readonly kernel: Uint8Array;
  readonly run: RunOptions;
  /** While paused, the runner leaves the machine alone, and an extension may call `machine.run` itself. */
  readonly paused: boolean;
  pause(): void;
  resume(): void;
  /** Sends an event to the handle's listeners, in order with console output. */
  emit(event: TypeOf<Name, 'event'>): void;
  /** A line for the user, beside the console. */
  notice(text: string): void;
  finish(ending: Ending): void;
  /** Delivers output and lets requests in. Await it every few ms of long work. False once the run has ended. */
  breathe(): Promise<boolean>;
}

/** How a guest that has gone quiet is spending its time. */
export interface Lull {
  /** Whether the guest would answer a key. If not, it is stuck. */
  readerWaiting: boolean;
  /** A user program is going round a loop in which nothing changes. */
  spinning: boolean;
}

export interface Extension<Name = string> {
  /**
   * The runner's `machine.run` stopped for something other than time, or the user pressed Ctrl-G
   * (`requested`). Every extension hears it. Return true to keep a `misuse` or `exception-loop` from
   * ending the run. To stay stopped, after `power-off` too, call `pause`.
   */
  onStop?(stop: MachineStop): boolean | void;
  /** After every 10 ms or less of virtual time that the runner ran. */
  onSlice?(): void;
  /** The guest has finished what it was last asked to do. Called once, before the next line is typed. */
  onIdle?(lull: Lull): void;
  /** Each new byte, inside the store that prints it. `machine.processors.requestStop()` stops right after. */
  onOutput?(byte: number): void;
  /** A line of the script is about to be typed. */
  onLine?(line: string, index: number): void;
  /** Called between two slices. What it throws rejects the caller's promise. */
  onRequest?(request: TypeOf<Name, 'request'>): TypeOf<Name, 'reply'> | Promise<TypeOf<Name, 'reply'>>;
  /** Always called once. The machine can still be read. Close sockets here, since the worker is reused. */
  onEnd?(ending: Ending): TypeOf<Name, 'result'> | void | Promise<TypeOf<Name, 'result'> | void>;
}

/** The default export of an `extension.ts`. It is called before the first instruction runs. */
export type CreateExtension<Name = string> = (
  context: ExtensionContext<Name>,
  options: TypeOf<Name, 'options'>,
) => Extension<Name> | Promise<Extension<Name>>;
