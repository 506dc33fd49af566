// Tells a guest that is getting somewhere from one that is not, knowing nothing about its kernel.
import type { Machine, MachineStatistics } from '../../emulator';
import { LoopDetector } from './loop-detector';

/** 8 ms. It is prime, so that samples do not fall in step with a timer or a loop. */
export const sliceCycles = 200_003;

/** A CPU that only takes its timer interrupts uses far less of a slice than this. */
const busyShare = 0.25;
/** More reads of a register than this in one slice come from a loop, and not from interrupt handlers. */
const pollsPerSlice = 100;

export const endOfSlice = (cycle: number): number => cycle - (cycle % sliceCycles) + sliceCycles;

export function traffic(counts: MachineStatistics): number {
  const { consoleWrites, diskReads, diskWrites, emufsReads, emufsWrites, emufsOthers } = counts;
  return consoleWrites + diskReads + diskWrites + emufsReads + emufsWrites + emufsOthers;
}

export const userCycles = ({ cpus }: MachineStatistics): number =>
  cpus.reduce((sum, cpu) => sum + cpu.userCycles, 0);

export class Activity {
  /** How the CPUs spent the last slice. */
  mode: 'resting' | 'kernel' | 'user' = 'kernel';
  private last: MachineStatistics;
  private quietSince: number;
  private loops = new LoopDetector();

  constructor(private readonly machine: Machine) {
    this.last = machine.statistics();
    this.quietSince = this.last.cycles;
  }

  /** For how long the guest has done nothing but sleep, tick, poll the keyboard or go round in circles. */
  get quietCycles(): number {
    return this.last.cycles - this.quietSince;
  }

  /** Carries on from here, on a twin in the same state. */
  copyFor(twin: Machine): Activity {
    const copy = new Activity(twin);
    copy.mode = this.mode;
    copy.quietSince = this.quietSince;
    copy.loops = this.loops.copy();
    return copy;
  }

  /** Call at the end of each slice. */
  sample(): void {
    const before = this.last;
    this.last = this.machine.statistics();
    if (this.progressed(before, this.last)) this.quietSince = this.last.cycles;
  }

  private progressed(before: MachineStatistics, now: MachineStatistics): boolean {
    const elapsed = now.cycles - before.cycles;
    // A debugger has taken it back in time.
    if (elapsed <= 0) return true;
    const busyCpus = now.cpus.flatMap(({ kernelCycles, userCycles }, cpu) => {
      const used = kernelCycles + userCycles - before.cpus[cpu].kernelCycles - before.cpus[cpu].userCycles;
      return used > busyShare * elapsed ? [cpu] : [];
    });
    const ranUserCode = userCycles(now) !== userCycles(before);
    this.mode = busyCpus.length === 0 ? 'resting' : ranUserCode ? 'user' : 'kernel';
    if (traffic(now) !== traffic(before) || this.machine.devicesBusy) return true;
    if (this.mode === 'resting') return ranUserCode;
    if (now.timeOfDayReads - before.timeOfDayReads > pollsPerSlice) return true;
    if (now.keyboardPolls - before.keyboardPolls > pollsPerSlice && !ranUserCode) return false;
    return this.loops.seesProgress(this.machine.processors, busyCpus);
  }
}
