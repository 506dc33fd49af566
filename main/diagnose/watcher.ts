import { cyclesPerSecond, type MachineStop } from '../../emulator';
import { Exception } from '../../emulator/cpu';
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
import { explainDeadlock, mayHaveStrandedThreads } from './deadlocks';
import { ExitWatch } from './exit-watch';
import { explainHang, hasShutDown } from './hangs';
import { type Finding, isFaulted, Scene } from './scene';
import { exitCallNumber, explainMissingExit, explainUnknownCall } from './system-calls';

/** A panic that has not powered off by then has crashed in turn. */
const dyingCycles = 2 * cyclesPerSecond;
const maxFailedExits = 5;
const maxLineLength = 200;
const pageBytes = 4096;
const newline = 10;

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
  /** When the kernel's fate was sealed. Whatever goes wrong after that is only a consequence. */
  private doomedAt?: { cycle: number; steps: number };
  private failedExits = 0;
  private readonly unknownCalls = new Set<number>();
  private line = '';

  constructor(
    private readonly context: ExtensionContext<'diagnose'>,
    sourceFolder: string,
    private readonly listener: WatcherListener,
  ) {
    const { hooks } = context.machine.processors;
    const { kernel } = (this.inspector = Inspector.of(context));
    this.scene = new Scene(this.inspector, new Sources(sourceFolder));
    this.exits = new ExitWatch(this.inspector, hooks, (cpu) => this.exitReturned(cpu));
    const [panic, kill] = [kernel.addressOf('panic'), kernel.addressOf('kill_curthread', 'thread_exit')];
    if (panic) hooks.addBreakpoint(panic, (cpu) => this.fatal(cpu, () => explainPanic(this.scene, cpu)));
    if (kill) hooks.addBreakpoint(kill, (cpu) => this.checkKill(cpu));
    this.guardCode();
  }

  onStop(stop: MachineStop): void {
    const { scene } = this;
    if (stop.reason === 'exception-loop')
      this.fatal(stop.cpu, () => explainExceptionLoop(scene, stop.cpu, stop.first, stop.last));
    if (stop.reason === 'misuse')
      this.fatal(stop.cpu, () => explainMisuse(scene, stop.cpu, stop.pc, stop.message));
  }

  onSlice(): void {
    const { cycle, devicesBusy } = this.context.machine;
    this.exits.nextSlice();
    if (this.doomedAt && cycle > this.doomedAt.cycle + (devicesBusy ? 10 : 1) * dyingCycles)
      this.listener.giveUp('fault');
  }

  onOutput(byte: number): void {
    if (byte !== newline) {
      if (this.line.length < maxLineLength) this.line += String.fromCharCode(byte);
      return;
    }
    const { line } = this;
    const cpu = this.context.machine.processors.currentCpu;
    this.line = '';
    // The compiler may have inlined kill_curthread.
    if (line.includes('Fatal user mode trap')) this.checkKill(cpu);
    const number = Number(/Unknown syscall (-?\d+)/.exec(line)?.[1]);
    if (
      Number.isNaN(number) ||
      number === exitCallNumber[this.inspector.kernel.family] ||
      this.unknownCalls.has(number)
    )
      return;
    if (this.unknownCalls.size < 100) this.report(explainUnknownCall(this.scene, cpu, number), cpu);
    this.unknownCalls.add(number);
  }

  onIdle({ readerWaiting, spinning }: Lull): void {
    const { scene } = this;
    if (this.isDoomed) return this.listener.giveUp('fault');
    if (this.failedExits > 0 && spinning) return;
    if (spinning) this.report(explainHang(scene, 'loop'));
    else if (readerWaiting === false && !hasShutDown(scene))
      this.report(explainHang(scene, 'loop') ?? explainDeadlock(scene, false));
    else if (readerWaiting && mayHaveStrandedThreads(this.inspector))
      this.report(explainDeadlock(scene, true));
  }

  onEnd({ reason }: Ending): void {
    if (reason === 'timeout' && !this.isDoomed && this.failedExits === 0)
      this.report(explainHang(this.scene, 'timeout'));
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
      const diagnosis = explainOverwrite(this.scene, hit);
      if (!diagnosis) return void harmless.add(hit.pc);
      if (diagnosis.kind !== 'kernel-fault') return this.fatal(hit.cpu, () => diagnosis);
      harmless.add(hit.pc);
      this.report(diagnosis, hit.cpu);
    });
  }

  private fatal(cpu: number, explain: () => Finding): void {
    const { machine } = this.context;
    if (this.isDoomed) return;
    this.doomedAt = { cycle: machine.cycle, steps: machine.processors.steps };
    const diagnosis = explain();
    if (machine.statistics().consoleWrites === 0) {
      diagnosis.notes.push('This happened before the console was ready, which is why nothing was printed.');
    }
    this.report(diagnosis, cpu);
  }

  /** The kernel is ending a thread. Some end one for a fault of the kernel's own too, in place of a panic. */
  private checkKill(cpu: number): void {
    if (this.isDoomed || this.context.machine.replaying) return;
    const code = this.inspector.interruptedCode(cpu)?.trap?.code;
    if (code === undefined || code === Exception.syscall || code === Exception.interrupt) return;
    const frames = this.inspector.backtrace(cpu, 5000);
    const index = frames.findIndex(isFaulted);
    if (index >= 0) this.report(explainFatalFault(this.scene, frames, index), cpu);
  }

  private exitReturned(cpu: number): void {
    if (this.context.machine.replaying) return;
    if (++this.failedExits < maxFailedExits)
      this.report(explainMissingExit(this.scene, this.inspector.backtrace(cpu)), cpu);
    // The C library of 1.11 tries again and again, so that the console never goes quiet.
    else if (!this.context.run.interactive) this.listener.giveUp('stuck');
  }

  private report(finding: Finding | undefined, noticedOn = 0): void {
    if (!finding) return;
    const { cpu = noticedOn, frame = 0, pc, ...diagnosis } = finding;
    this.listener.report({
      ...diagnosis,
      moment: { steps: this.context.machine.processors.steps, cpu, frame, pc },
    });
  }
}
