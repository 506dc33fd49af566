import { type DebugHooks, Exception, type Remove } from '../../emulator/cpu';
import { type Inspector, Register } from '../inspect';
import { exitCallNumber } from './system-calls';

/** A program that cannot exit keeps trying or spins, so it is enough to look at some calls. */
const callsPerSlice = 24;
const slicesToWait = 50;

/** Notices an `_exit` that returns to its program. */
export class ExitWatch {
  private callsLeft = 0;
  private stopWatchingCalls?: Remove;
  private stopWatchingReturns?: Remove;
  /** By thread: where its call would come back, and for how many more slices that is expected. */
  private readonly exiting = new Map<number | undefined, { pc: number; ra: number; slicesLeft: number }>();

  constructor(
    private readonly inspector: Inspector,
    private readonly hooks: DebugHooks,
    private readonly returned: (cpu: number) => void,
  ) {
    this.nextSlice();
  }

  nextSlice(): void {
    this.callsLeft = callsPerSlice;
    this.stopWatchingCalls ??= this.hooks.observe({
      exceptions: [Exception.syscall],
      onException: ({ cpu, epc }) => this.noteCall(cpu, epc),
    });
    for (const [thread, exit] of this.exiting) if (--exit.slicesLeft === 0) this.exiting.delete(thread);
    if (this.exiting.size > 0) return;
    this.stopWatchingReturns?.();
    this.stopWatchingReturns = undefined;
  }

  private noteCall(cpu: number, epc: number): void {
    const { inspector } = this;
    if (--this.callsLeft === 0) {
      this.stopWatchingCalls?.();
      this.stopWatchingCalls = undefined;
    }
    if (inspector.cpus[cpu].register(Register.v0) !== exitCallNumber[inspector.kernel.family]) return;
    const ra = inspector.cpus[cpu].register(Register.ra);
    this.exiting.set(inspector.currentThread(cpu), { pc: epc + 4, ra, slicesLeft: slicesToWait });
    this.stopWatchingReturns ??= this.hooks.observe({
      exceptions: [],
      onUserReturn: (...at) => this.noteReturn(...at),
    });
  }

  private noteReturn(cpu: number, pc: number): void {
    const thread = this.inspector.currentThread(cpu);
    const exit = this.exiting.get(thread);
    this.exiting.delete(thread);
    // A forked child may have been given the struct of the thread that exited, but it returns from fork.
    if (exit?.pc === pc && exit.ra === this.inspector.cpus[cpu].register(Register.ra)) this.returned(cpu);
  }
}
