// Stepping forward through source. The machine runs freely to wires that only this call can trip, so
// interrupts, recursion and other threads cannot derail a step.
import { disassemble } from '../../../emulator/cpu';
import { bareType, sizeOf } from '../../../toolchain/debuginfo';
import { UserError } from '../../errors';
import { effectAt, formatValue, Register, Value, type Frame } from '../../inspect';
import { interruptsAndPaging, sameActivity, stepInstruction } from '../engine/instructions';
import type { Wire } from '../engine/wires';
import type { SourceEngine } from '../source-engine';
import { calleeAt, callOf, callSites, inCall, inFrame, outermost, type Call } from './calls';
import { lineAt, lineStarts } from './lines';
import { syscallHandler } from './syscalls';

/** Where a step starts. */
export interface Stance {
  /** From the frame to step in, outwards. */
  frames: Frame[];
  thread: number | undefined;
  /** The first frame is the very code that the engine's CPU is running. */
  isRunning: boolean;
}

/** Where a step ends, beside the engine's CPU and moment. */
export interface Landing {
  /** The inlined frames that the step went over, and that are not shown. */
  hidden?: number;
  message?: string;
}

/** The nearest frame further out that has C source and a stack frame of its own. */
export function callerOf(frames: Frame[]): Frame | undefined {
  const own = frames.findIndex(({ scope }) => !scope?.inlinedInto);
  return frames.slice(own + 1).find(({ scope }) => scope);
}

function returnWires(engine: SourceEngine, { frames, thread }: Stance): Wire<Landing>[] {
  const caller = callerOf(frames);
  return caller ? [inFrame(engine, caller, thread, caller.pc, {})] : [];
}

function entryWire(engine: SourceEngine, callee: Call): Wire<Landing> {
  const body = callee.landing ?? callee.info.afterPrologue(callee.scope.start);
  return inCall(engine, callee, body, () => ({ hidden: lineAt(callee, body, false).hidden }));
}

export async function stepLine(engine: SourceEngine, stance: Stance, into: boolean): Promise<Landing> {
  const [frame] = stance.frames;
  const call = callOf(frame, stance.thread);
  if (!call) return stance.isRunning ? stepAssembly(engine, stance, into) : stepOut(engine, stance);
  const current = lineAt(call, frame.address, false).key;
  const exits: Wire<Landing & { callee?: Call }>[] = [
    ...lineStarts(call).flatMap((address) => {
      const { key, hidden } = lineAt(call, address, into);
      return key === current ? [] : inCall(engine, call, address, () => ({ hidden }));
    }),
    ...returnWires(engine, stance),
  ];
  const sites = into ? callSites(call) : [];
  const calls = sites.map((address) =>
    inCall(engine, call, address, (cpu) => {
      const callee = calleeAt(engine, call, cpu);
      return callee && { callee };
    }),
  );
  const imminent =
    stance.isRunning && sites.includes(frame.pc) ? calleeAt(engine, call, engine.view) : undefined;
  const found = imminent ? { callee: imminent } : (await engine.forward([...exits, ...calls])).what;
  return found.callee ? (await engine.forward([entryWire(engine, found.callee), ...exits])).what : found;
}

export async function stepOut(engine: SourceEngine, stance: Stance): Promise<Landing> {
  const [frame, ...outer] = stance.frames;
  if (frame.scope?.inlinedInto)
    return stepLine(engine, { ...stance, frames: outer, isRunning: false }, false);
  const wires = returnWires(engine, stance);
  if (wires.length === 0)
    throw new UserError(`${frame.name ?? 'This code'} has no caller to return to. Use Continue.`);
  await engine.forward(wires);
  const type = frame.scope?.type.returns;
  const isInRegister =
    type && ['integer', 'enum', 'pointer'].includes(bareType(type).kind) && sizeOf(type) <= 4;
  if (!isInRegister || callerOf(stance.frames) !== outer[0]) return {};
  const { source } = engine.inspector.evaluate('0', engine.cpu);
  const result = formatValue(Value.of(type, engine.view.register(Register.v0), source));
  return { message: `\`${frame.name}\` returned \`${result}\`.` };
}

async function stepAssembly(
  engine: SourceEngine,
  { frames, thread }: Stance,
  into: boolean,
): Promise<Landing> {
  const { inspector, wires } = engine;
  const [{ executable, position }] = frames;
  for (;;) {
    const { view } = engine;
    const { mnemonic, flow } = disassemble(inspector.memory(engine.cpu).word(view.pc) ?? 0, view.pc);
    if (mnemonic === 'syscall' && executable) {
      const made = effectAt(executable.info.elf, view.register(Register.ra) - 8);
      const stub = (made?.kind === 'call' && made.target) || view.pc;
      const handler = into ? syscallHandler(engine, executable.info, stub, engine.cpu) : undefined;
      const back = inFrame<Landing>(engine, frames[0], thread, view.pc + 4, {});
      return (await engine.forward(handler ? [entryWire(engine, handler), back] : [back])).what;
    }
    if (flow === 'call' && !into) await engine.forward([wires.at(view.pc + 8, sameActivity(engine))]);
    else await stepInstruction(engine, interruptsAndPaging);

    const [now] = inspector.backtrace(engine.cpu, 1);
    const call = callOf(now, thread);
    const isAtEntry = call && now.pc === outermost(call.scope).start;
    if (isAtEntry && call.info.afterPrologue(now.pc) > now.pc) {
      return (await engine.forward([entryWire(engine, { ...call, scope: outermost(call.scope) })])).what;
    }
    if (!position || now.position?.line !== position.line || now.position.file !== position.file) return {};
  }
}
