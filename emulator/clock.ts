import type { Random } from './random';

export const cyclesPerSecond = 25_000_000;
export const nanosPerCycle = 1e9 / cyclesPerSecond;

/** As on System/161, a device takes up to 1% longer than its nominal time. */
const jitter = 0.01;

export interface Alarm {
  readonly isSet: boolean;
  /** Rings after a device delay, which the seed stretches a little. Replaces an earlier setting. */
  ringIn(nanos: number): void;
  ringAt(cycle: number): void;
  cancel(): void;
}

/** What counts the cycles: the processors. */
export interface CycleSource {
  readonly cycle: number;
  /** Ends the run in progress no later than this. */
  shortenDeadline(cycle: number): void;
}

export interface ClockState {
  dueCycles: number[];
  epochSeconds: number;
  epochNanos: number;
}

/** Virtual time. Alarms are made at power-on, so all that changes later is numbers, ready for a snapshot. */
export class Clock {
  state: ClockState;
  private readonly actions: (() => void)[] = [];

  constructor(
    private readonly source: CycleSource,
    private readonly random: Random,
    startSeconds: number,
  ) {
    this.state = { dueCycles: [], epochSeconds: startSeconds, epochNanos: 0 };
  }

  get cycle(): number {
    return this.source.cycle;
  }

  /** Infinity when no alarm is set. */
  get nextDue(): number {
    let earliest = Infinity;
    for (const due of this.state.dueCycles) if (due < earliest) earliest = due;
    return earliest;
  }

  get timeOfDay(): { seconds: number; nanos: number } {
    const nanos = this.state.epochNanos + (this.cycle % cyclesPerSecond) * nanosPerCycle;
    const seconds = this.state.epochSeconds + Math.floor(this.cycle / cyclesPerSecond);
    return { seconds: (seconds + Math.floor(nanos / 1e9)) >>> 0, nanos: nanos % 1e9 };
  }

  set timeOfDay({ seconds, nanos }: { seconds: number; nanos: number }) {
    const ahead = nanos - (this.cycle % cyclesPerSecond) * nanosPerCycle;
    const carry = Math.floor(ahead / 1e9);
    this.state.epochNanos = ahead - carry * 1e9;
    this.state.epochSeconds = seconds + carry - Math.floor(this.cycle / cyclesPerSecond);
  }

  alarm(action: () => void): Alarm {
    const index = this.actions.push(action) - 1;
    this.state.dueCycles[index] = Infinity;
    const isSet = (): boolean => this.state.dueCycles[index] !== Infinity;
    const ringAt = (cycle: number): void => {
      this.state.dueCycles[index] = cycle;
      this.source.shortenDeadline(cycle);
    };
    return {
      get isSet() {
        return isSet();
      },
      ringAt,
      ringIn: (nanos) => {
        const stretched = nanos * (1 + jitter * this.random.fraction());
        ringAt(this.cycle + Math.max(1, Math.ceil(stretched / nanosPerCycle)));
      },
      cancel: () => void (this.state.dueCycles[index] = Infinity),
    };
  }

  /** Rings the alarms that are due, in the order in which they were made. */
  ringDue(): void {
    const { dueCycles } = this.state;
    const now = this.cycle;
    for (let index = 0; index < dueCycles.length; index++) {
      if (dueCycles[index] > now) continue;
      dueCycles[index] = Infinity;
      this.actions[index]();
    }
  }
}
