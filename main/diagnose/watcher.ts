import { cyclesPerSecond, type MachineStop } from '../../emulator';
import { describeError } from '../errors';
import { Inspector, Sources } from '../inspect';
import type { Extension, ExtensionContext, Lull } from '../machine/extension-api';
import type { Ending } from '../machine/types';
import type { Diagnosis } from '../protocol/diagnose';
import {
  explainExceptionLoop,
  explainMisuse,
  explainOverwrite,
  explainPanic,
  explainFatalFault,
} from './crashes';
import { explainDeadlock } from './deadlocks';
import { ExitWatch } from './exit-watch';
import { explainHang, hasShutDown } from './hangs';
import { type Finding, isFaulted, Scene } from './scene';
import { SleepWatch } from './sleep-watch';
import { exitCallNumber, explainMissingExit, explainUnknownCall } from './system-calls';

/** A panic that has not powered off by then has crashed in turn. */
const dyingCycles = 2 * cyclesPerSecond;
const maxFailedExits = 5;
const maxUnknownCalls = 100;
const deepestUserStack = 20_000;
const beforeConsole = 'This happened before the console was ready, which is why nothing was printed.';
const maxLineLength = 200;
const pageBytes = 4096;
const newline = 10;

/** How it shows that the kernel is ending a thread. Most kernels give both signs. */
type KillSign = 'call' | 'message';

export interface WatcherListener {
  report(diagnosis: Diagnosis): void;
  /** The machine is beyond hope, and would run for ever. */
  giveUp(reason: Ending['reason']): void;
}

/** Lies in wait for failures. Until one comes it reads nothing but the kernel's symbols. */
export class Watcher implements Extension<'diagnose'> {
  private readonly scene: Scene;
  private readonly inspector: Inspector;
  private readonly exits: ExitWatch;
  private readonly sleepers: SleepWatch;
  /** When the kernel's fate was sealed. Whatever goes wrong after that is only a consequence. */
  private doomedAt?: { cycle: number; steps: number };
  private failedExits = 0;
  private readonly unknownCalls = new Set<number>();
  /** Threads that have given one sign. By the other, their memory may be gone. */
  private readonly dying = new Map<number | undefined, KillSign>();
  private line = '';
  /** False up to the first prompt, at which no command can have left a thread stranded. */
  private hasWorked: boolean;

  constructor(
    private readonly context: ExtensionContext<'diagnose'>,
    sourceFolder: string,
    private readonly listener: WatcherListener,
  ) {
    this.hasWorked = Boolean(context.run.bootArguments);
    const { hooks } = context.machine.processors;
    const { kernel } = (this.inspector = Inspector.of(context));
    this.scene = new Scene(this.inspector, new Sources(sourceFolder));
    this.exits = new ExitWatch(this.inspector, hooks, (cpu) => this.exitReturned(cpu));
    this.sleepers = new SleepWatch(this.inspector, hooks);
    const [panic, kill] = [kernel.addressOf('panic'), kernel.addressOf('kill_curthread', 'thread_exit')];
    if (panic) hooks.addBreakpoint(panic, (cpu) => this.fatal(cpu, () => explainPanic(this.scene, cpu)));
    if (kill) hooks.addBreakpoint(kill, (cpu) => this.checkKill(cpu, 'call'));
    this.guardCode();
  }

  onStop(stop: MachineStop): void {
    const { scene } = this;
    if (stop.reason === 'exception-loop') {
      this.fatal(stop.cpu, () => explainExceptionLoop(scene, stop.cpu, stop.first, stop.last));
    } else if (stop.reason === 'misuse') {
      this.fatal(stop.cpu, () => explainMisuse(scene, stop.cpu, stop.pc, stop.message));
    }
  }

  onSlice(): void {
    this.exits.nextSlice();
    if (!this.doomedAt) return;
    // A panic writes out the disks' buffers, which takes a while.
    const { cycle, devicesBusy } = this.context.machine;
    if (cycle > this.doomedAt.cycle + (devicesBusy ? 10 : 1) * dyingCycles) this.listener.giveUp('fault');
  }

  onOutput(byte: number): void {
    if (byte === newline) {
      this.readLine(this.line, this.context.machine.processors.currentCpu);
      this.line = '';
    } else if (this.line.length < maxLineLength) this.line += String.fromCharCode(byte);
  }

  onIdle({ readerWaiting, spinning }: Lull): void {
    const { scene } = this;
    if (this.isDoomed) return this.listener.giveUp('fault');
    this.report(0, () => {
      if (spinning) return this.failedExits === 0 ? explainHang(scene, 'loop') : undefined;
      if (!readerWaiting)
        return hasShutDown(scene) ? undefined : (explainHang(scene, 'loop') ?? explainDeadlock(scene, false));
      return this.hasWorked && this.sleepers.isSuspicious ? explainDeadlock(scene, true) : undefined;
    });
    this.hasWorked = true;
  }

  onEnd({ reason }: Ending): void {
    if (reason !== 'timeout' || this.isDoomed || this.failedExits > 0) return;
    this.report(0, () => explainHang(this.scene, 'timeout'));
  }

  /** A debugger may have gone back to before it. */
  get isDoomed(): boolean {
    return this.doomedAt !== undefined && this.context.machine.processors.steps >= this.doomedAt.steps;
  }

  /** A stack that runs away destroys all below it, and is caught here while the code that it ran is still whole. */
  private guardCode(): void {
    const { sections } = this.inspector.kernel.info.elf;
    const fixed = sections.filter(({ name }) => name === '.text' || name === '.rodata');
    if (fixed.length === 0) return;
    const address = Math.min(...fixed.map((section) => section.address));
    const end = Math.max(...fixed.map((section) => section.address + section.size));
    // Stores to a watched page are slow, and the last one may hold variables too.
    const watchpoint = { address, length: end - (end % pageBytes) - address, kind: 'write' } as const;
    if (watchpoint.length <= 0) return;
    const harmless = new Set<number>();
    this.context.machine.processors.hooks.addWatchpoint(watchpoint, (hit) => {
      if (hit.before === hit.after || harmless.has(hit.pc) || this.isDoomed) return;
      const finding = this.safely(() => explainOverwrite(this.scene, hit));
      if (finding && finding.kind !== 'kernel-fault') return this.fatal(hit.cpu, () => finding);
      harmless.add(hit.pc);
      this.report(hit.cpu, () => finding);
    });
  }

  private readLine(line: string, cpu: number): void {
    // The compiler may have inlined kill_curthread.
    if (line.includes('Fatal user mode trap')) this.checkKill(cpu, 'message');
    const number = Number(/Unknown syscall (-?\d+)/.exec(line)?.[1]);
    if (Number.isNaN(number) || number === exitCallNumber[this.inspector.kernel.family]) return;
    if (this.unknownCalls.has(number) || this.unknownCalls.size >= maxUnknownCalls) return;
    this.unknownCalls.add(number);
    this.report(cpu, () => explainUnknownCall(this.scene, cpu, number));
  }

  private fatal(cpu: number, explain: () => Finding): void {
    const { machine } = this.context;
    if (this.isDoomed) return;
    this.doomedAt = { cycle: machine.cycle, steps: machine.processors.steps };
    const silence = machine.statistics().consoleWrites === 0 ? [beforeConsole] : [];
    this.report(cpu, () => {
      const finding = explain();
      return { ...finding, notes: [...finding.notes, ...silence] };
    });
  }

  /** The kernel is ending a thread. Some end one for a fault of the kernel's own too, in place of a panic. */
  private checkKill(cpu: number, sign: KillSign): void {
    if (this.isDoomed || this.context.machine.replaying) return;
    this.report(cpu, () => {
      const interrupted = this.inspector.interruptedCode(cpu);
      if (!interrupted || !isFaulted(interrupted)) return undefined;
      const thread = this.inspector.currentThread(cpu);
      const earlier = this.dying.get(thread);
      if (earlier && earlier !== sign) return void this.dying.delete(thread);
      this.dying.set(thread, sign);
      const frames = this.inspector.backtrace(cpu, deepestUserStack);
      return explainFatalFault(this.scene, frames, frames.findIndex(isFaulted));
    });
  }

  private exitReturned(cpu: number): void {
    if (this.context.machine.replaying) return;
    if (++this.failedExits < maxFailedExits) {
      this.report(cpu, () => explainMissingExit(this.scene, this.inspector.backtrace(cpu)));
    } else if (!this.context.run.interactive) {
      // The C library of 1.11 tries again and again, so that the console never goes quiet.
      this.listener.giveUp('stuck');
    }
  }

  private report(noticedOn: number, explain: () => Finding | undefined): void {
    const finding = this.safely(explain);
    if (!finding) return;
    const { cpu = noticedOn, frame = 0, pc, ...diagnosis } = finding;
    const { steps } = this.context.machine.processors;
    this.listener.report({ ...diagnosis, moment: { steps, cpu, frame, pc } });
  }

  /** A fault in an explanation must not cost the run that it was to explain. */
  private safely<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.context.notice(describeError(error));
      return undefined;
    }
  }
}
