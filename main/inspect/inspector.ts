import type { Machine } from '../../emulator';
import type { CpuView } from '../../emulator/cpu';
import { Kernel } from './kernel';
import { kseg0, kseg2, Memory, type Page, pageOfRam } from './memory/memory';
import { PageProbe } from './memory/page-probe';
import { constantPage, type Executable, Programs } from './memory/programs';
import { Frame } from './stack/frame';
import { effectAt, Register } from './stack/instructions';
import { type Activation, type Stack, unwind } from './stack/unwind';
import { threadLayout, type ThreadLayout } from './threads/layout';
import { readThread, scanForThreads, type ThreadRecord } from './threads/records';
import { describeThreads, type KernelThread } from './threads/threads';
import type { Value } from './values/value';

/** Whose stack and memory to read: a CPU's number, or a thread. */
export type Subject = number | KernelThread;

/** An extension's context will do. */
export interface InspectorSetup {
  machine: Pick<Machine, 'processors'>;
  kernel: Uint8Array;
  run: { root: string; lines?: string[]; bootArguments?: string };
}

export interface Glance extends Pick<Stack, 'memory' | 'program' | 'thread'> {
  /** Innermost first. A runaway recursion has very many. */
  activations(): Generator<Activation>;
}

const physicalMask = 0x1fffffff;
const inspectors = new WeakMap<object, Inspector>();

/** Reads a stopped machine, and never changes it. Whatever it returns is good until the machine runs again. */
export class Inspector {
  readonly kernel: Kernel;
  readonly programs: Programs;
  private readonly machine: InspectorSetup['machine'];
  private readonly probe: PageProbe;
  /** The programs that the run was asked for, which saves reading the others. */
  private readonly expected: string[];
  private knownLayout?: ThreadLayout | null;

  /** The extensions of one run share one inspector, and so read debug information once. */
  static of(setup: InspectorSetup): Inspector {
    const inspector = inspectors.get(setup.machine) ?? new Inspector(setup);
    inspectors.set(setup.machine, inspector);
    return inspector;
  }

  private constructor({ machine, kernel, run }: InspectorSetup) {
    this.machine = machine;
    this.kernel = new Kernel(kernel);
    this.programs = new Programs(run.root);
    this.probe = new PageProbe(machine.processors, this.kernel, (thread) => this.activationOf(thread));
    const commands = [run.bootArguments ?? '', ...(run.lines ?? [])].join(';');
    this.expected = [...new Set(commands.match(/[^\s;]*\/[^\s;]+/g))];
  }

  get cpus(): readonly CpuView[] {
    return this.machine.processors.cpus;
  }

  /** The address of the `struct thread` that a CPU is running. Quick, and needs no debug information. */
  currentThread(cpu: number): number | undefined {
    return this.kernel.currentThread(this.cpus[cpu], this.kernelMemory());
  }

  threadAt(address: number | undefined): ThreadRecord | undefined {
    const { layout } = this;
    return layout && address !== undefined ? readThread(this.kernelMemory(), layout, address) : undefined;
  }

  /** Every live kernel thread, by address. Empty before the first is made, or if its struct is not known. */
  threads(): KernelThread[] {
    const { layout } = this;
    if (!layout) return [];
    const { words, size } = this.machine.processors.ram;
    const records = scanForThreads(words.subarray(0, size / 4), this.kernelMemory(), this.kernel, layout);
    return describeThreads(this, layout, records);
  }

  /** Only what needs no TLB. */
  kernelMemory(): Memory {
    return new Memory((address) => this.directPage(address));
  }

  /** Kernel and user memory together. User pages are found even when the TLB does not hold them. */
  memory(subject: Subject): Memory {
    return this.stackOf(subject, true).memory;
  }

  /** The user program in the subject's address space. Undefined if it has none, or the root lacks its file. */
  program(subject: Subject): Executable | undefined {
    return this.stackOf(subject, true).program();
  }

  /** Innermost first, on through trap frames into interrupted kernel and user code. Never empty. */
  backtrace(subject: Subject, limit = 200): Frame[] {
    const stack = this.stackOf(subject, true);
    return framesOf(this.walk(subject, stack), stack, limit);
  }

  /** As `backtrace`, up to the first user frame. Reading a program that is switched out costs a `vm_fault` a page. */
  kernelBacktrace(subject: Subject, limit: number): Frame[] {
    const stack = this.kernelStackOf(subject);
    return framesOf(this.walk(subject, stack), stack, limit).filter(({ user }) => !user);
  }

  /** The stack of code that failed at `pc`, as far as the CPU's registers still describe it. */
  backtraceFrom(
    cpu: number,
    { pc, user, trap }: Pick<Activation, 'pc' | 'user' | 'trap'>,
    limit = 200,
  ): Frame[] {
    const stack = this.stackOf(cpu, true);
    return framesOf(
      unwind(stack, { pc, address: pc, user, trap, registers: this.cpus[cpu].registers() }),
      stack,
      limit,
    );
  }

  /** The code whose trap a CPU is handling, if any. Quick, and reads no program. */
  interruptedCode(cpu: number): Activation | undefined {
    for (const activation of this.walk(cpu, this.kernelStackOf(cpu))) {
      if (activation.trap) return activation;
    }
    return undefined;
  }

  /** A C expression, in the innermost frame. See `Frame.evaluate` for the others. */
  evaluate(text: string, subject: Subject = 0): Value {
    return this.backtrace(subject, 1)[0].evaluate(text);
  }

  /** Thread, program, memory and calls, without DWARF's lines or types. Quick enough for every system call or step. */
  glance(cpu: number): Glance {
    const stack = this.stackOf(cpu, false);
    return { ...stack, activations: () => this.walk(cpu, stack) };
  }

  private get layout(): ThreadLayout | undefined {
    if (this.knownLayout === undefined) this.knownLayout = threadLayout(this.kernel) ?? null;
    return this.knownLayout ?? undefined;
  }

  private activationOf(thread: number): number | undefined {
    if (this.cpus.some(({ number }) => this.currentThread(number) === thread)) return undefined;
    const offset = this.layout?.addressSpace;
    return this.kernel.family === '2.x'
      ? 0
      : (offset && this.kernelMemory().word(thread + offset)) || undefined;
  }

  private directPage(address: number): Page | undefined {
    return address >= kseg0 && address < kseg2 ? this.ramPage(address & physicalMask) : undefined;
  }

  private ramPage(physical: number | undefined): Page | undefined {
    const { ram } = this.machine.processors;
    if (physical === undefined || physical >= ram.size) return undefined;
    return pageOfRam(ram.words, physical);
  }

  /** With `thorough`, the thread's name helps to tell apart programs that have the same code. */
  private stackOf(subject: Subject, thorough: boolean): Stack {
    const cpuNumber = typeof subject === 'number' ? subject : subject.cpu;
    const cpu = cpuNumber === undefined ? undefined : this.cpus[cpuNumber];
    const thread = typeof subject === 'number' ? this.currentThread(subject) : subject.address;
    const inTlb = (address: number): Page | undefined => cpu && this.ramPage(cpu.translate(address));
    const mapped = new Memory((address) => inTlb(address) ?? this.probe.pageOf(thread, address));
    let program: Executable | null | undefined;
    const identify = (): Executable | undefined => {
      const name = thorough ? this.threadAt(thread)?.name : undefined;
      const likely = name ? [name, ...this.expected] : this.expected;
      const atHand = cpu && this.programs.identify(new Memory(inTlb), likely);
      return atHand ?? this.programs.identify(mapped, likely);
    };
    const stack: Stack = {
      kernel: this.kernel,
      cpu,
      thread,
      program: () => (program === undefined ? (program = identify() ?? null) : program) ?? undefined,
      memory: new Memory((address) => {
        if (address >= kseg0) return address < kseg2 ? this.directPage(address) : inTlb(address);
        const found = inTlb(address);
        if (found) return found;
        const loaded = stack.program();
        const constant = loaded && constantPage(loaded, address);
        return thorough ? (mapped.pageAt(address) ?? constant) : (constant ?? mapped.pageAt(address));
      }),
    };
    return stack;
  }

  private kernelStackOf(subject: Subject): Stack {
    return { ...this.stackOf(subject, false), program: () => undefined };
  }

  private walk(subject: Subject, stack: Stack): Generator<Activation> {
    const { cpu } = stack;
    if (cpu)
      return unwind(stack, { pc: cpu.pc, address: cpu.pc, registers: cpu.registers(), user: cpu.userMode });
    const registers = new Array<number | undefined>(32).fill(undefined);
    registers[Register.sp] = typeof subject === 'number' ? undefined : subject.context;
    const pc = this.resumePoint();
    return unwind(stack, { pc, address: pc, registers });
  }

  /** Where a thread that was switched out goes on: just after the switch has taken up its stack. */
  private resumePoint(): number {
    const start = this.kernel.switchFunction ?? 0;
    for (let address = start; address < start + 4 * 64; address += 4) {
      const effect = effectAt(this.kernel.info.elf, address);
      if (effect?.kind === 'load' && effect.register === Register.sp) return address + 4;
    }
    return start;
  }
}

function framesOf(activations: Iterable<Activation>, stack: Stack, limit: number): Frame[] {
  const frames: Frame[] = [];
  for (const activation of activations) if (frames.push(...Frame.of(activation, stack)) >= limit) break;
  return frames;
}
