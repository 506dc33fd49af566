import { Jit } from '../jit/jit';
import { Register } from './architecture';
import { Cpu, Power, type Surroundings } from './cpu';
import { CpuView } from './cpu-view';
import { dumpCpus } from './dump';
import { Hooks, type DebugHooks } from './hooks';
import { runSlice } from './interpreter';
import { Counter, Layout, stateWords } from './layout';
import type { LoopState } from './loop-detector';
import { Ram, type RamImage } from './ram';
import { Schedule, type ScheduleState } from './schedule';
import { Slice } from './slice';
import { Tracer } from './tracer';
import type { ProcessorOptions, Statistics, Stop, TraceSink, TranslationStatistics } from './types';

export interface ProcessorSnapshot {
  /** The memory that this snapshot adds to the one saved or restored before it. */
  readonly bytes: number;
  /** Snapshots share the pages that they have in common. */
  readonly ram: RamImage;
  readonly cpus: readonly { state: Int32Array; loops: LoopState }[];
  readonly schedule: ScheduleState;
  readonly random: number;
}

/** Bounds the time for which translated code runs unbroken, since V8 swaps in better code only between calls. */
const longestSlice = 1 << 18;
const pointerBytes = 8;

/** The CPUs and their RAM, and the clock that their steps drive. */
export class Processors {
  readonly ram: Pick<Ram, 'size' | 'words' | 'contains' | 'read' | 'readWord' | 'write'>;
  readonly cpus: readonly CpuView[];
  readonly hooks: DebugHooks;
  private readonly around: Surroundings;
  private readonly cores: readonly Cpu[];
  private readonly schedule: Schedule;
  private readonly jit: Jit | undefined;
  private deadline = 0;
  private powerChangedInSlice = false;

  constructor({ ramBytes, cpuCount, seed, engine, bus }: ProcessorOptions) {
    const layout = new Layout(cpuCount, ramBytes);
    const ram = new Ram(layout);
    const slice = new Slice(layout);
    const hooks = new Hooks(layout, {
      stepsOf: (cpu) => (cpu === undefined ? this.steps : this.cores[cpu].steps),
      endSlice: () => slice.end(),
      breakpointAdded: (address) => this.jit?.dropVirtualPage(address),
      watchpointAdded: () => this.emptyPageMaps(),
    });
    const powerChanged = (): void => this.notePowerChange();
    this.around = { layout, ram, bus, hooks, slice, active: undefined, tracer: undefined, powerChanged };
    this.ram = ram;
    this.hooks = hooks;
    this.cores = Array.from({ length: cpuCount }, (_, number) => new Cpu(number, this.around));
    this.cpus = this.cores.map((cpu) => new CpuView(cpu));
    this.schedule = new Schedule(this.cores, seed);
    if (engine !== 'interpreter') this.jit = new Jit(this.around, this.cores, engine === 'jit-forced');
  }

  get cycle(): number {
    return this.schedule.state.cycle + this.schedule.ticksIn(this.around.slice.taken);
  }

  /** Of all CPUs together. Each number names one moment of a run. */
  get steps(): number {
    return this.schedule.state.steps + this.around.slice.taken;
  }

  /** The CPU that is taking a step, or will take the next. */
  get currentCpu(): number {
    return this.schedule.state.current;
  }

  /** The CPU that had the last finished slice. */
  get lastCpu(): number {
    return this.schedule.state.lastCpu;
  }

  /** No CPU runs, and `run` has nothing to report. */
  get allIdle(): boolean {
    return this.schedule.state.runningCount === 0 && !this.around.hooks.hasStop;
  }

  /** Undefined under the interpreter. */
  get translation(): Readonly<TranslationStatistics> | undefined {
    return this.jit?.statistics;
  }

  run(deadline: number): Stop {
    const { state } = this.schedule;
    this.deadline = deadline;
    for (;;) {
      const stop = this.around.hooks.takeStop(state.lastCpu);
      if (stop) return stop;
      if (state.cycle >= this.deadline) return { reason: 'deadline' };
      if (state.runningCount === 0) return { reason: 'idle' };
      this.runSlice(this.cores[state.current]);
    }
  }

  shortenDeadline(cycle: number): void {
    if (cycle >= this.deadline) return;
    this.deadline = cycle;
    this.around.slice.end();
  }

  /** Moves the clock on while all are idle. */
  skipIdle(cycle: number): void {
    this.schedule.state.cycle = Math.max(this.schedule.state.cycle, Math.ceil(cycle));
  }

  /** Ends the run after the step in progress. */
  requestStop(): void {
    this.around.hooks.stop({ reason: 'requested' });
  }

  /** Blames the step in progress. */
  reportMisuse(message: string): void {
    (this.around.active ?? this.cores[this.lastCpu]).reportMisuse(message);
  }

  startCpu(number: number, { pc, sp, a0 }: { pc: number; sp: number; a0: number }): void {
    const cpu = this.cores[number];
    cpu.goTo(pc | 0);
    cpu.state[Register.sp] = sp;
    cpu.state[Register.a0] = a0;
    cpu.setPower(Power.running);
  }

  stopCpu(number: number): void {
    this.cores[number].setPower(Power.off);
  }

  setInterruptLines(cpu: number, lamebus: boolean, ipi: boolean): void {
    this.cores[cpu].setInterruptLines(lamebus, ipi);
  }

  /** Takes the letters of `trace161 -t`, and ignores those that belong to devices. */
  setTrace(flags: string, sink: TraceSink): void {
    this.around.tracer = Tracer.create(flags, sink);
    this.emptyPageMaps();
    this.around.slice.end();
  }

  statistics(): Statistics {
    const { state } = this.schedule;
    const total = (counter: number): number =>
      this.cores.reduce((sum, cpu) => sum + cpu.counters[counter], 0);
    return {
      runCycles: state.runCycles + this.cycle - state.cycle,
      idleCycles: state.cycle - state.runCycles,
      interrupts: total(Counter.interrupts),
      exceptions: total(Counter.exceptions),
      cpus: this.cores.map((cpu) => {
        const { counters } = cpu;
        const kernelCycles = cpu.userMode
          ? counters[Counter.kernelSteps]
          : cpu.steps - counters[Counter.userSteps];
        const userCycles = cpu.steps - kernelCycles;
        return {
          kernelCycles,
          userCycles,
          idleCycles: this.schedule.idleCyclesOf(cpu),
          userRetired: userCycles - counters[Counter.userExceptions],
          loadLinks: counters[Counter.loadLinks],
          storesSucceeded: counters[Counter.storesSucceeded],
          storesFailed: counters[Counter.storesFailed],
          syncs: counters[Counter.syncs],
        };
      }),
    };
  }

  /** The lines that System/161 prints about its CPUs in a state dump. */
  dumpState(): string[] {
    return dumpCpus(this.cores);
  }

  /** Between runs only. Its cost grows with the pages written since the last `save` or `restore`. */
  save(): ProcessorSnapshot {
    const { image, copiedBytes } = this.around.ram.save();
    this.emptyPageMaps();
    return {
      bytes: copiedBytes + image.length * pointerBytes + this.cores.length * stateWords * 4,
      ram: image,
      cpus: this.cores.map((cpu) => ({ state: cpu.state.slice(), loops: { ...cpu.loops.state } })),
      schedule: { ...this.schedule.state },
      random: this.schedule.random.state,
    };
  }

  /** Between runs only. */
  restore(snapshot: ProcessorSnapshot): void {
    this.emptyPageMaps();
    this.around.ram.restore(snapshot.ram);
    snapshot.cpus.forEach(({ state, loops }, number) => {
      const cpu = this.cores[number];
      cpu.state.set(state);
      cpu.mmu.tlb.reindex();
      cpu.loops.state = { ...loops };
    });
    Object.assign(this.schedule.state, snapshot.schedule);
    this.schedule.random.state = snapshot.random;
    this.around.hooks.forgetStops();
  }

  private runSlice(cpu: Cpu): void {
    const { around, schedule } = this;
    const { slice, hooks } = around;
    const wasUserMode = cpu.userMode;
    const allowed = Math.min(schedule.stepsAllowed(this.deadline), hooks.stepsAllowed(cpu.number));
    slice.begin(Math.min(allowed, cpu.cp0.stepsUntilTimer, longestSlice) | 0);
    around.active = cpu;
    runSlice(cpu, around.tracer?.showsSteps ? undefined : this.jit);
    around.active = undefined;
    const steps = slice.finish();
    if (steps > 0) {
      cpu.counters[wasUserMode ? Counter.userSteps : Counter.kernelSteps] += steps;
      schedule.advance(steps);
      cpu.cp0.tick();
    }
    if (this.powerChangedInSlice) this.notePowerChange();
    hooks.afterSlice(cpu, wasUserMode);
  }

  private notePowerChange(): void {
    this.powerChangedInSlice = this.around.active !== undefined;
    if (this.powerChangedInSlice) this.around.slice.end();
    else this.schedule.update();
  }

  private emptyPageMaps(): void {
    for (const cpu of this.cores) cpu.mmu.pageMap.forgetAll();
  }
}
