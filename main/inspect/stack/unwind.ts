import { Cause, Cp0Register, type CpuView } from '../../../emulator/cpu';
import type { FrameRule } from '../../../toolchain/debuginfo';
import type { Kernel } from '../kernel';
import { kseg0, type Memory } from '../memory/memory';
import type { Executable } from '../memory/programs';
import { frameRuleAt, leafRule } from './frame-rules';
import { effectAt, preserved, Register } from './instructions';
import { type ControlName, statusWasUser } from './trap-code';

const { sp, ra, k1 } = Register;

/** Why code was interrupted. `code` is the exception code: 0 an interrupt, 8 a system call. */
export interface Trap {
  code: number;
  vaddr: number;
}

/** The state of one call that has not returned. */
export interface Activation {
  /** Where it goes on. For a fault, the instruction that failed. */
  pc: number;
  /** The instruction that stands for it in the source: `pc`, or the call that returns there. */
  address: number;
  /** By number. A caller knows only those that its callees had to preserve. */
  registers: (number | undefined)[];
  /** Undefined for a program that is not in the root. */
  executable?: Executable;
  user: boolean;
  /** The caller's stack pointer. It stays the same for the whole of a call, and so names it. */
  frameAddress?: number;
  /** Set if this code did not call the frame before it, but was interrupted. */
  trap?: Trap;
}

export interface Stack {
  kernel: Kernel;
  memory: Memory;
  program(): Executable | undefined;
  /** The address of its `struct thread`, if it has one yet. */
  thread?: number;
  /** Has what a trap has not saved yet. Undefined for a thread that is not running. */
  cpu?: CpuView;
}

type Start = Pick<Activation, 'pc' | 'address' | 'registers' | 'trap'> & { user?: boolean };

/** Walks from the innermost call outwards, through trap frames. It ends where the stack stops making sense. */
export function* unwind(stack: Stack, first: Start): Generator<Activation> {
  for (let next: Start | undefined = first; next;) {
    const user: boolean = next.user ?? false;
    const executable = user ? stack.program() : stack.kernel.executable;
    const activation: Activation = { ...next, user, executable };
    if (!user && stack.kernel.trapCode.holds(next.address)) {
      activation.frameAddress = next.registers[sp];
      next = interrupted(stack, activation);
    } else {
      const isCall = next.address !== next.pc;
      const rule = executable && frameRuleAt(executable.info, next.address);
      // Code that has just jumped to nowhere has no frame yet.
      const isLost = !isCall && executable && executable.info.elf.instructionAt(next.pc) === undefined;
      next = callerOf(stack.memory, activation, rule ?? (isLost ? leafRule() : undefined));
    }
    yield activation;
  }
}

/** Also fills in the callee's `frameAddress`. */
function callerOf(memory: Memory, callee: Activation, rule: FrameRule | undefined): Start | undefined {
  const base = rule && callee.registers[rule.register];
  if (!rule || base === undefined || !callee.executable) return undefined;
  const frameAddress = (callee.frameAddress = (base + rule.offset) >>> 0);
  const restored = (register: number): number | undefined => {
    const offset = rule.saved.get(register);
    return offset === undefined ? callee.registers[register] : memory.word(frameAddress + offset);
  };
  const pc = restored(ra);
  const { elf, symbols } = callee.executable.info;
  if (pc === undefined || effectAt(elf, pc - 8)?.kind !== 'call') return undefined;
  if (symbols.functionAt(callee.address)?.address === elf.entry) return undefined;
  // Each caller lies higher on the stack, which is what ends a walk over damaged frames.
  if (frameAddress < (callee.registers[sp] ?? 0) + (rule.saved.has(ra) ? 1 : 0)) return undefined;
  const registers = new Array<number | undefined>(32).fill(undefined);
  for (const register of preserved) registers[register] = restored(register);
  [registers[0], registers[sp]] = [0, frameAddress];
  return { pc, address: pc - 8, registers, user: callee.user };
}

function interrupted({ kernel, memory, cpu }: Stack, handler: Activation): Start | undefined {
  const { trapCode } = kernel;
  const frame = handler.registers[sp];
  if (frame === undefined) return undefined;
  const slots = trapCode.slotsAt(handler.pc);
  const saved = (name: number | ControlName, live: number | undefined): number | undefined => {
    const offset = slots.get(name);
    return offset === undefined ? live : memory.word(frame + offset);
  };
  const registers = handler.registers.map((live, register) => saved(register, live));
  const control = (name: ControlName): number | undefined => saved(name, cpu?.cp0(Cp0Register[name]));
  const [status, cause, vaddr] = [control('status'), control('cause'), control('badVaddr')];
  let epc = control('epc');
  if (status === undefined || cause === undefined) return undefined;
  const user = (status & statusWasUser) !== 0;
  if (trapCode.isLeavingAt(handler.pc)) epc = leavingFor(kernel, handler);
  else if (!slots.has(sp) && (trapCode.hasFrameAt(handler.pc) || (user && frame >= kseg0))) {
    // The entry code keeps the old stack pointer in k1 until it has somewhere to put it.
    registers[sp] = handler.registers[k1];
  }
  if (epc === undefined || (!user && slots.has(sp) && (registers[sp] ?? 0) <= frame)) return undefined;
  if (!user && slots.size === 0 && trapCode.holds(epc)) return undefined;
  const code = (cause >>> 2) & 31;
  const failedInDelaySlot =
    code !== 0 && (cause & Cause.delaySlot) !== 0 && !trapCode.isLeavingAt(handler.pc);
  const pc = failedInDelaySlot ? epc + 4 : epc;
  return { pc, address: pc, registers, user, trap: { code, vaddr: vaddr ?? 0 } };
}

/** The target of the jump that ends a trap. */
function leavingFor(kernel: Kernel, { pc, registers }: Activation): number | undefined {
  const jump = [pc, pc - 4, pc + 4]
    .map((address) => effectAt(kernel.info.elf, address))
    .find((effect) => effect?.kind === 'jump-register');
  return jump && registers[jump.register];
}
