// Joins a machine to this process's standard streams, for `ide161 run` and `ide161 sys161`.
import type { Writable } from 'node:stream';
import { readKeysFromConsole } from './console-keys';
import { startMachine } from './start-machine';
import type { MachineHandle, RunOptions } from './types';

export interface TerminalOptions {
  /** Starts each of the machine's own lines on stderr. */
  prefix: string;
  /** Gives Ctrl-C and Ctrl-Z to the guest. */
  passSignals?: boolean;
  /** Ctrl-G asks for the debugger. */
  debuggerKey?: boolean;
  traceToStdout?: boolean;
  /** Once standard input has ended, the run ends when the guest is idle. On System/161 it goes on. */
  endsWithInput?: boolean;
}

const controlKey = { c: 3, g: 7, z: 26, backslash: 28 } as const;
const newline = 10;

/** Resolves when the stream has taken it, which is how a slow reader slows the guest. */
function send(stream: Writable, data: Uint8Array | string): Promise<void> {
  return new Promise((resolve) => stream.write(data, () => resolve()));
}

function forwardKeys(
  machine: MachineHandle,
  { passSignals, debuggerKey, endsWithInput }: TerminalOptions,
): () => void {
  readKeysFromConsole();
  const { stdin } = process;
  const setRaw = (raw: boolean): void => void (stdin.isTTY && stdin.setRawMode(raw));
  const onData = (keys: Buffer): void => {
    // Raw mode turns the terminal's own signal keys off.
    if (stdin.isTTY && !passSignals) {
      if (keys.includes(controlKey.c) || keys.includes(controlKey.backslash)) return void machine.stop();
      if (keys.includes(controlKey.z) && process.platform !== 'win32') {
        setRaw(false);
        process.once('SIGCONT', () => setRaw(true)).kill(0, 'SIGTSTP');
        return;
      }
    }
    const wantsDebugger = debuggerKey && keys.includes(controlKey.g);
    if (wantsDebugger) machine.interrupt();
    machine.type(Uint8Array.from(wantsDebugger ? keys.filter((key) => key !== controlKey.g) : keys));
    // A pipe may never end. A keyboard is never paused, so that Ctrl-C gets through.
    if (stdin.isTTY) return;
    stdin.pause();
    void machine.caughtUp().then(() => stdin.listenerCount('data') > 0 && stdin.resume());
  };
  setRaw(true);
  const onEnd = (): void => void (endsWithInput && machine.endInput());
  stdin.on('data', onData).on('end', onEnd).on('error', onEnd);
  return () => {
    setRaw(false);
    stdin.off('data', onData).pause();
  };
}

/** Starts a machine with its console on stdout, and on stdin too if it is interactive. Ctrl-C stops it. */
export function runInTerminal(options: RunOptions, terminal: TerminalOptions): MachineHandle {
  const { stdout, stderr } = process;
  let midLine = false;
  /** On a shared screen, what goes to stderr starts on a line of its own. */
  const freshLine = (): string => {
    const needed = midLine && stdout.isTTY && stderr.isTTY;
    midLine = false;
    return needed ? '\n' : '';
  };
  const machine = startMachine({
    ...options,
    onOutput(bytes) {
      midLine = bytes.at(-1) !== newline;
      return send(stdout, bytes);
    },
    onNotice: (text) => send(stderr, `${freshLine()}${terminal.prefix}${text}\n`),
    onTrace: (text) => send(terminal.traceToStdout ? stdout : stderr, freshLine() + text),
  });
  const stop = (): void => void machine.stop();
  const releaseKeys = options.interactive ? forwardKeys(machine, terminal) : undefined;
  process.on('SIGINT', stop).on('SIGTERM', stop);
  // The reader has gone, as `head` does.
  stdout.on('error', stop);
  stderr.on('error', stop);
  const release = (): void => {
    releaseKeys?.();
    process.off('SIGINT', stop).off('SIGTERM', stop);
    stderr.write(freshLine());
  };
  machine.finished.then(release, release);
  return machine;
}
