/** The default cap on the memory that recorded input may take. */
export const defaultLogBytes = 32 * 1024 * 1024;

/** About what an entry takes apart from its data. */
const entryBytes = 256;
/** Sectors share buffers of this size, since a buffer for each would cost more than the reading. */
const slabBytes = 64 * 1024;

/** How much has passed through the door. A snapshot keeps it. */
export interface DoorPosition {
  answers: number;
  keys: number;
  outputs: number;
}

interface Entry<Value> {
  cycle: number;
  value: Value;
  bytes: number;
}

/** A numbered sequence whose oldest entries can be forgotten. */
class Log<Value> {
  first = 0;
  end = 0;
  bytes = 0;
  private readonly entries = new Map<number, Entry<Value>>();
  private slab = new Uint8Array();
  private slabUsed = 0;

  at(index: number): Entry<Value> | undefined {
    return this.entries.get(index);
  }

  /** Bytes are copied. */
  append(cycle: number, value: Value): void {
    const isData = value instanceof Uint8Array;
    const bytes = entryBytes + (isData ? value.length : 0);
    this.entries.set(this.end++, { cycle, value: isData ? (this.copy(value) as Value) : value, bytes });
    this.bytes += bytes;
  }

  forgetBefore(index: number): void {
    while (this.first < index) this.remove(this.first++);
  }

  forgetFrom(index: number): void {
    while (this.end > index) this.remove(--this.end);
  }

  private copy(data: Uint8Array): Uint8Array {
    if (this.slabUsed + data.length > this.slab.length) {
      this.slab = new Uint8Array(Math.max(slabBytes, data.length));
      this.slabUsed = 0;
    }
    this.slab.set(data, this.slabUsed);
    return this.slab.subarray(this.slabUsed, (this.slabUsed += data.length));
  }

  private remove(index: number): void {
    this.bytes -= this.at(index)?.bytes ?? 0;
    this.entries.delete(index);
  }
}

/**
 * The only way between the machine and the world. While recording, it keeps what came in. After a
 * rewind it gives the same answers and keys again without asking the host, and holds back output that
 * has gone out before. So a replay is exact and leaves the host alone.
 */
export class Door {
  private position: DoorPosition = { answers: 0, keys: 0, outputs: 0 };
  private readonly answers = new Log<unknown>();
  private readonly keys = new Log<Uint8Array>();
  private outputsSent = 0;
  private capBytes = 0;

  constructor(private readonly now: () => number) {}

  get logBytes(): number {
    return this.answers.bytes + this.keys.bytes;
  }

  /** The cycle at which the next keys arrive, or Infinity. */
  get nextKeysDue(): number {
    if (this.position.keys === this.keys.end) return Infinity;
    return this.keys.at(this.position.keys)?.cycle ?? Infinity;
  }

  record(capBytes: number): void {
    this.capBytes = capBytes;
    this.trim();
  }

  /** Asks the host, or repeats what it said. Nobody may change the answer afterwards. */
  ask<Answer>(question: () => Answer): Answer {
    const index = this.position.answers;
    if (this.capBytes === 0 && this.answers.first === this.answers.end) {
      this.position.answers = this.answers.first = this.answers.end = index + 1;
      return question();
    }
    if (index === this.answers.end) this.answers.append(this.now(), question());
    const answer = this.answers.at(index)?.value as Answer;
    this.position.answers++;
    this.trim();
    return answer;
  }

  /** Counts one piece of output, and says whether it is new to the host. */
  passOutput(): boolean {
    if (++this.position.outputs <= this.outputsSent) return false;
    this.outputsSent++;
    return true;
  }

  queueKeys(cycle: number, keys: Uint8Array): void {
    this.keys.append(cycle, keys);
  }

  takeKeys(): Uint8Array | undefined {
    if (this.nextKeysDue > this.now()) return undefined;
    const keys = this.keys.at(this.position.keys++)?.value;
    this.trim();
    return keys;
  }

  mark(): DoorPosition {
    return { ...this.position };
  }

  remembers(position: DoorPosition): boolean {
    return position.answers >= this.answers.first && position.keys >= this.keys.first;
  }

  rewind(position: DoorPosition): void {
    this.position = { ...position };
  }

  forgetBefore(position: DoorPosition): void {
    this.answers.forgetBefore(Math.min(position.answers, this.position.answers));
    this.keys.forgetBefore(Math.min(position.keys, this.position.keys));
  }

  forgetFuture(): void {
    this.answers.forgetFrom(this.position.answers);
    this.keys.forgetFrom(this.position.keys);
    this.outputsSent = this.position.outputs;
  }

  /** Drops the oldest used entries until the log fits its cap. */
  private trim(): void {
    if (this.logBytes <= this.capBytes) return;
    const { answers, keys, position } = this;
    const oldestUsed = (log: Log<unknown>, used: number): number =>
      log.first < used ? (log.at(log.first)?.cycle ?? Infinity) : Infinity;
    while (this.logBytes > this.capBytes) {
      const answer = oldestUsed(answers, position.answers);
      const key = oldestUsed(keys, position.keys);
      if (Math.min(answer, key) === Infinity) return;
      const log = answer <= key ? answers : keys;
      log.forgetBefore(log.first + 1);
    }
  }
}
