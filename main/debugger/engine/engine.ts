import type { CpuView, ExceptionEvent, Remove, WatchpointHit } from '../../../emulator/cpu';
import { Inspector } from '../../inspect';
import type { ExtensionContext } from '../../machine/extension-api';
import { Timeline } from './timeline';
import { arm, Wires, type Sighting, type Wire } from './wires';

/** Why the machine stopped, when it was not for the reason that it was set going. */
export type Halt =
  | { kind: 'breakpoint'; message?: string }
  | { kind: 'watchpoint'; id: number; hit: WatchpointHit }
  | { kind: 'crash' | 'paused' | 'first-moment' | 'last-moment' };

/** Ends whatever is in progress, with the machine standing where the halt happened. */
export class Halted extends Error {
  constructor(
    readonly halt: Halt,
    readonly cpu: number,
  ) {
    super(halt.kind);
  }
}

export type EngineContext = Pick<
  ExtensionContext,
  'machine' | 'kernel' | 'run' | 'pause' | 'resume' | 'breathe'
>;

const firstStretch = 1 << 12;

/**
 * Moves a machine through time, for the window's debugger and for gdb alike. It replays the past by itself,
 * and leaves new ground to the runner. One movement runs at a time.
 */
export class Engine {
  readonly timeline: Timeline;
  readonly wires: Wires;
  readonly inspector: Inspector;
  readonly cpus: readonly CpuView[];
  /** The CPU that the last movement ended on. */
  cpu = 0;
  hasEnded = false;
  private standingWires: readonly Wire<Halt>[] = [];
  private rearmStanding: (() => void) | undefined;
  private interruption: Halted | undefined;
  private checkRunner: (() => void) | undefined;

  constructor(private readonly context: EngineContext) {
    const { machine } = context;
    this.cpus = machine.processors.cpus;
    this.inspector = Inspector.of(context);
    this.wires = new Wires(machine.processors);
    this.timeline = new Timeline(machine, context.breathe, () => this.wires.forgetRetries());
  }

  /** The user's breakpoints and watchpoints, which cut any forward movement short. */
  get standing(): readonly Wire<Halt>[] {
    return this.standingWires;
  }

  set standing(wires: readonly Wire<Halt>[]) {
    this.standingWires = wires;
    this.rearmStanding?.();
  }

  get view(): CpuView {
    return this.cpus[this.cpu];
  }

  /** To be called for each stop that the runner reports. */
  noteStop(): void {
    this.checkRunner?.();
  }

  noteEnd(): void {
    this.hasEnded = true;
    this.checkRunner?.();
  }

  /** Makes the movement in progress throw. */
  interrupt(halt: Halt = { kind: 'paused' }, cpu: number = this.busiestCpu()): void {
    this.interruption ??= new Halted(halt, cpu);
    this.checkRunner?.();
  }

  /** Runs one movement. Gives what cut it short, or else its result. */
  async move<Result>(movement: () => Promise<Result>): Promise<Result | Halted> {
    this.context.pause();
    this.interruption = undefined;
    try {
      return await movement();
    } catch (error) {
      if (!(error instanceof Halted)) throw error;
      this.cpu = error.cpu;
      return error;
    }
  }

  /** Runs until one of the wires trips. */
  async forward<What>(wires: readonly Wire<What>[]): Promise<Sighting<What>> {
    const sightings: Sighting<What>[] = [];
    const disarm = arm(wires, (sighting) => sightings.push(sighting) > 0);
    await this.run(() => sightings.length > 0).finally(disarm);
    this.cpu = sightings[0].cpu;
    return sightings[0];
  }

  /** Runs until the CPU has taken one step. Gives the exception, if that is what the step was. */
  async stepOnce(): Promise<ExceptionEvent | undefined> {
    const { view } = this;
    const { hooks } = this.context.machine.processors;
    const { steps } = view;
    let raised: ExceptionEvent | undefined;
    const removers = [
      hooks.stopAfterStep(view.number),
      hooks.observe({ onException: (event) => void (event.cpu === view.number && (raised = event)) }),
    ];
    await this.run(() => view.steps > steps).finally(() => removers.forEach((remove) => remove()));
    return raised;
  }

  /** Where the wires tripped before now, the latest first. The machine is left anywhere. */
  async *backward<What>(wires: readonly Wire<What>[]): AsyncGenerator<Sighting<What>> {
    for (const { from, to } of this.timeline.stretchesBefore(this.timeline.now, firstStretch)) {
      const sightings: Sighting<What>[] = [];
      await this.timeline.goTo(from);
      this.wires.depart(undefined);
      const disarm = arm(wires, (sighting) => sightings.push(sighting) < 0);
      await this.timeline.replayTo(to, () => !!this.interruption).finally(disarm);
      if (this.interruption) await this.timeline.goTo(to);
      this.heedInterruption();
      yield* sightings.reverse();
    }
  }

  /** Goes back to where one of the wires last tripped. If none did, it stays where it is. */
  async rewind<What>(wires: readonly Wire<What>[]): Promise<Sighting<What> | undefined> {
    const { now } = this.timeline;
    for await (const sighting of this.backward(wires)) return this.goTo(sighting);
    await this.timeline.goTo(now);
    return undefined;
  }

  /** Runs backwards to a breakpoint, a watchpoint or the start of the recording. */
  async reverse(): Promise<never> {
    const sighting = this.standing.length > 0 ? await this.rewind(this.standing) : undefined;
    if (sighting) throw new Halted(sighting.what, sighting.cpu);
    await this.timeline.goTo(this.timeline.first);
    throw new Halted({ kind: 'first-moment' }, this.busiestCpu());
  }

  async goTo<Place extends { moment: number; cpu: number }>(place: Place): Promise<Place> {
    await this.timeline.goTo(place.moment);
    this.cpu = place.cpu;
    return place;
  }

  /** Replays up to where one of the wires trips, or else to the moment `limit`, heeding no breakpoint. */
  async replayUntil<What>(wires: readonly Wire<What>[], limit: number): Promise<What | undefined> {
    const sightings: Sighting<What>[] = [];
    this.wires.depart(undefined);
    const disarm = arm(wires, (sighting) => sightings.push(sighting) > 0);
    await this.timeline.replayTo(limit, () => sightings.length > 0).finally(disarm);
    this.cpu = sightings.at(0)?.cpu ?? this.cpu;
    return sightings.at(0)?.what;
  }

  /** Replays one step of a CPU, unless the moment `limit` comes first. */
  async replayStep(cpu: number, limit: number): Promise<boolean> {
    const { steps } = this.cpus[cpu];
    const hasStepped = (): boolean => this.cpus[cpu].steps > steps;
    const remove = this.context.machine.processors.hooks.stopAfterStep(cpu);
    await this.timeline.replayTo(limit, hasStepped).finally(remove);
    this.heedInterruption();
    return hasStepped();
  }

  /** A CPU that runs a program if there is one, or else any that is not idle. */
  busiestCpu(): number {
    const running = [this.view, ...this.cpus].filter(({ power }) => power === 'running');
    return (running.find(({ userMode }) => userMode) ?? running.at(0))?.number ?? 0;
  }

  private heedInterruption(): void {
    if (this.interruption) throw this.interruption;
  }

  private async run(hasArrived: () => boolean): Promise<void> {
    const { timeline, context } = this;
    let disarm: Remove | undefined;
    this.rearmStanding = () => {
      disarm?.();
      disarm = arm(this.standing, ({ what, cpu }) => !!(this.interruption ??= new Halted(what, cpu)));
    };
    const isOver = (): boolean => !!this.interruption || hasArrived();
    try {
      this.rearmStanding();
      this.wires.depart(this.view.steps > 0 ? this.cpu : undefined);
      await timeline.replayTo(timeline.last, isOver);
      if (!isOver() && !this.hasEnded) {
        await new Promise<void>((resolve) => {
          this.checkRunner = () => {
            if (!isOver() && !this.hasEnded) return;
            this.checkRunner = undefined;
            context.pause();
            resolve();
          };
          context.resume();
        });
      }
    } finally {
      this.rearmStanding = undefined;
      disarm?.();
    }
    this.heedInterruption();
    if (!hasArrived()) throw new Halted({ kind: 'last-moment' }, this.cpu);
  }
}
