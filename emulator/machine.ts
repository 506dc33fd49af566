import { planBoot } from './boot';
import type { Board, DeviceCounters, DeviceStop } from './bus/device';
import { Lamebus } from './bus/lamebus';
import { Clock, type ClockState } from './clock';
import type { MachineConfig } from './config';
import { Processors } from './cpu/processors';
import type { Engine, Stop } from './cpu/types';
import { defaultLogBytes, Door, type DoorPosition } from './door';
import type { Host } from './host';
import { Random } from './random';
import { formatStatistics, type MachineStatistics } from './statistics';
import { traceFlagNames } from './trace-flags';

export interface MachineOptions {
  config: MachineConfig;
  /** An ELF file. */
  kernel: Uint8Array;
  bootArguments?: string;
  host: Host;
  engine?: Engine;
  /** The machine dies at the start of this disk write, counting from 1. */
  doomCount?: number;
  traceFlags?: string;
}

/**
 * Why `run` returned. `deadline`: the clock reached the cycle asked for. `idle`: there was no such
 * cycle, and nothing but a key can wake the machine. After `power-off` and `doom` it runs no more.
 */
export type MachineStop = Stop | Exclude<DeviceStop, { reason: 'misuse' }>;

interface BoardState {
  counters: DeviceCounters;
  writesUntilDoom: number;
  traceFlags: string;
  pendingStop: MachineStop | undefined;
}

/** The whole machine at one moment. It can be restored any number of times, in any order. */
export interface Snapshot {
  readonly cycle: number;
  readonly steps: number;
  /** Unchanged pages are shared between snapshots. */
  readonly processors: ReturnType<Processors['save']>;
  readonly door: DoorPosition;
  readonly cards: object[];
  readonly board: { state: BoardState; clock: ClockState; random: number };
}

/** A System/161 machine. The same options and the same keys at the same cycles give the same run. */
export class Machine {
  readonly processors: Processors;
  readonly config: MachineConfig;
  /** Repeats this run when given as the seed of another. */
  readonly seed: number;
  private readonly host: Host;
  private readonly bus = new Lamebus();
  private readonly random: Random;
  private readonly clock: Clock;
  private door = new Door(() => this.cycle);
  private state: BoardState;
  /** The furthest that the machine had got when it was last restored. */
  private frontier = { cycle: 0, steps: 0 };
  private untilCycle = 0;

  static async create(options: MachineOptions): Promise<Machine> {
    const boot = planBoot(options.kernel, options.bootArguments ?? '', options.config.ramBytes);
    const machine = new Machine(options);
    const { processors } = machine;
    await machine.bus.populate(options.config, machine.board(), processors, options.host);
    for (const { address, bytes } of boot.pieces) processors.ram.write(address, bytes);
    processors.startCpu(0, { pc: boot.entry, sp: boot.stack, a0: boot.argument });
    machine.applyTraceFlags();
    return machine;
  }

  private constructor({ config, host, engine = 'jit', doomCount = 0, traceFlags = '' }: MachineOptions) {
    this.config = config;
    this.host = host;
    // The seed and the time of day come in before any snapshot, and are part of every one.
    this.seed = (config.seed === 'auto' ? host.randomSeed() : config.seed) >>> 0;
    this.random = new Random(this.seed);
    const { ramBytes, cpuCount } = config;
    this.processors = new Processors({ ramBytes, cpuCount, seed: this.seed, engine, bus: this.bus });
    this.clock = new Clock(this.processors, this.random, host.timeOfDay());
    const counters: DeviceCounters = {
      diskReads: 0,
      diskWrites: 0,
      consoleReads: 0,
      consoleWrites: 0,
      emufsReads: 0,
      emufsWrites: 0,
      emufsOthers: 0,
      keyboardPolls: 0,
      timeOfDayReads: 0,
    };
    this.state = { counters, writesUntilDoom: doomCount, traceFlags, pendingStop: undefined };
  }

  get cycle(): number {
    return this.processors.cycle;
  }

  /** True while a device has an operation in progress, or typed keys are on their way. */
  get devicesBusy(): boolean {
    return this.bus.busy || this.door.nextKeysDue !== Infinity;
  }

  /** True while it goes over ground that it has covered before. */
  get replaying(): boolean {
    return this.cycle < this.frontier.cycle || this.processors.steps < this.frontier.steps;
  }

  /** The memory that recorded input takes. */
  get logBytes(): number {
    return this.door.logBytes;
  }

  statistics(): MachineStatistics {
    // This is asked for after every slice, and spreading two objects is many times slower.
    return Object.assign(this.processors.statistics(), this.state.counters, { cycles: this.cycle });
  }

  /** Runs up to a cycle, skipping idle time. Where a run is cut makes no difference to it. */
  run(untilCycle: number): MachineStop {
    const { processors, clock, door } = this;
    this.untilCycle = untilCycle;
    for (;;) {
      const pending = this.takePendingStop();
      if (pending) return pending;
      for (let keys = door.takeKeys(); keys; keys = door.takeKeys()) this.bus.sendKeys(keys);
      clock.ringDue();
      if (this.state.pendingStop) continue;
      if (processors.cycle >= this.untilCycle) return { reason: 'deadline' };
      const deadline = Math.min(this.untilCycle, clock.nextDue, door.nextKeysDue);
      if (processors.allIdle) {
        if (deadline === Infinity) return { reason: 'idle' };
        processors.skipIdle(deadline);
        continue;
      }
      const stop = processors.run(deadline);
      const isOurs = stop.reason === 'requested' && this.state.pendingStop;
      if (stop.reason !== 'deadline' && stop.reason !== 'idle' && !isOurs) return stop;
    }
  }

  /** For a callback inside `run`: brings its deadline forward to the next cycle. */
  cutShort(): void {
    this.untilCycle = Math.min(this.untilCycle, this.cycle + 1);
    this.processors.shortenDeadline(this.untilCycle);
  }

  /** Sends keys down the serial line at its full speed. During a replay they arrive once it has caught up. */
  type(keys: Uint8Array): void {
    this.door.queueKeys(Math.max(this.cycle, this.frontier.cycle) + 1, keys);
  }

  /** Keeps outside input from now on, so that later snapshots can be restored. Past the cap, the oldest goes. */
  startRecording(capBytes: number = defaultLogBytes): void {
    this.door.record(capBytes);
  }

  snapshot(): Snapshot {
    return {
      cycle: this.cycle,
      steps: this.processors.steps,
      processors: this.processors.save(),
      door: this.door.mark(),
      cards: this.bus.save(),
      board: structuredClone({ state: this.state, clock: this.clock.state, random: this.random.state }),
    };
  }

  /** False once input that came after the snapshot has been dropped from the log. */
  canRestore(snapshot: Snapshot): boolean {
    return this.door.remembers(snapshot.door);
  }

  /** Goes back or forward to a snapshot. Running on from it repeats the past, and leaves the host alone. */
  restore(snapshot: Snapshot): void {
    if (!this.canRestore(snapshot)) throw new Error('The input after this snapshot is no longer recorded.');
    if (!this.replaying) this.frontier = { cycle: this.cycle, steps: this.processors.steps };
    this.door.rewind(snapshot.door);
    this.load(snapshot);
  }

  /** Takes on the state of any machine with the same configuration and seed, with no past to replay. */
  adopt(snapshot: Snapshot): void {
    this.door = new Door(() => this.cycle);
    this.frontier = { cycle: 0, steps: 0 };
    this.load(snapshot);
  }

  /** Frees the input from before the oldest snapshot that is still wanted. */
  forgetBefore(snapshot: Snapshot): void {
    this.door.forgetBefore(snapshot.door);
  }

  /**
   * Makes this moment the present, as it must be before anyone changes registers or memory in the past.
   * Later snapshots are then void. Host files and disks keep the writes of the abandoned future.
   */
  forgetFuture(): void {
    if (!this.replaying) return;
    this.door.forgetFuture();
    this.frontier = { cycle: 0, steps: 0 };
  }

  private load(snapshot: Snapshot): void {
    const { state, clock, random } = structuredClone(snapshot.board);
    this.processors.restore(snapshot.processors);
    this.bus.restore(snapshot.cards);
    this.state = state;
    this.clock.state = clock;
    this.random.state = random;
    this.applyTraceFlags();
  }

  private takePendingStop(): MachineStop | undefined {
    const stop = this.state.pendingStop;
    if (stop?.reason !== 'power-off' && stop?.reason !== 'doom') this.state.pendingStop = undefined;
    return stop;
  }

  private stopFor(stop: DeviceStop): void {
    // The power goes between two runs, and all else in mid-instruction.
    if (stop.reason === 'misuse') this.processors.reportMisuse(stop.message);
    else this.state.pendingStop = stop;
    if (stop.reason === 'doom' || stop.reason === 'debugger-request') this.processors.requestStop();
  }

  private applyTraceFlags(): void {
    if (!this.host.trace) return;
    this.processors.setTrace(this.state.traceFlags, (cpu, line) =>
      this.trace(cpu.toString(16).padStart(2, '0'), line),
    );
  }

  private trace(source: string, line: string): void {
    if (!this.replaying) this.host.trace?.(`trace: ${source} ${line}`);
  }

  private setTraceFlag(flag: string, on: boolean): boolean {
    if (!this.host.trace) return true;
    if (!traceFlagNames.has(flag)) return false;
    this.state.traceFlags = this.state.traceFlags.replaceAll(flag, '') + (on ? flag : '');
    this.applyTraceFlags();
    return true;
  }

  private board(): Board {
    const { host } = this;
    const counters = (): DeviceCounters => this.state.counters;
    const notice = (text: string): void => void (this.door.passOutput() && host.notice(text));
    return {
      clock: this.clock,
      random: this.random,
      get counters() {
        return counters();
      },
      ask: (question) => this.door.ask(question),
      print: (byte) => void (this.door.passOutput() && host.print(byte)),
      notice,
      trace: (flag, describe) => {
        if (host.trace && this.state.traceFlags.includes(flag)) this.trace('--', describe());
      },
      setTraceFlag: (flag, on) => this.setTraceFlag(flag, on),
      dumpState: () =>
        [
          ...formatStatistics(this.statistics()),
          ...this.processors.dumpState(),
          ...this.bus.describe(),
        ].forEach(notice),
      countDownDoom: () => {
        if (this.state.writesUntilDoom === 0 || --this.state.writesUntilDoom > 0) return false;
        this.stopFor({ reason: 'doom' });
        return true;
      },
      stop: (stop) => this.stopFor(stop),
    };
  }
}
