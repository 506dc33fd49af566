// Tells a guest that is getting somewhere from one that is not, knowing nothing about its kernel.
import type { CpuStatistics, Machine, MachineStatistics } from '../../emulator';
import { LoopDetector } from './loop-detector';

/** 8 ms. It is prime, so that samples do not fall in step with a timer or a loop. */
export const sliceCycles = 200_003;

/** A kernel with work to do never waits. One that only takes timer interrupts does, even at 10,000 a second. */
const busyShare = { oneCpu: 0.9, someCpu: 0.99 } as const;
/** More reads of a register than this in one slice come from a loop, and not from interrupt handlers. */
const pollsPerSlice = 100;

export const endOfSlice = (cycle: number): number => cycle - (cycle % sliceCycles) + sliceCycles;

export function traffic(counts: MachineStatistics): number {
  const { consoleWrites, diskReads, diskWrites, emufsReads, emufsWrites, emufsOthers } = counts;
  return consoleWrites + diskReads + diskWrites + emufsReads + emufsWrites + emufsOthers;
}

export const userCycles = ({ cpus }: MachineStatistics): number =>
  cpus.reduce((sum, cpu) => sum + cpu.userCycles, 0);

const cyclesOf = (cpu: CpuStatistics): number => cpu.kernelCycles + cpu.userCycles;

export class Activity {
  /** How the CPUs spent the last slice. */
  mode: 'resting' | 'kernel' | 'user' = 'kernel';
  /** The last slice read or wrote a disk or a file, so the next such operation may be a moment away. */
  usedStorage = false;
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

  get runCycles(): number {
    return this.last.runCycles;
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
    this.usedStorage =
      traffic(this.last) - this.last.consoleWrites !== traffic(before) - before.consoleWrites;
    if (this.progressed(before, this.last)) this.quietSince = this.last.cycles;
  }

  private progressed(before: MachineStatistics, now: MachineStatistics): boolean {
    const elapsed = now.cycles - before.cycles;
    // A debugger has taken it back in time.
    if (elapsed <= 0) return true;
    const used = now.cpus.map((cpu, number) => cyclesOf(cpu) - cyclesOf(before.cpus[number]));
    const most = Math.max(...used);
    const busy =
      most > busyShare.oneCpu * elapsed || now.runCycles - before.runCycles > busyShare.someCpu * elapsed;
    const ranUserCode = userCycles(now) !== userCycles(before);
    this.mode = !busy ? 'resting' : ranUserCode ? 'user' : 'kernel';
    if (traffic(now) !== traffic(before) || this.machine.devicesBusy) return true;
    if (this.mode === 'resting') return ranUserCode;
    if (now.timeOfDayReads - before.timeOfDayReads > pollsPerSlice) return true;
    if (now.keyboardPolls - before.keyboardPolls > pollsPerSlice && !ranUserCode) return false;
    const busyCpus = used.flatMap((cycles, number) => (cycles > most / 4 ? [number] : []));
    return this.loops.seesProgress(this.machine.processors, busyCpus);
  }
}
