import { cyclesPerSecond, type Machine } from '../../emulator';
import type { Ending } from './types';

/** `sys161 -Z`: warns when no user instruction completes for so many virtual seconds, and gives up after twice that. */
export class ProgressWatchdog {
  private retired = 0;
  private since = 0;
  private warned = false;

  constructor(
    private readonly machine: Machine,
    private readonly seconds: number,
    private readonly warn: (text: string) => void,
  ) {}

  check(): Ending | undefined {
    const { cycles, cpus } = this.machine.statistics();
    const retired = cpus.reduce((sum, cpu) => sum + cpu.userRetired, 0);
    if (retired !== this.retired) [this.retired, this.since, this.warned] = [retired, cycles, false];
    const stalled = (cycles - this.since) / cyclesPerSecond;
    if (stalled >= 2 * this.seconds) {
      return { reason: 'timeout', message: `No progress in ${2 * this.seconds} seconds` };
    }
    if (stalled >= this.seconds && !this.warned) {
      this.warned = true;
      this.warn(`Caution: no progress in ${this.seconds} seconds`);
    }
    return undefined;
  }
}
