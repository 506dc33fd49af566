import { cyclesPerSecond, type Machine } from '../../emulator';

/** How often to look at the guest while a key is on its way. */
export const keyStepCycles = 5000;

/** A busy guest that echoes nothing gets a key this often. */
const unansweredCycles = cyclesPerSecond / 4;
/** On a busy guest, the characters of one echo may be a time slice apart. */
const echoGapCycles = cyclesPerSecond / 40;
const bootCycles = 2 * cyclesPerSecond;
const carriageReturn = 13;
const newline = 10;

/**
 * Feeds keys to the guest one at a time, each once it has dealt with the last, because OS/161 1.x has room
 * for only one. What follows an Enter in the same paste is held until the guest reads again.
 */
export class Typist {
  private readonly chunks: Uint8Array[] = [];
  private readonly waiting: (() => void)[] = [];
  private held = true;
  private inFlight: { cycle: number; reads: number; writes: number; echoedAt: number } | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly onEnter: () => void,
  ) {}

  get busy(): boolean {
    return this.inFlight !== undefined || (this.chunks.length > 0 && !this.held);
  }

  get holdsKeys(): boolean {
    return this.held && this.chunks.length > 0;
  }

  add(keys: Uint8Array): void {
    if (keys.length === 0) return;
    this.chunks.push(keys);
    // A guest may never go quiet, and someone at the keyboard must still get through to it.
    if (keys.length === 1 && this.machine.cycle > bootCycles) this.release();
  }

  /** Calls back once only the latest keys are left, so that more can join them before they run out. */
  whenCaughtUp(callback: () => void): void {
    if (this.chunks.length > 1) this.waiting.push(callback);
    else callback();
  }

  /** Goes before any keys that are held. */
  typeLine(line: string): void {
    this.chunks.unshift(new TextEncoder().encode(`${line}\r`));
    this.release();
  }

  release(): void {
    this.held = false;
  }

  step(): void {
    if (!this.busy || !this.lastKeyTaken()) return;
    this.inFlight = undefined;
    const chunk = this.held ? undefined : this.chunks.shift();
    if (!chunk) return;
    if (chunk.length > 1) this.chunks.unshift(chunk.subarray(1));
    if (this.chunks.length <= 1) for (const callback of this.waiting.splice(0)) callback();
    const { cycles, consoleReads, consoleWrites } = this.machine.statistics();
    this.inFlight = { cycle: cycles, reads: consoleReads, writes: consoleWrites, echoedAt: Infinity };
    this.machine.type(chunk.subarray(0, 1));
    if (chunk[0] !== carriageReturn && chunk[0] !== newline) return;
    this.held = this.chunks.length > 0;
    this.onEnter();
  }

  private lastKeyTaken(): boolean {
    const { inFlight, machine } = this;
    if (!inFlight || Math.abs(machine.cycle - inFlight.cycle) >= unansweredCycles) return true;
    const { consoleReads, consoleWrites } = machine.statistics();
    if (consoleReads === inFlight.reads) return false;
    if (consoleWrites !== inFlight.writes)
      [inFlight.writes, inFlight.echoedAt] = [consoleWrites, machine.cycle];
    const echoOver = machine.cycle - inFlight.echoedAt >= echoGapCycles;
    return echoOver || (machine.processors.allIdle && !machine.devicesBusy);
  }
}
