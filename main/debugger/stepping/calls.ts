// One call of a function, and how to recognise it while the machine runs.
import { disassemble, type CpuView, type Disassembly } from '../../../emulator/cpu';
import type { DebugInfo, FunctionScope } from '../../../toolchain/debuginfo';
import { frameRuleAt, Register, type Frame } from '../../inspect';
import type { Engine } from '../engine/engine';
import type { Wire } from '../engine/wires';
import type { SourceEngine } from '../source-engine';
import { syscallHandler } from './syscalls';

export interface Call {
  info: DebugInfo;
  /** May be a copy that was inlined. */
  scope: FunctionScope;
  /** The caller's stack pointer. Unknown for a system call's handler. */
  frameAddress?: number;
  /** Needed where the frame's address alone does not tell threads apart. */
  thread?: number;
  /** Where a step into it lands, if not at its first line. */
  landing?: number;
}

/** Undefined for assembly, and for code without debug information. */
export function callOf({ executable, scope, frameAddress, user }: Frame, thread?: number): Call | undefined {
  return (
    executable && scope && { info: executable.info, scope, frameAddress, thread: user ? thread : undefined }
  );
}

export function outermost(scope: FunctionScope): FunctionScope {
  return scope.inlinedInto ? outermost(scope.inlinedInto) : scope;
}

export function* instructionsOf({ info, scope }: Call): Generator<Disassembly & { address: number }> {
  for (const { start, end } of outermost(scope).ranges) {
    for (let address = start; address < end; address += 4) {
      yield { address, ...disassemble(info.elf.instructionAt(address) ?? 0, address) };
    }
  }
}

/** Trips when this very call reaches an address: not a recursive one, an interrupt's, or another thread's. */
export function inCall<What>(
  engine: Engine,
  { info, frameAddress, thread }: Call,
  address: number,
  test: (cpu: CpuView) => What | undefined,
): Wire<What> {
  const rule = frameAddress === undefined ? undefined : frameRuleAt(info, address);
  const word = info.elf.instructionAt(address);
  return engine.wires.at(
    address,
    (cpu) =>
      (!rule || (cpu.register(rule.register) + rule.offset) >>> 0 === frameAddress) &&
      (!thread ||
        (cpu.readWord(address) === word && engine.inspector.currentThread(cpu.number) === thread)) &&
      test(cpu),
  );
}

/** Trips when a frame that is further out on the stack is at an address, with nothing called from it. */
export function inFrame<What>(
  engine: Engine,
  { user, registers }: Frame,
  thread: number | undefined,
  address: number,
  what: What,
): Wire<What> {
  return engine.wires.atEachTry(
    address,
    (cpu) =>
      cpu.register(Register.sp) === registers[Register.sp] &&
      (!user || engine.inspector.currentThread(cpu.number) === thread) &&
      what,
  );
}

/** The addresses at which a function calls another, or ends by jumping to one. */
export function callSites(call: Call): number[] {
  const own = outermost(call.scope);
  return [...instructionsOf(call)]
    .filter(
      ({ flow, target }) =>
        flow === 'call' || (flow === 'jump' && target && call.info.functionAt(target) !== own),
    )
    .map(({ address }) => address);
}

/** The call that a CPU is about to make, if there is C to step into. For a system call it is the handler's. */
export function calleeAt(engine: SourceEngine, caller: Call, cpu: CpuView): Call | undefined {
  const { info, thread } = caller;
  const word = info.elf.instructionAt(cpu.pc) ?? 0;
  const { flow, target = cpu.register(word >>> 21) } = disassemble(word, cpu.pc);
  const scope = info.functionAt(target);
  if (!scope) return cpu.userMode ? syscallHandler(engine, info, target, cpu.number) : undefined;
  return {
    info,
    scope,
    thread,
    frameAddress: flow === 'call' ? cpu.register(Register.sp) : caller.frameAddress,
  };
}
