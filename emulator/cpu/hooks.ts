import { breakWord, isUnmapped } from './architecture';
import type { Cpu } from './cpu';
import { breakpointFilterSize, Shared, Slot, type Layout } from './layout';
import type { ExceptionEvent, Observer, Stop, Watchpoint, WatchpointHit } from './types';
import { Watchpoints } from './watchpoints';

/** Takes a hook away. Calling it again does nothing. */
export type Remove = () => void;

/** Each client adds and removes its own hooks. None of them changes the run, and snapshots do not hold them. */
export interface DebugHooks {
  stopAtKernelBreak: boolean;
  /** On unless turned off. */
  stopAtExceptionLoop: boolean;
  /** At a virtual address, in any address space. `shouldStop` is asked before the instruction runs. */
  addBreakpoint(address: number, shouldStop?: (cpu: number) => boolean | void): Remove;
  /** `shouldStop` is asked after the access. */
  addWatchpoint(watchpoint: Watchpoint, shouldStop?: (hit: WatchpointHit) => boolean | void): Remove;
  observe(observer: Observer): Remove;
  /** Stops once, when the machine's `steps` or, given a CPU, that CPU's have reached a number. */
  stopAtSteps(steps: number, cpu?: number): Remove;
  /** Stops once, after this CPU's next step. The others may run first. */
  stopAfterStep(cpu: number): Remove;
}

export interface HookHost {
  /** Of one CPU or of all. */
  stepsOf(cpu: number | undefined): number;
  endSlice(): void;
  breakpointAdded(address: number): void;
  watchpointAdded(): void;
}

interface Breakpoint {
  shouldStop(cpu: number): boolean | void;
}

const always = (): boolean => true;
const filterSlot = (address: number): number => (address >>> 2) & (breakpointFilterSize - 1);
const opcodeAndFunction = 0xfc00003f | 0;

// Lists are replaced rather than changed, since a callback may add or remove hooks while one is being walked.
export class Hooks implements DebugHooks {
  stopAtKernelBreak = false;
  stopAtExceptionLoop = true;
  readonly watchpoints = new Watchpoints();
  private readonly breakpoints = new Map<number, readonly Breakpoint[]>();
  /** Spares most steps the map. */
  private readonly breakpointFilter: Uint32Array;
  private observers: readonly Observer[] = [];
  private stepLimits: readonly { steps: number; cpu: number | undefined }[] = [];
  private stops: Stop[] = [];
  /** The instruction before which it last stopped, so that going on does not stop there again. */
  private passed = { steps: -1, pc: 0 };

  constructor(
    { memory }: Layout,
    private readonly host: HookHost,
  ) {
    this.breakpointFilter = new Uint32Array(memory.buffer, Shared.breakpointFilter, breakpointFilterSize);
  }

  get hasStop(): boolean {
    return this.stops.length > 0 || (this.stepLimits.length > 0 && this.dueStepLimit() >= 0);
  }

  addBreakpoint(address: number, shouldStop: Breakpoint['shouldStop'] = always): Remove {
    const key = address | 0;
    const breakpoint = { shouldStop };
    this.breakpoints.set(key, [...(this.breakpoints.get(key) ?? []), breakpoint]);
    this.breakpointFilter[filterSlot(key)]++;
    this.host.breakpointAdded(key);
    return () => {
      const all = this.breakpoints.get(key);
      if (!all?.includes(breakpoint)) return;
      this.breakpointFilter[filterSlot(key)]--;
      if (all.length === 1) this.breakpoints.delete(key);
      else this.breakpoints.set(key, all.toSpliced(all.indexOf(breakpoint), 1));
    };
  }

  addWatchpoint(watchpoint: Watchpoint, shouldStop: (hit: WatchpointHit) => boolean | void = always): Remove {
    const { watchpoints } = this;
    const watch = { watchpoint, shouldStop };
    watchpoints.watches = [...watchpoints.watches, watch];
    this.host.watchpointAdded();
    return () => void (watchpoints.watches = watchpoints.watches.filter((other) => other !== watch));
  }

  observe(observer: Observer): Remove {
    this.observers = [...this.observers, observer];
    return () => void (this.observers = this.observers.filter((other) => other !== observer));
  }

  stopAtSteps(steps: number, cpu?: number): Remove {
    const limit = { steps, cpu };
    this.stepLimits = [...this.stepLimits, limit];
    this.host.endSlice();
    return () => void (this.stepLimits = this.stepLimits.filter((other) => other !== limit));
  }

  stopAfterStep(cpu: number): Remove {
    return this.stopAtSteps(this.host.stepsOf(cpu) + 1, cpu);
  }

  /** Ends the run after the step in progress. If one step has several stops, each run returns the next. */
  stop(stop: Stop): void {
    this.stops.push(stop);
    this.host.endSlice();
  }

  takeStop(lastCpu: number): Stop | undefined {
    if (!this.hasStop) return undefined;
    if (this.stops.length > 0) return this.stops.shift();
    this.stepLimits = this.stepLimits.toSpliced(this.dueStepLimit(), 1);
    return { reason: 'step', cpu: lastCpu };
  }

  /** After a restore, what was about to be reported belongs to another moment. */
  forgetStops(): void {
    this.stops = [];
    this.passed = { steps: -1, pc: 0 };
  }

  stepsAllowed(cpu: number): number {
    let allowed = Infinity;
    for (const limit of this.stepLimits) {
      if ((limit.cpu ?? cpu) === cpu) allowed = Math.min(allowed, limit.steps - this.host.stepsOf(limit.cpu));
    }
    return allowed;
  }

  hasBreakpoint(address: number): boolean {
    return this.breakpointFilter[filterSlot(address)] !== 0 && this.breakpoints.has(address);
  }

  /** True if the instruction must not run yet. */
  stopsBefore(cpu: Cpu, pc: number, word: number): boolean {
    const isKernelBreak =
      this.stopAtKernelBreak && (word & opcodeAndFunction) === breakWord && isUnmapped(pc);
    return (isKernelBreak || this.hasBreakpoint(pc)) && this.askBreakpoints(cpu.number, pc, isKernelBreak);
  }

  /** Reports what the last step of a slice did. */
  afterSlice(cpu: Cpu, wasUserMode: boolean): void {
    if (this.watchpoints.hits.length > 0) {
      for (const { watch, hit } of this.watchpoints.hits.splice(0)) {
        if (watch.shouldStop(hit)) this.stop({ reason: 'watchpoint', ...hit });
      }
    }
    const event = cpu.raised;
    cpu.raised = undefined;
    if (event) this.reportException(cpu, event);
    else if (!wasUserMode && cpu.userMode) this.reportUserReturn(cpu.number, cpu.state[Slot.pc] >>> 0);
  }

  private dueStepLimit(): number {
    return this.stepLimits.findIndex(({ steps, cpu }) => this.host.stepsOf(cpu) >= steps);
  }

  private askBreakpoints(cpu: number, pc: number, isKernelBreak: boolean): boolean {
    const steps = this.host.stepsOf(undefined);
    if (this.passed.steps === steps && this.passed.pc === pc) return false;
    let wanted = false;
    for (const { shouldStop } of this.breakpoints.get(pc) ?? []) if (shouldStop(cpu)) wanted = true;
    if (wanted) this.stop({ reason: 'breakpoint', cpu, pc: pc >>> 0 });
    if (isKernelBreak) this.stop({ reason: 'break-instruction', cpu, pc: pc >>> 0 });
    if (!this.hasStop) return false;
    this.passed = { steps, pc };
    return true;
  }

  private reportException(cpu: Cpu, event: ExceptionEvent): void {
    let wanted = false;
    for (const observer of this.observers) {
      if (observer.exceptions && !observer.exceptions.includes(event.code)) continue;
      if (observer.onException?.(event)) wanted = true;
    }
    if (wanted) this.stop({ reason: 'exception', cpu: cpu.number, exception: event });
    const first = cpu.loops.noteException(cpu, event);
    if (first && this.stopAtExceptionLoop) {
      this.stop({ reason: 'exception-loop', cpu: cpu.number, first, last: event });
    }
  }

  private reportUserReturn(cpu: number, pc: number): void {
    let wanted = false;
    for (const observer of this.observers) if (observer.onUserReturn?.(cpu, pc)) wanted = true;
    if (wanted) this.stop({ reason: 'user-return', cpu, pc });
  }
}
