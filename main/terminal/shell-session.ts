// One running shell. Its output goes to the window in batches, and no faster than the window draws.
import type { IDisposable, IPty } from 'node-pty';
import type { Emit } from '../protocol';
import type { RunningTerminal, TerminalInfo, TerminalSize } from '../protocol/terminal';

const batchMs = 4;
/** In characters that were sent but not yet drawn. */
const pauseAbove = 128 * 1024;
const resumeBelow = 32 * 1024;
const keptCharacters = 128 * 1024;

export class ShellSession {
  private readonly output: IDisposable;
  private sent = '';
  private batch = '';
  private timer?: NodeJS.Timeout;
  private undrawn = 0;

  constructor(
    private readonly info: TerminalInfo,
    private readonly pty: IPty,
    private readonly emit: Emit,
    onExit: () => void,
  ) {
    this.output = pty.onData((text) => {
      this.batch += text;
      this.undrawn += text.length;
      if (this.undrawn > pauseAbove) pty.pause();
      this.timer ??= setTimeout(() => this.flush(), batchMs);
    });
    pty.onExit(({ exitCode }) => {
      this.flush();
      onExit();
      emit('terminal.exited', { id: info.id, exitCode });
    });
  }

  /** A window that is gone will never say what it drew, so the count starts again with the new one. */
  attach(): RunningTerminal {
    this.shown(this.undrawn);
    return { ...this.info, text: this.sent, size: { columns: this.pty.cols, rows: this.pty.rows } };
  }

  shown(length: number): void {
    this.undrawn = Math.max(0, this.undrawn - length);
    if (this.undrawn < resumeBelow) this.pty.resume();
  }

  type(text: string): void {
    this.pty.write(text);
  }

  resize({ columns, rows }: TerminalSize): void {
    try {
      this.pty.resize(columns, rows);
    } catch {
      // The shell has ended, and its exit is yet to be reported.
    }
  }

  /** Hangs up, which the shell passes on to its jobs. Windows allows no signal to be named. */
  close(): void {
    this.output.dispose();
    this.pty.resume();
    this.pty.kill();
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.batch === '') return;
    this.sent = (this.sent + this.batch).slice(-keptCharacters);
    this.emit('terminal.output', { id: this.info.id, text: this.batch });
    this.batch = '';
  }
}
