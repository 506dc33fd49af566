// From a value back to the line that gave it, past the copies that only the compiler and the trap code made.
import { hex } from '../../../emulator';
import type { WatchpointHit } from '../../../emulator/cpu';
import { bareType, type CType } from '../../../toolchain/debuginfo';
import { formatValue, Register } from '../../inspect';
import type { Engine } from '../engine/engine';
import type { Sighting } from '../engine/wires';
import { inCall, outermost } from '../stepping/calls';
import type { Landing } from '../stepping/forward';
import { baseOf, secondOperandOf, sourcesOf, type Load } from './data-flow';
import { nameAt } from './naming';
import { accessWire, describeAccess, valuesAround, watchedFor, type Watched } from './watched';

/** A way to go further back. */
export interface Lead {
  label: string;
  follow(): Promise<Finding>;
}

export interface Finding extends Landing {
  leads?: Lead[];
}

interface Suspect {
  watched: Watched;
  /** False for memory that no variable in sight accounts for. */
  isNamed: boolean;
  load: Load;
}

/** The variable that the user asked about, when its value came by way of others. */
interface Subject {
  expression: string;
  value: string;
}

const maxCopies = 64;
const maxOtherSuspects = 3;

async function suspectOf(engine: Engine, load: Load): Promise<Suspect> {
  const { inspector } = engine;
  const { address, size, cpu } = await engine.goTo(load);
  const frames = inspector.backtrace(cpu, 1);
  const named = nameAt(frames[0], address, size);
  const type: CType = {
    kind: 'typedef',
    name: 'vaddr_t',
    target: { kind: 'integer', name: 'unsigned', size, signed: false, style: 'number' },
  };
  const isWhole = named?.value.address === address && named.value.size === size;
  const value = isWhole ? named.value : frames[0].valueAt(address, type);
  const watched = watchedFor(
    named?.expression ?? `*${hex(address)}`,
    value,
    frames,
    inspector.currentThread(cpu),
  );
  return { watched, isNamed: named !== undefined, load };
}

/** Whether the store that the CPU stands before saves a register, a temporary or an argument that has just come in. */
function isMereCopy({ inspector, view, cpu }: Engine, isNamed: boolean): boolean {
  const [{ executable, user }] = inspector.backtrace(cpu, 1);
  const base = baseOf(view.readWord(view.pc) ?? 0);
  if (!user && inspector.kernel.trapCode.holds(view.pc)) return true;
  if (base !== Register.sp && base !== Register.fp) return false;
  return !isNamed || (executable?.info.afterPrologue(view.pc) ?? 0) > view.pc;
}

const storedRegister = ({ view }: Engine): number => secondOperandOf(view.readWord(view.pc) ?? 0);

async function findWrite(engine: Engine, watched: Watched): Promise<Sighting<WatchpointHit> | Finding> {
  const { expression, owner, address, type } = watched;
  const start = { moment: engine.timeline.now, cpu: engine.cpu };
  const write = accessWire(engine, watched, { kind: 'write', whileAlive: false }, (hit) => hit);
  // An argument that comes on the stack is written before its call begins.
  const isBornWithCall = owner && address < (owner.frameAddress ?? 0);
  const birth = isBornWithCall
    ? [inCall(engine, owner, outermost(owner.scope).start, () => 'birth' as const)]
    : [];
  const found = await engine.rewind<WatchpointHit | 'birth'>([write, ...birth]);
  if (found && found.what !== 'birth') return { ...found, what: found.what };
  await engine.goTo(start);
  if (found)
    return {
      message: `\`${expression}\` was never given a value in this call. It holds whatever was on the stack.`,
    };
  const value = formatValue(engine.inspector.backtrace(engine.cpu, 1)[0].valueAt(address, type));
  const since = engine.timeline.first === 0 ? 'the machine started' : 'the oldest moment that is recorded';
  return {
    message: `Nothing has written to \`${expression}\` since ${since}. It has been \`${value}\` all along.`,
  };
}

/** Makes a lead start from the present moment, wherever the machine is when it is followed. */
function leadFromHere(
  engine: Engine,
  label: string,
  follow: () => Promise<Finding>,
  from = { moment: engine.timeline.now, cpu: engine.cpu },
): Lead {
  return { label, follow: () => engine.goTo(from).then(follow) };
}

export async function lastWrite(
  engine: Engine,
  watched: Watched,
  isNamed = true,
  subject?: Subject,
  copies = 0,
): Promise<Finding> {
  const write = await findWrite(engine, watched);
  if (!('what' in write)) return write;
  const register = storedRegister(engine);
  const value = valuesAround(engine, watched, write.what)?.[1];
  const own = isNamed && value !== undefined ? { expression: watched.expression, value } : undefined;
  if (copies < maxCopies && isMereCopy(engine, isNamed))
    return traceRegisters(engine, [register], subject ?? own, copies + 1);
  const via =
    subject && subject.expression !== watched.expression
      ? ` \`${subject.expression}\` gets it from there.`
      : '';
  return {
    message: describeAccess(engine, watched, write.what, true) + via,
    leads: [
      ...(register === 0
        ? []
        : [leadFromHere(engine, 'Where That Came From', () => traceRegisters(engine, [register], own))]),
      leadFromHere(engine, 'The Write Before', () => lastWrite(engine, watched, isNamed)),
    ],
  };
}

/** Goes back to where the engine's CPU got what is in some registers. With `isAddress`, pointers come first. */
export async function traceRegisters(
  engine: Engine,
  registers: number[],
  subject?: Subject,
  copies = 0,
  isAddress = false,
): Promise<Finding> {
  const start = { moment: engine.timeline.now, cpu: engine.cpu };
  const { loads, origin } = await sourcesOf(engine, registers);
  if (loads.length === 0) {
    await engine.goTo(origin ?? start);
    const what = subject ? `The \`${subject.value}\` in \`${subject.expression}\`` : 'The value';
    return { message: `${what} comes from here.` };
  }
  const suspects: Suspect[] = [];
  for (const load of loads.slice(-2 * maxOtherSuspects)) {
    const suspect = await suspectOf(engine, load);
    if (suspects.every(({ watched }) => watched.address !== load.address)) suspects.push(suspect);
  }
  const rank = ({ watched }: Suspect): number =>
    watched.expression === 'curthread' ? 2 : isAddress && bareType(watched.type).kind === 'pointer' ? 0 : 1;
  const [first, ...others] = suspects.sort((a, b) => rank(a) - rank(b));
  await engine.goTo(first.load);
  const finding = await lastWrite(engine, first.watched, first.isNamed, subject, copies);
  const alternatives = others
    .filter(({ isNamed }) => isNamed)
    .slice(0, maxOtherSuspects)
    .map(({ watched, load }) =>
      leadFromHere(engine, `Last Write of ${watched.expression}`, () => lastWrite(engine, watched), load),
    );
  return { ...finding, leads: [...(finding.leads ?? []), ...alternatives] };
}
