import type { Emit } from '../protocol';

/** More than a console's scrollback shows, so what a flood pushes out would have scrolled away. */
const keptCharacters = 512 * 1024;
/** A window that is hidden or gone must not hold output back for ever. */
const patienceMs = 1000;

/** Cutting copies the text, so it is done only once in a while. */
function append(kept: string, text: string): string {
  const whole = kept + text;
  return whole.length > 2 * keptCharacters ? whole.slice(-keptCharacters) : whole;
}

/** Hands guest output to the window no faster than it draws, and never makes the guest wait. */
export class ConsoleRelay {
  private readonly decoder = new TextDecoder();
  private sent = '';
  private waiting = '';
  private unanswered?: NodeJS.Timeout;

  constructor(private readonly emit: Emit) {}

  /** The end of what the windows have been sent. */
  get text(): string {
    return this.sent;
  }

  clear(): void {
    this.decoder.decode();
    this.sent = this.waiting = '';
    this.shown();
    this.emit('console.cleared', null);
  }

  write(bytes: Uint8Array): void {
    this.add(this.decoder.decode(bytes, { stream: true }));
  }

  /** A line from the machine rather than the guest, dimmed. */
  notice(text: string): void {
    const atLineStart = /^$|\n$/.test((this.waiting || this.sent).slice(-1));
    this.add(`${atLineStart ? '' : '\r\n'}\x1b[2m${text}\x1b[22m\r\n`);
  }

  shown(): void {
    clearTimeout(this.unanswered);
    this.unanswered = undefined;
    this.flush();
  }

  private add(text: string): void {
    this.waiting = append(this.waiting, text);
    if (!this.unanswered) this.flush();
  }

  private flush(): void {
    const text = this.waiting;
    if (text === '') return;
    this.waiting = '';
    this.sent = append(this.sent, text);
    this.unanswered = setTimeout(() => this.shown(), patienceMs).unref();
    this.emit('console.output', { text });
  }
}
