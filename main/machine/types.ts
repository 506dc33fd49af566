import type { ConfigOverrides, Engine, MachineStatistics } from '../../emulator';
import type { ExtensionName, TypeOf } from './extension-api';

/** What to boot, and how. It crosses to the worker. */
export interface RunOptions {
  /** The machine's current folder: the paths below, and those in its configuration, start here. */
  root: string;
  kernel: string;
  bootArguments?: string;
  /** `sys161.conf` unless given. */
  config?: { file: string } | { text: string };
  /** Applied at boot. The file is not changed. */
  overrides?: ConfigOverrides;
  /** Lets the configuration name disks and shared folders outside `root`, as `sys161` does. */
  pathsMayLeaveRoot?: boolean;
  engine?: Engine;
  /** Each is typed, with Enter, once the guest is waiting for input. */
  lines?: string[];
  /**
   * Someone is at the keyboard, so idle time follows the wall clock and the run goes on after the last
   * line. Otherwise idle time is skipped, and the run ends when the guest is idle after the last line.
   */
  interactive?: boolean;
  /** Wall-clock time, not counting pauses. */
  timeoutSeconds?: number;
  /** The guest's time of day at power-on, in seconds since 1970. Now unless given. */
  startTime?: number;
  /** `sys161 -D`. */
  doomCount?: number;
  /** `sys161 -Z`. */
  progressSeconds?: number;
  /** `trace161 -t` and `-f`. Without a file, lines go to `onTrace`. */
  trace?: { flags: string; file?: string };
  extensions?: { [Name in ExtensionName]?: TypeOf<Name, 'options'> };
}

export interface StartOptions extends RunOptions {
  /** Console output. While a returned promise is pending, the machine gets only a little ahead. */
  onOutput?(bytes: Uint8Array): void | Promise<void>;
  /** A line from the machine itself, in order with the output. */
  onNotice?(text: string): void | Promise<void>;
  /** Whole lines of trace. */
  onTrace?(text: string): void | Promise<void>;
}

export interface Ending {
  reason:
    /** The guest powered off, as it also does after a panic. */
    | 'halted'
    /** It waits for input, and the last line has been typed. */
    | 'idle'
    /** It does nothing, and does not wait for input either: a deadlock, or a hang. */
    | 'stuck'
    /** The time-out, or `progressSeconds`, ran out. */
    | 'timeout'
    /** It misused the hardware, or does nothing but fault. */
    | 'fault'
    /** The doom counter reached zero. */
    | 'doom'
    | 'stopped'
    /** The emulator itself failed. The next start gets a new worker. */
    | 'worker-died';
  /** A plain explanation, where there is something to explain. */
  message?: string;
}

export interface Outcome extends Ending {
  /** The guest asked for the debugger through the trace device, as a 2.x panic does. */
  debuggerRequested: boolean;
  linesTyped: number;
  realSeconds: number;
  /** These two are absent if the worker was lost. */
  seed?: number;
  statistics?: MachineStatistics;
  results: { [Name in ExtensionName]?: TypeOf<Name, 'result'> };
}

export interface MachineHandle {
  /** Settles after all output, with disks released. Rejects with an error for the user if it cannot boot. */
  readonly finished: Promise<Outcome>;
  /** Keys, or pasted text of any length. They reach the guest as fast as it takes them. */
  type(keys: Uint8Array | string): void;
  /** Resolves when the guest has got to the last keys typed, so that an endless source can wait for it. */
  caughtUp(): Promise<void>;
  /** No more keys will come, so from here the run is not interactive. */
  endInput(): void;
  /** Does what Ctrl-G does on System/161: tells the extensions that the user wants the debugger. */
  interrupt(): void;
  /** Resolves once the machine has gone, whatever its outcome. */
  stop(): Promise<void>;
  /**
   * Keeps the worker after the run ends, with its disks released, so that `request` and `on` still work and
   * an extension can replay the past. The returned function frees the worker for the next run at once.
   */
  keep(): () => void;
  request<Name extends ExtensionName>(
    name: Name,
    request: TypeOf<Name, 'request'>,
  ): Promise<TypeOf<Name, 'reply'>>;
  /** Listen right after `startMachine` to miss nothing. Returns a function that ends the listening. */
  on<Name extends ExtensionName>(
    name: Name,
    listener: (event: TypeOf<Name, 'event'>) => void | Promise<void>,
  ): () => void;
}
