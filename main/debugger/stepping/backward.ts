// Stepping back through source: the same wires as going forward, looked for in the recording.
import { Exception, type CpuView } from '../../../emulator/cpu';
import { effectAt, Register, type Frame } from '../../inspect';
import { interruptsAndPaging, stepInstructionBack } from '../engine/instructions';
import type { Wire } from '../engine/wires';
import type { SourceEngine } from '../source-engine';
import { calleeAt, callOf, callSites, inCall, inFrame, outermost, type Call } from './calls';
import { callerOf, type Landing, type Stance } from './forward';
import { continuations, lineAt, lineStarts, type Line } from './lines';

/** A place in a function. Control gets to a `start` only from another line. */
interface Mark extends Line {
  kind: 'entry' | 'start' | 'within' | 'call';
  callee?: Call;
}

const nothingEarlier: Landing = { message: 'The recording has nothing earlier from this thread.' };

/** Trips where a frame handed over to the one inside it: at its call, or at the trap that interrupted it. */
export function handOver(
  engine: SourceEngine,
  frame: Frame,
  thread: number | undefined,
): Wire<{ kind: 'entry' }> {
  const entry = { kind: 'entry' } as const;
  if (!frame.trap) return inFrame(engine, frame, thread, frame.address, entry);
  const { code } = frame.trap;
  // The kernel may have moved a system call's return address on already.
  const addresses = code === Exception.syscall ? [frame.pc, frame.pc - 4] : [frame.pc];
  return engine.wires.exception(
    (event) =>
      event.code === code &&
      (addresses.includes(event.pc) || addresses.includes(event.epc)) &&
      engine.cpus[event.cpu].register(Register.sp) === frame.registers[Register.sp] &&
      (!frame.user || engine.inspector.currentThread(event.cpu) === thread) &&
      entry,
  );
}

function marksOf(engine: SourceEngine, call: Call, into: boolean): { mark: Mark; wire: Wire<Mark> }[] {
  const midLine = continuations(call, (address) => lineAt(call, address, into).key);
  const marked = (address: number, kind: Mark['kind']): { mark: Mark; wire: Wire<Mark> } => {
    const mark = { kind, ...lineAt(call, address, into) };
    const seen = (cpu: CpuView): Mark =>
      into && kind === 'call' ? { ...mark, callee: calleeAt(engine, call, cpu) } : mark;
    return { mark, wire: inCall(engine, call, address, seen) };
  };
  return [
    marked(outermost(call.scope).start, 'entry'),
    ...lineStarts(call).map((address) => marked(address, midLine.has(address) ? 'within' : 'start')),
    ...callSites(call).map((address) => marked(address, 'call')),
  ];
}

/**
 * Goes to the start of the line that a call ran last. The current line counts only if it has made a call,
 * since otherwise the step would seem to do nothing. If there is no such line, this gives undefined and stays.
 */
async function lastLine(
  engine: SourceEngine,
  call: Call,
  current: string | undefined,
  into: boolean,
): Promise<Landing | undefined> {
  const start = { moment: engine.timeline.now, cpu: engine.cpu };
  const marks = marksOf(engine, call, into);
  const wires = (isWanted: (mark: Mark) => boolean): Wire<Mark>[] =>
    marks.filter(({ mark }) => isWanted(mark)).map(({ wire }) => wire);

  let found = await engine.rewind(
    wires(({ kind, key }) => key !== current || kind === 'call' || kind === 'entry'),
  );
  if (!found || found.what.kind === 'entry') return void (await engine.goTo(start));
  const { key: line, hidden } = found.what;
  const isOwn = ({ kind, key }: Mark): boolean => key === line && kind !== 'entry';
  // A loop within the line may turn a million times, so its own wires stay out of the search for its start.
  const bounds = wires((mark) => !isOwn(mark) || mark.kind === 'start' || (into && mark.kind === 'call'));
  while (found && isOwn(found.what) && found.what.kind !== 'start') {
    if (found.what.callee) {
      await engine.goTo(start);
      const inside = await lastLine(engine, found.what.callee, undefined, false);
      if (inside) return inside;
      await engine.goTo(found);
    }
    found = await engine.rewind(bounds);
  }
  if (found && !isOwn(found.what)) await engine.replayUntil(wires(isOwn), start.moment);
  return { hidden };
}

export async function stepLineBack(engine: SourceEngine, stance: Stance, into: boolean): Promise<Landing> {
  const [frame] = stance.frames;
  const call = callOf(frame, stance.thread);
  if (!call) return stance.isRunning ? stepAssemblyBack(engine, stance, into) : stepOutBack(engine, stance);
  return (
    (await lastLine(engine, call, lineAt(call, frame.address, false).key, into)) ??
    stepOutBack(engine, stance)
  );
}

/** Goes back to the call that led here. */
export async function stepOutBack(engine: SourceEngine, { frames, thread }: Stance): Promise<Landing> {
  const caller = callerOf(frames);
  if (!caller) return nothingEarlier;
  const found = await engine.rewind([handOver(engine, caller, thread)]);
  return found ? {} : nothingEarlier;
}

async function stepAssemblyBack(
  engine: SourceEngine,
  { frames: [frame], thread }: Stance,
  into: boolean,
): Promise<Landing> {
  const { executable, pc } = frame;
  const followsCall = executable && effectAt(executable.info.elf, pc - 8)?.kind === 'call';
  if (followsCall && !into && (await engine.rewind([inFrame(engine, frame, thread, pc - 8, true)])))
    return {};
  await stepInstructionBack(engine, interruptsAndPaging);
  return {};
}
