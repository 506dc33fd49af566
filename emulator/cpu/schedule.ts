import { Random } from '../random';
import type { Cpu } from './cpu';
import { Counter } from './layout';

/** Turns last from 1 step to 2 to this power, and each order of magnitude is as likely as the next. */
const longestTurnBits = 10;

export interface ScheduleState {
  cycle: number;
  steps: number;
  runCycles: number;
  /** Steps taken since the clock last ticked. */
  phase: number;
  /** The CPU whose turn it is, and the steps that remain of it. */
  current: number;
  turnLeft: number;
  /** The CPUs that run, as a mask and as a count, and `runCycles` when that last changed. */
  runningMask: number;
  runningCount: number;
  changedAt: number;
  lastCpu: number;
}

/**
 * Running CPUs take turns of seeded random lengths. While n of them run, the clock ticks once in n steps.
 * So time never goes backwards, and neither turns nor ticks depend on where a run is cut.
 */
export class Schedule {
  state: ScheduleState = {
    cycle: 0,
    steps: 0,
    runCycles: 0,
    phase: 0,
    current: 0,
    turnLeft: 1,
    runningMask: 0,
    runningCount: 0,
    changedAt: 0,
    lastCpu: 0,
  };
  readonly random: Random;

  constructor(
    private readonly cpus: readonly Cpu[],
    seed: number,
  ) {
    // Inverted, so as not to repeat the numbers that the devices draw from the same seed.
    this.random = new Random(~seed >>> 0);
  }

  /** How often the clock ticks in the next steps. */
  ticksIn(steps: number): number {
    const { phase, runningCount } = this.state;
    return runningCount > 1 ? Math.floor((phase + steps) / runningCount) : steps;
  }

  /** How far the current CPU may go. */
  stepsAllowed(deadline: number): number {
    const { cycle, phase, runningCount, turnLeft } = this.state;
    const untilDeadline = (Math.ceil(deadline) - cycle) * runningCount - phase;
    return runningCount > 1 ? Math.min(untilDeadline, turnLeft) : untilDeadline;
  }

  advance(steps: number): void {
    const { state } = this;
    const ticks = this.ticksIn(steps);
    state.steps += steps;
    state.cycle += ticks;
    state.runCycles += ticks;
    state.lastCpu = state.current;
    if (state.runningCount === 1) return;
    state.phase += steps - ticks * state.runningCount;
    state.turnLeft -= steps;
    if (state.turnLeft === 0) this.nextTurn();
  }

  /** Takes note of which CPUs run. */
  update(): void {
    const { state } = this;
    let mask = 0;
    let count = 0;
    for (const cpu of this.cpus) {
      cpu.counters[Counter.idleCycles] = this.idleCyclesOf(cpu);
      if (!cpu.running) continue;
      mask |= 1 << cpu.number;
      count++;
    }
    state.runningMask = mask;
    state.runningCount = count;
    state.changedAt = state.runCycles;
    state.phase = Math.max(0, Math.min(state.phase, count - 1));
    if (count > 0 && !this.runs(state.current)) this.nextTurn();
  }

  idleCyclesOf(cpu: Cpu): number {
    const recent = this.runs(cpu.number) ? 0 : this.state.runCycles - this.state.changedAt;
    return cpu.counters[Counter.idleCycles] + recent;
  }

  private runs(cpu: number): boolean {
    return ((this.state.runningMask >>> cpu) & 1) === 1;
  }

  private nextTurn(): void {
    const { state } = this;
    do state.current = (state.current + 1) % this.cpus.length;
    while (!this.runs(state.current));
    const draw = this.random.next();
    const magnitude = 1 << ((draw & 0xffff) % longestTurnBits);
    state.turnLeft = magnitude + ((draw >>> 16) & (magnitude - 1));
  }
}
