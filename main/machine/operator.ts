import { cyclesPerSecond, type Machine } from '../../emulator';
import { Activity, sliceCycles } from './activity';
import type { Lull } from './extension-api';
import type { LookAhead } from './look-ahead';
import type { Ending, RunOptions } from './types';
import { Typist } from './typist';

/** Quiet slices before it is worth looking ahead. */
const slicesBeforeLook = { resting: 1, kernel: 12, user: 4 } as const;

export interface OperatorListener {
  /** Whether anyone else wants to hear of lulls. */
  readonly curious: boolean;
  /** False if the machine has been paused or has ended since. */
  running(): boolean;
  onIdle(lull: Lull): void;
  onLine(line: string, index: number): void;
  finish(ending: Ending): void;
}

/** Sits at the console: types each line of the script when the guest is ready, and sees when it is done. */
export class Operator {
  readonly typist: Typist;
  readonly activity: Activity;
  linesTyped = 0;
  interactive: boolean;
  private nothingAsked: boolean;
  private state: 'working' | 'reading' | 'stuck' = 'working';
  private nextLook = 0;
  /** Lulls no longer than this have come to nothing since the last command, so they get no look. */
  private usualLull = 0;

  constructor(
    private readonly machine: Machine,
    private readonly run: RunOptions,
    private readonly lookAhead: LookAhead,
    private readonly listener: OperatorListener,
  ) {
    this.interactive = run.interactive ?? false;
    this.nothingAsked = !run.bootArguments;
    this.activity = new Activity(machine);
    this.typist = new Typist(machine, () => {
      this.nothingAsked = false;
      this.state = 'working';
      this.nextLook = 0;
      this.usualLull = 0;
    });
  }

  /** True while there is something to type, so that idle time is better skipped. */
  get hurried(): boolean {
    const waiting = this.nextLine !== undefined || this.typist.holdsKeys;
    return this.typist.busy || (waiting && this.state === 'working');
  }

  private get nextLine(): string | undefined {
    return this.run.lines?.[this.linesTyped];
  }

  endInput(): void {
    this.interactive = false;
    this.state = 'working';
  }

  /** True when `settle` should be called. */
  endSlice(): boolean {
    const { activity } = this;
    activity.sample();
    if (this.state === 'stuck' && activity.quietCycles === 0) this.state = 'working';
    if (this.state !== 'working' || this.typist.busy || this.machine.cycle < this.nextLook) return false;
    const wanted = !this.interactive || this.hurried || this.listener.curious;
    return wanted && activity.quietCycles >= slicesBeforeLook[activity.mode] * sliceCycles + this.usualLull;
  }

  async settle(): Promise<void> {
    const { cycle } = this.machine;
    const prospect = await this.lookAhead.foresee(this.activity, this.nothingAsked);
    if (!this.listener.running() || this.machine.cycle !== cycle || this.typist.busy) return;
    if ('stirsAt' in prospect) {
      this.nextLook = prospect.stirsAt;
      this.usualLull = Math.min(this.activity.quietCycles + prospect.stirsAt - cycle, cyclesPerSecond / 2);
      return;
    }
    this.state = prospect.readerWaiting ? 'reading' : 'stuck';
    this.listener.onIdle(prospect);
    const line = this.nextLine;
    if (line !== undefined && prospect.readerWaiting) {
      this.listener.onLine(line, this.linesTyped++);
      this.typist.typeLine(line);
    } else if (this.interactive) {
      this.typist.release();
    } else {
      // It may yet go on, with keys that were held or under a debugger.
      this.state = 'working';
      if (!prospect.readerWaiting) this.listener.finish(this.stuck());
      else if (this.typist.holdsKeys) this.typist.release();
      else this.listener.finish({ reason: 'idle' });
    }
  }

  private stuck(): Ending {
    const manner = {
      resting: 'Every thread is asleep',
      kernel: 'The kernel is going round a loop in which nothing changes',
      user: 'A user program is going round a loop in which nothing changes',
    }[this.activity.mode];
    return { reason: 'stuck', message: `${manner}, and nothing is reading the console.` };
  }
}
