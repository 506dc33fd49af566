import { Cp0Register, type CpuView } from '../../emulator/cpu';
import { DebugInfo } from '../../toolchain/debuginfo';
import { kseg0, type Memory } from './memory/memory';
import type { Executable } from './memory/programs';
import { Register } from './stack/instructions';
import { statusWasUser, TrapCode } from './stack/trap-code';

/** The functions that switch from one thread's stack to another's. */
const switchFunctions = ['mips_switch', 'switchframe_switch'];

/** What a kernel's file says about how it is arranged. Nothing is read until it is asked for. */
export class Kernel {
  readonly info: DebugInfo;
  readonly executable: Executable;
  private knownTrapCode?: TrapCode;

  constructor(bytes: Uint8Array) {
    this.info = new DebugInfo(bytes);
    this.executable = { path: 'kernel', info: this.info };
  }

  /** 1.99 counts as 2.x. It too has many CPUs, and keeps `curthread` in a register. */
  get family(): '1.x' | '2.x' {
    return this.addressOf('cputhreads') === undefined ? '1.x' : '2.x';
  }

  get trapCode(): TrapCode {
    return (this.knownTrapCode ??= new TrapCode(this.info));
  }

  get switchFunction(): number | undefined {
    return this.addressOf(...switchFunctions);
  }

  /** Where a 2.x kernel keeps `curthread`. */
  get threadRegister(): number {
    return this.trapCode.swapsS7AndGp ? Register.gp : Register.s7;
  }

  /** The first address past the kernel's own code and data. */
  get end(): number {
    return Math.max(kseg0, ...this.info.elf.segments.map(({ address, size }) => address + size));
  }

  /** The address of the first of these symbols that the kernel has. */
  addressOf(...names: string[]): number | undefined {
    return names.map((name) => this.info.symbols.find(name)).find(Boolean)?.address;
  }

  /** The address of the `struct thread` that a CPU is running. Undefined early in boot, and in 1.11's scheduler. */
  currentThread(cpu: CpuView, memory: Memory): number | undefined {
    const table = this.addressOf('cputhreads');
    if (table === undefined) return memory.word(this.addressOf('curthread') ?? 0) || undefined;
    // The register belongs to the program until the trap code has loaded it.
    const hasUserRegisters =
      cpu.userMode || (this.trapCode.holds(cpu.pc) && (cpu.cp0(Cp0Register.status) & statusWasUser) !== 0);
    return (
      (hasUserRegisters ? memory.word(table + 4 * cpu.number) : cpu.register(this.threadRegister)) ||
      undefined
    );
  }
}
