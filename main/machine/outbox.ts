import type { Delivery } from './messages';

/** The machine waits once this many batches are with its listeners. */
const maxBatchesOut = 2;
/** Notices, events and lines of trace. The serial line's speed bounds the console's bytes. */
const fullBatch = 5000;

/** Gathers all that a run has to say, in order, and sends it in batches. */
export class Outbox {
  /** Called when it is time to stop the machine and flush. */
  onFull: (() => void) | undefined;
  private added = 0;
  private readonly deliveries: Delivery[] = [];
  private printed: number[] = [];
  private batchesOut = 0;

  constructor(private readonly send: (deliveries: Delivery[]) => void) {}

  get backedUp(): boolean {
    return this.batchesOut >= maxBatchesOut;
  }

  get full(): boolean {
    return this.added >= fullBatch;
  }

  print(byte: number): void {
    this.printed.push(byte);
  }

  add(delivery: Delivery): void {
    this.closeOutput();
    const last = this.deliveries.at(-1);
    if (delivery.kind === 'trace' && last?.kind === 'trace') last.text += delivery.text;
    else this.deliveries.push(delivery);
    this.added++;
    if (this.full) this.onFull?.();
  }

  flush(): void {
    this.closeOutput();
    if (this.deliveries.length === 0) return;
    this.added = 0;
    this.batchesOut++;
    this.send(this.deliveries.splice(0));
  }

  noteTaken(): void {
    this.batchesOut--;
  }

  private closeOutput(): void {
    if (this.printed.length === 0) return;
    this.deliveries.push({ kind: 'output', bytes: Uint8Array.from(this.printed) });
    this.printed = [];
  }
}
