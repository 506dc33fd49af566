// A wire is something to look out for. Running forward stops at the first that trips, and a search of the
// past lists where they tripped, so one description of a step or a breakpoint serves both directions.
import {
  Cause,
  Exception,
  type CpuView,
  type ExceptionEvent,
  type Processors,
  type Remove,
  type Watchpoint,
  type WatchpointHit,
} from '../../../emulator/cpu';
import { Register } from '../../../emulator/cpu/architecture';

export interface Sighting<What> {
  /** Just before the instruction in question. */
  moment: number;
  cpu: number;
  what: What;
}

/** Arms itself. `trip` answers whether the machine should stop. */
export type Wire<What> = (trip: (sighting: Sighting<What>) => boolean) => Remove;

/** Gives undefined or false to let it pass. */
type Test<Event, What> = (event: Event) => What | undefined | false;
type Listener = (cpu: CpuView, isRetry: boolean) => boolean;

export function arm<What>(wires: readonly Wire<What>[], trip: Parameters<Wire<What>>[0]): Remove {
  const removers = wires.map((wire) => wire(trip));
  return () => removers.forEach((remove) => remove());
}

export class Wires {
  private readonly posts = new Map<number, { listeners: Set<Listener>; remove: Remove }>();
  /** Instructions that a trap cut short, and which will run again: their addresses, with the stack pointer. */
  private readonly retries = new Set<string>();
  private departure: { cpu: number; steps: number } | undefined;
  private stopObserving: Remove | undefined;

  constructor(private readonly processors: Processors) {}

  /** Trips once each time that control reaches an address, however often a TLB miss makes it try again. */
  at<What>(address: number, test: Test<CpuView, What>): Wire<What> {
    return this.arrival(address, test, false);
  }

  atEachTry<What>(address: number, test: Test<CpuView, What>): Wire<What> {
    return this.arrival(address, test, true);
  }

  access<What>(watchpoint: Watchpoint, test: Test<WatchpointHit, What>): Wire<What> {
    const { processors } = this;
    return (trip) =>
      processors.hooks.addWatchpoint(watchpoint, (hit) => {
        const what = test(hit);
        return !!what && trip({ moment: processors.steps - 1, cpu: hit.cpu, what });
      });
  }

  exception<What>(test: Test<ExceptionEvent, What>): Wire<What> {
    const { processors } = this;
    return (trip) =>
      processors.hooks.observe({
        onException(event) {
          const what = test(event);
          return !!what && trip({ moment: processors.steps - 1, cpu: event.cpu, what });
        },
      });
  }

  /** The instruction that this CPU stands before has been reached already, and trips nothing. */
  depart(cpu: number | undefined): void {
    this.departure = cpu === undefined ? undefined : { cpu, steps: this.processors.cpus[cpu].steps };
  }

  forgetRetries(): void {
    this.retries.clear();
  }

  private arrival<What>(address: number, test: Test<CpuView, What>, eachTry: boolean): Wire<What> {
    return (trip) =>
      this.listen(address, (cpu, isRetry) => {
        const what = (eachTry || !isRetry) && test(cpu);
        return !!what && trip({ moment: this.processors.steps, cpu: cpu.number, what });
      });
  }

  private listen(address: number, listener: Listener): Remove {
    const { hooks, cpus } = this.processors;
    const post = this.posts.get(address) ?? {
      listeners: new Set<Listener>(),
      remove: hooks.addBreakpoint(address, (cpu): boolean => this.arrive(cpus[cpu], post.listeners)),
    };
    this.posts.set(address, post);
    post.listeners.add(listener);
    this.stopObserving ??= hooks.observe({ onException: (event) => this.noteTrap(event) });
    return () => {
      if (!post.listeners.delete(listener) || post.listeners.size > 0) return;
      post.remove();
      this.posts.delete(address);
      if (this.posts.size > 0) return;
      this.stopObserving?.();
      this.stopObserving = undefined;
    };
  }

  private arrive(cpu: CpuView, listeners: Set<Listener>): boolean {
    if (this.hasTaken(cpu, 0)) return false;
    // A handler jumps back through k0 or k1. A fatal trap leaves its note behind, which this keeps harmless.
    const isBackFromTrap = cpu.register(Register.k0) === cpu.pc || cpu.register(Register.k1) === cpu.pc;
    const isRetry = isBackFromTrap && this.retries.delete(retryKey(cpu, cpu.pc));
    let stops = false;
    for (const listener of listeners) stops = listener(cpu, isRetry) || stops;
    return stops;
  }

  private noteTrap({ cpu: number, code, cause, epc, pc, vaddr }: ExceptionEvent): void {
    if (!this.posts.has(epc) || code === Exception.syscall) return;
    const cpu = this.processors.cpus[number];
    const hadBegun = (cause & Cause.delaySlot) !== 0 || (code !== Exception.interrupt && vaddr !== pc);
    if (hadBegun || this.hasTaken(cpu, 1)) this.retries.add(retryKey(cpu, epc));
  }

  private hasTaken(cpu: CpuView, stepsSinceDeparture: number): boolean {
    return this.departure?.cpu === cpu.number && cpu.steps === this.departure.steps + stepsSinceDeparture;
  }
}

const retryKey = (cpu: CpuView, address: number): string => `${address} ${cpu.register(Register.sp)}`;
