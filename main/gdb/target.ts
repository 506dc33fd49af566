// The machine as gdb sees it: each CPU is a thread, and each movement ends with a stop reply.
import type { Watchpoint } from '../../emulator/cpu';
import { Halted, type Engine, type Halt } from '../debugger/engine/engine';
import { interruptsAndPaging, stepInstruction, stepInstructionBack } from '../debugger/engine/instructions';
import type { Wire } from '../debugger/engine/wires';

const signal = { interrupt: '02', trap: '05', fault: '0b' } as const;
const watchNames = { write: 'watch', read: 'rwatch', access: 'awatch' } as const;
const maxPoints = 4096;

export const threadId = (cpu: number): string => (cpu + 1).toString(16);

export class Target {
  private readonly breakpoints = new Set<number>();
  private readonly watchpoints = new Map<string, Watchpoint>();

  constructor(readonly engine: Engine) {}

  /** Why a machine that was found stopped has stopped. */
  get stopReply(): string {
    return this.reply(signal.trap);
  }

  /** False if there are too many. */
  setPoint(address: number, length: number, kind: Watchpoint['kind'] | 'break', isSet: boolean): boolean {
    const key = `${address} ${length} ${kind}`;
    if (isSet && this.breakpoints.size + this.watchpoints.size >= maxPoints) return false;
    if (kind === 'break') this.breakpoints[isSet ? 'add' : 'delete'](address);
    else if (isSet) this.watchpoints.set(key, { address, length, kind });
    else this.watchpoints.delete(key);
    return true;
  }

  /** Changes the present. False in the past, where the host's files and disks would no longer match. */
  alter(change: () => void): boolean {
    const { timeline } = this.engine;
    if (timeline.now < timeline.last) return false;
    change();
    timeline.beginAgain();
    return true;
  }

  resume(): Promise<string> {
    return this.move(this.points(), false, () => this.engine.forward([]));
  }

  reverse(): Promise<string> {
    return this.move(this.points(), true, () => this.engine.reverse());
  }

  /** The CPUs cannot run apart. With `isAlone`, gdb expects to hear of no other, so their stops are passed. */
  async step(cpu: number, isAlone: boolean): Promise<string> {
    const { engine } = this;
    engine.cpu = cpu;
    return this.move(this.points(isAlone ? cpu : undefined), false, async () => {
      await stepInstruction(engine, interruptsAndPaging);
      if (isAlone) engine.cpu = cpu;
    });
  }

  stepBack(cpu: number): Promise<string> {
    const { engine } = this;
    engine.cpu = cpu;
    return this.move([], true, async () => {
      await stepInstructionBack(engine, interruptsAndPaging);
      const end = { moment: engine.timeline.now, cpu };
      const access = this.watchpoints.size > 0 && (await engine.replayUntil(this.accesses(), end.moment + 1));
      await engine.goTo(end);
      if (access) throw new Halted(access, cpu);
    });
  }

  private accesses(onlyCpu?: number): Wire<Halt>[] {
    return [...this.watchpoints.values()].map((watchpoint, id) =>
      this.engine.wires.access<Halt>(
        watchpoint,
        (hit) => (onlyCpu ?? hit.cpu) === hit.cpu && { kind: 'watchpoint', id, hit },
      ),
    );
  }

  private points(onlyCpu?: number): Wire<Halt>[] {
    const arrivals = [...this.breakpoints].map((address) =>
      this.engine.wires.at<Halt>(
        address,
        ({ number }) => (onlyCpu ?? number) === number && { kind: 'breakpoint' },
      ),
    );
    return [...arrivals, ...this.accesses(onlyCpu)];
  }

  private async move(
    points: Wire<Halt>[],
    goesBack: boolean,
    movement: () => Promise<unknown>,
  ): Promise<string> {
    const { engine } = this;
    const { timeline } = engine;
    engine.standing = points;
    const outcome = await engine.move(movement);
    if (!(outcome instanceof Halted)) return this.stopReply;
    const { halt } = outcome;
    if (halt.kind === 'watchpoint') {
      // On a MIPS gdb expects to be stopped short of the access, and steps across it by itself.
      await timeline.goTo(timeline.now + (goesBack ? 1 : -1));
      const { kind, address } = halt.hit.watchpoint;
      return this.reply(
        signal.trap,
        `${watchNames[kind]}:${Math.max(address, halt.hit.address).toString(16)};`,
      );
    }
    if (halt.kind === 'first-moment') return this.reply(signal.trap, 'replaylog:begin;');
    if (halt.kind === 'last-moment') return 'W00';
    return this.reply({ paused: signal.interrupt, crash: signal.fault, breakpoint: signal.trap }[halt.kind]);
  }

  private reply(signalNumber: string, detail = ''): string {
    return `T${signalNumber}${detail}thread:${threadId(this.engine.cpu)};`;
  }
}
