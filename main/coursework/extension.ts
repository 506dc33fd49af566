// Runs beside the machine for the checker: follows one program's system calls, and who prints what.
import { cyclesPerSecond, type MachineStop } from '../../emulator';
import { Cp0Register, Exception, Status } from '../../emulator/cpu';
import { Inspector } from '../inspect';
import type { CreateExtension, Extension, ExtensionContext } from '../machine/extension-api';
import { evaluateRule } from './assignment/rule';
import { probeCallNumber, type StandIn, type Trace, type TracedCall, type TraceOptions } from './check/trace';

declare module '../machine/extension-api' {
  interface Extensions {
    coursework: { options: TraceOptions; event: never; request: never; reply: never; result: Trace };
  }
}

const [v0, a0, a3] = [2, 4, 7];
const maxCalls = 2000;
const maxTextBytes = 32_768;
const lowestUserAddress = 0x1000;
/** In the guest's own seconds, so that a verdict does not depend on the speed of the computer. */
const patience = { busyAtBoot: 10, busy: 3, asleep: 60 };

class Follower implements Extension<'coursework'> {
  private readonly trace: Trace = {
    bootOutput: '',
    started: false,
    calls: [],
    ownOutput: '',
    laterOutput: [],
    console: '',
    threadEnded: false,
  };
  private readonly inspector: Inspector;
  private readonly outputByThread = new Map<number | undefined, string>();
  private booted = false;
  private thread: number | undefined;
  private pending?: { call: TracedCall; epc: number };
  private casesGiven = 0;
  private advanced = false;
  private lastAdvance = { cycle: 0, runCycles: 0 };

  constructor(
    private readonly context: ExtensionContext<'coursework'>,
    private readonly options: TraceOptions,
  ) {
    this.inspector = Inspector.of(context);
    context.machine.processors.hooks.observe({
      exceptions: [Exception.syscall],
      onException: ({ cpu, fromUser }) => fromUser && this.isProgram(cpu),
      onUserReturn: (cpu, pc) => this.noteUserReturn(cpu, pc),
    });
  }

  onIdle(): void {
    this.booted = this.advanced = true;
  }

  onOutput(byte: number): void {
    const { trace } = this;
    const character = String.fromCharCode(byte);
    if (this.booted) trace.console += character;
    else trace.bootOutput += character;
    if (trace.console.length + trace.bootOutput.length > this.options.maxOutput) this.giveUp('output');
    if (!trace.started) return;
    // OS/161's menu does not wait for a program, so the two print through one another.
    if (this.isProgram(0)) {
      this.advanced = true;
      trace.ownOutput += character;
      if (this.pending) this.pending.call.output += character;
    } else {
      const thread = this.inspector.currentThread(0);
      this.outputByThread.set(thread, (this.outputByThread.get(thread) ?? '') + character);
    }
  }

  onStop(stop: MachineStop): void {
    if (stop.reason !== 'exception') return;
    const { cpu, exception } = stop;
    const call = this.readCall(cpu);
    this.advanced = true;
    this.outputByThread.clear();
    if (this.trace.calls.push(call) > maxCalls) return this.giveUp('calls');
    const { script, standIns, endAtCall } = this.options;
    const standIn = standIns.find(({ number }) => number === call.number);
    if (call.number === endAtCall) this.stop();
    else if (standIn) this.answer(cpu, call, exception.epc, resultOf(standIn, call));
    else if (call.number !== probeCallNumber) this.pending = { call, epc: exception.epc };
    else if (this.casesGiven < script.length)
      this.answer(cpu, call, exception.epc, script[this.casesGiven++]);
    else this.stop();
  }

  onSlice(): void {
    const { machine } = this.context;
    const now = { cycle: machine.cycle, runCycles: machine.processors.statistics().runCycles };
    if (this.advanced) this.lastAdvance = now;
    this.advanced = false;
    const busy = (now.runCycles - this.lastAdvance.runCycles) / cyclesPerSecond;
    const waited = (now.cycle - this.lastAdvance.cycle) / cyclesPerSecond;
    if (busy > (this.booted ? patience.busy : patience.busyAtBoot) || waited > patience.asleep)
      this.giveUp('time');
  }

  onEnd(): Trace {
    return { ...this.trace, laterOutput: [...this.outputByThread.values()] };
  }

  private isProgram(cpu: number): boolean {
    return this.trace.started && this.inspector.currentThread(cpu) === this.thread;
  }

  private noteUserReturn(cpu: number, pc: number): void {
    if (!this.trace.started) this.follow(cpu);
    if (!this.pending || !this.isProgram(cpu)) return;
    const view = this.context.machine.processors.cpus[cpu];
    const { call, epc } = this.pending;
    call.answer = { value: view.register(v0) | 0, failed: view.register(a3) !== 0, repeats: pc === epc };
    this.pending = undefined;
    if (call.answer.repeats || call.number === this.options.exitCall) this.stop();
  }

  /** A thread has ended once it is in `thread_exit` or, for a student's own way out, once it is freed. */
  private follow(cpu: number): void {
    const { hooks, cpus } = this.context.machine.processors;
    this.trace.started = this.advanced = true;
    this.thread = this.inspector.currentThread(cpu);
    const signs = {
      thread_exit: (at: number) => this.isProgram(at),
      kfree: (at: number) => cpus[at].register(a0) === this.thread,
    };
    for (const [symbol, hasEnded] of Object.entries(signs)) {
      const address = this.inspector.kernel.addressOf(symbol);
      if (address !== undefined)
        hooks.addBreakpoint(address, (at) => void (this.trace.threadEnded ||= hasEnded(at)));
    }
  }

  private readCall(cpu: number): TracedCall {
    const view = this.context.machine.processors.cpus[cpu];
    const number = view.register(v0);
    const args = [0, 1, 2, 3].map((index) => view.register(a0 + index) | 0);
    // A probe's arguments are known already.
    const memory = this.options.script.length > 0 ? undefined : this.inspector.memory(cpu);
    const texts = args.map((address) =>
      address >= lowestUserAddress ? memory?.text(address, maxTextBytes) : undefined,
    );
    return { number, args, texts, output: '' };
  }

  /** Takes the processor straight back from the exception, as `rfe` would. */
  private answer(cpu: number, call: TracedCall, epc: number, value: number): void {
    const view = this.context.machine.processors.cpus[cpu];
    const status = view.cp0(Cp0Register.status);
    view.setCp0(Cp0Register.status, (status & ~Status.modeStack) | ((status & Status.modeStack) >> 2));
    view.setRegister(v0, value);
    view.setRegister(a3, 0);
    view.pc = epc + 4;
    call.answer = { value, failed: false, repeats: false };
  }

  private giveUp(limit: Trace['overran']): void {
    this.trace.overran ??= limit;
    this.stop();
  }

  private stop(): void {
    this.context.finish({ reason: 'stopped' });
    this.context.machine.processors.requestStop();
  }
}

function resultOf({ prototype, returns = '0', lies }: StandIn, { args, texts }: TracedCall): number {
  const values = prototype.parameters.map(
    ({ name, isPointer }, index) => [name, isPointer ? (texts[index] ?? '') : args[index]] as const,
  );
  try {
    const result = Number(evaluateRule(returns, new Map(values)));
    return lies ? Number(result === 0) : result;
  } catch {
    // The program passed something that the rule has no answer for, such as a divisor of zero.
    return -1;
  }
}

const createFollower: CreateExtension<'coursework'> = (context, options) => new Follower(context, options);

export default createFollower;
