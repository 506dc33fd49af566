import { describeError, UserError } from '../errors';
import type { Frame, KernelThread, Subject } from '../inspect';
import type { ExtensionContext } from '../machine/extension-api';
import type { CrashMoment, DebugState, DebugStop, Focus } from '../protocol/debugger';
import type { Finding, Lead } from './causes/trail';
import { describeAccess } from './causes/watched';
import { Halted } from './engine/engine';
import type { LineBreakpoint } from './placement';
import { SourceEngine } from './source-engine';
import { Standing } from './standing';
import type { Stance } from './stepping/forward';
import { describeStack } from './views/stack';

export interface Arrival extends Finding {
  reason: DebugStop['reason'];
}

const maxFrames = 200;

/** The window's debugger for one run: where the machine stands, and what the window is told of that. */
export class Session {
  readonly engine: SourceEngine;
  readonly standing: Standing;
  phase: DebugState['phase'] = 'recorded';
  crash: CrashMoment | null = null;
  leads: Lead[] = [];
  /** The inlined frames that the last step went over. */
  hidden = 0;
  /** From the first use of the debugger on, breakpoints count. */
  isEngaged = false;
  private breakpoints: LineBreakpoint[] = [];
  private stop: DebugStop | null = null;
  private stopCount = 0;
  private knownThreads: KernelThread[] | undefined;
  private movement: Promise<void> = Promise.resolve();
  /** Set while a movement is being ended for another, so that its stop is not news. */
  private isSuperseded = false;

  constructor(
    private readonly context: ExtensionContext<'debugger'>,
    sourceFolder: string,
  ) {
    this.engine = new SourceEngine(context, sourceFolder);
    this.standing = new Standing(this.engine);
  }

  get threads(): KernelThread[] {
    return (this.knownThreads ??= this.engine.inspector.threads());
  }

  publish(): void {
    const { phase, stop, crash } = this;
    this.context.emit({ phase, stop, crash, cpuCount: this.engine.cpus.length, ...this.standing.state });
  }

  setBreakpoints(breakpoints: LineBreakpoint[]): void {
    this.breakpoints = breakpoints;
    if (this.isEngaged) this.standing.setBreakpoints(breakpoints);
    this.publish();
  }

  /** The frames from the one in focus outwards. */
  stanceAt({ thread, frame }: Focus): Stance & { cpu: number } {
    const { inspector, cpu: stoppedCpu } = this.engine;
    const chosen = thread === null ? undefined : this.threads.find(({ address }) => address === thread);
    const subject: Subject = chosen ?? stoppedCpu;
    const cpu = typeof subject === 'number' ? subject : subject.cpu;
    const hidden = cpu === stoppedCpu ? this.hidden : 0;
    const frames: Frame[] = inspector.backtrace(subject, maxFrames).slice(hidden + frame);
    if (frames.length === 0) throw new UserError('That frame is no longer on the stack.');
    return {
      frames,
      thread: typeof subject === 'number' ? inspector.currentThread(subject) : subject.address,
      isRunning: cpu !== undefined && frame === 0,
      cpu: cpu ?? stoppedCpu,
    };
  }

  /** Ends any movement that is in progress and starts this one. It resolves at once: the stop is an event. */
  async start(phase: 'running' | 'rewinding', movement: () => Promise<Arrival>): Promise<void> {
    await this.halt();
    if (!this.isEngaged) this.standing.setBreakpoints(this.breakpoints);
    this.isEngaged = true;
    [this.phase, this.stop] = [phase, null];
    this.publish();
    const origin = { moment: this.engine.timeline.now, cpu: this.engine.cpu };
    const { hasEnded } = this.engine;
    this.movement = this.engine
      .move(movement)
      .then((outcome) => this.arrive(outcome, phase === 'rewinding', hasEnded))
      .catch(async (error: unknown) => {
        await this.engine.goTo(origin).catch(() => undefined);
        this.show({ reason: 'pause', message: describeError(error) });
      });
  }

  /** A machine that is still on goes back to its present, and runs on unwatched. */
  async leave(): Promise<void> {
    await this.halt();
    const { timeline, hasEnded } = this.engine;
    [this.phase, this.stop, this.isEngaged] = ['recorded', null, false];
    if (!hasEnded) await timeline.goTo(timeline.last);
    this.context.resume();
    this.publish();
  }

  /** `wasStopped`: by the user, who is then done with debugging too. */
  async noteEnd(wasStopped: boolean): Promise<void> {
    this.engine.noteEnd();
    if (wasStopped) await this.leave();
  }

  private async halt(): Promise<void> {
    while (this.phase === 'running' || this.phase === 'rewinding') {
      this.isSuperseded = true;
      this.engine.interrupt();
      await this.movement;
    }
    this.isSuperseded = false;
  }

  private arrive(outcome: Arrival | Halted, wentBack: boolean, hadEnded: boolean): void {
    if (!(outcome instanceof Halted)) return this.show(outcome);
    const { halt } = outcome;
    const { timeline } = this.engine;
    if (halt.kind === 'breakpoint') return this.show({ reason: 'breakpoint', message: halt.message });
    if (halt.kind === 'watchpoint') {
      const watched = this.standing.watchpoints.get(halt.id)?.watched;
      return this.show({
        reason: 'watchpoint',
        message: watched && describeAccess(this.engine, watched, halt.hit, wentBack),
      });
    }
    if (halt.kind === 'crash') return this.show({ reason: 'crash' });
    if (halt.kind === 'paused') return this.show({ reason: 'pause' });
    if (halt.kind === 'first-moment') {
      const message =
        timeline.first === 0 ? 'This is where the machine started.' : 'The recording goes no further back.';
      return this.show({ reason: 'boundary', message });
    }
    if (hadEnded) return this.show({ reason: 'boundary', message: 'This is where the run ended.' });
    [this.phase, this.stop] = ['recorded', null];
    this.publish();
  }

  private show({ reason, message, hidden = 0, leads = [] }: Arrival): void {
    const { inspector, timeline, sources, cpu } = this.engine;
    [this.phase, this.hidden, this.leads, this.knownThreads] = ['stopped', hidden, leads, undefined];
    if (this.isSuperseded) return;
    this.stop = {
      id: ++this.stopCount,
      reason,
      message,
      cpu,
      frames: describeStack(inspector.backtrace(cpu, maxFrames).slice(hidden), sources),
      time: { now: timeline.now, first: timeline.first, last: timeline.last },
      leads: leads.map(({ label }) => label),
    };
    this.publish();
  }
}
