import { Exception, type ExceptionEvent, type Observer } from '../../emulator/cpu';
import { type Executable, type Inspector, Register } from '../inspect';
import type { TracedCall } from '../protocol/strace';
import { Arguments } from './arguments';
import type { Catalog } from './catalog';

const maxStackDepth = 12;
/** Calls whose threads were killed never return. */
const maxOpenCalls = 1024;

/** A call as it leaves the machine, with addresses where the window has lines. */
export interface RawCall extends Omit<TracedCall, 'caller' | 'handler'> {
  /** The program's frames, innermost first. */
  stack: number[];
}

export interface TraceListener {
  began(call: RawCall, program: Executable | undefined): void;
  /** The same object, which now has its result. */
  ended(call: RawCall): void;
}

interface OpenCall {
  call: RawCall;
  given: Arguments;
  /** The registers that tell this call's return from any other entry to user mode. */
  place: { pc: number; sp: number; ra: number };
}

/** Pairs each system call with its return. Each thread has one at a time, but the threads interleave. */
export class Tracer implements Observer {
  readonly exceptions = [Exception.syscall];
  count = 0;
  private readonly open = new Map<number | undefined, OpenCall>();
  private readonly processes = new Map<number | undefined, number>();
  private processCount = 0;

  constructor(
    private readonly inspector: Inspector,
    private readonly catalog: Catalog,
    private readonly listener: TraceListener,
    private readonly isReplay: () => boolean,
  ) {}

  get unfinished(): RawCall[] {
    return [...this.open.values()].map(({ call }) => call);
  }

  onException({ cpu, epc, fromUser }: ExceptionEvent): void {
    if (!fromUser || this.isReplay()) return;
    const registers = this.inspector.cpus[cpu].registers();
    const view = this.inspector.glance(cpu);
    const signature = this.catalog.signatureOf(registers[Register.v0]);
    const given = new Arguments(signature, this.catalog, registers, view.memory);
    const stack: number[] = [];
    for (const { user, address } of view.activations())
      if (user && stack.push(address) >= maxStackDepth) break;
    const program = view.program();
    const process = this.processes.get(view.thread) ?? ++this.processCount;
    const call: RawCall = {
      id: ++this.count,
      program: program?.path ?? '?',
      process,
      name: signature.name,
      arguments: given.text,
      result: null,
      failed: false,
      stack,
    };
    // The struct of a thread that has exited is soon another's.
    if (call.name === '_exit') this.processes.delete(view.thread);
    else this.processes.set(view.thread, process);
    if (this.open.size >= maxOpenCalls) this.open.delete(this.open.keys().next().value);
    const place = { pc: epc + 4, sp: registers[Register.sp], ra: registers[Register.ra] };
    this.open.set(view.thread, { call, given, place });
    this.listener.began(call, program);
  }

  onUserReturn(cpu: number, pc: number): void {
    if (this.open.size === 0 || this.isReplay()) return;
    const thread = this.inspector.currentThread(cpu);
    const open = this.open.get(thread);
    if (!open) return;
    this.open.delete(thread);
    const { call, given, place } = open;
    const registers = this.inspector.cpus[cpu].registers();
    const isSameFrame = registers[Register.sp] === place.sp && registers[Register.ra] === place.ra;
    if (isSameFrame && (pc === place.pc || pc === place.pc - 4)) {
      Object.assign(
        call,
        given.complete(registers, () => this.inspector.glance(cpu).memory),
      );
      call.arguments = given.text;
      this.processes.set(thread, call.process);
    } else if (call.name.startsWith('exec')) call.result = '0';
    else this.processes.delete(thread);
    this.listener.ended(call);
  }

  /** Call it when tracing pauses, since the returns will be missed. */
  forgetOpenCalls(): void {
    this.open.clear();
  }
}
