import type { WatchpointHit } from '../../../emulator/cpu';
import { bareType, type CType } from '../../../toolchain/debuginfo';
import { UserError } from '../../errors';
import { formatValue, kseg0, Value, type Frame } from '../../inspect';
import type { WatchKind } from '../../protocol/debugger';
import type { Engine } from '../engine/engine';
import type { Wire } from '../engine/wires';
import { callOf, outermost, type Call } from '../stepping/calls';

/** A piece of memory that the user has named. Unlike a value, it stays good while the machine moves. */
export interface Watched {
  expression: string;
  address: number;
  size: number;
  type: CType;
  /** For user memory, the thread whose address space it is in. */
  thread?: number;
  /** For a local variable, the call that it belongs to. */
  owner?: Call;
}

const maxCallDepth = 200;

/** `frames` starts at the frame in which the expression was read. */
export function watchedFor(
  expression: string,
  value: Value,
  frames: Frame[],
  thread: number | undefined,
): Watched {
  const { address, size, type } = value;
  if (address === undefined || size === 0) {
    throw new UserError(
      `${expression} is not in memory here: it is a computed value, or the optimiser keeps it in a register. Choose a variable, or compile this file without optimisation.`,
    );
  }
  const [frame] = frames;
  const isLocal = [...frame.locals(), ...frame.parameters()].some(
    ({ value: local }) =>
      local.address !== undefined && local.address <= address && address < local.address + local.size,
  );
  const owner = isLocal ? callOf(frame, thread) : undefined;
  return { expression, address, size, type, thread: address < kseg0 ? thread : undefined, owner };
}

function isInProgress(engine: Engine, { scope, frameAddress, info }: Call, cpu: number): boolean {
  let depth = 0;
  for (const activation of engine.inspector.glance(cpu).activations()) {
    if (activation.frameAddress === frameAddress)
      return info.functionAt(activation.address) === outermost(scope);
    if (++depth > maxCallDepth) break;
  }
  return false;
}

/** With `whileAlive`, a local variable's place on the stack is left alone once its call has returned. */
export function accessWire<What>(
  engine: Engine,
  { address, size, thread, owner }: Watched,
  { kind, whileAlive }: { kind: WatchKind; whileAlive: boolean },
  what: (hit: WatchpointHit) => What,
): Wire<What> {
  const { inspector } = engine;
  return engine.wires.access(
    { address, length: size, kind },
    (hit) =>
      (!thread || inspector.currentThread(hit.cpu) === thread) &&
      (!whileAlive || !owner || isInProgress(engine, owner, hit.cpu)) &&
      what(hit),
  );
}

/** What a scalar holds before and after an access, with the machine standing on either side of it. */
export function valuesAround(
  engine: Engine,
  watched: Watched,
  hit: WatchpointHit,
): [string, string] | undefined {
  const { address, size, type } = watched;
  if (['struct', 'union', 'array'].includes(bareType(type).kind)) return undefined;
  const { source } = engine.inspector.evaluate('0', hit.cpu);
  const format = (word: number): string => {
    const bytes = source.memory.read(address, size) ?? new Uint8Array(size);
    const offset = hit.address - (hit.address % 4) - address;
    for (let byte = 0; byte < 4; byte++) bytes[offset + byte] = word >>> (24 - 8 * byte);
    return formatValue(new Value(type, { bytes }, source));
  };
  return [format(hit.before), format(hit.after)];
}

/** A sentence about an access that has just happened, or that the next instruction makes. */
export function describeAccess(
  engine: Engine,
  watched: Watched,
  hit: WatchpointHit,
  isAhead: boolean,
): string {
  const name = `\`${watched.expression}\``;
  const values = valuesAround(engine, watched, hit);
  if (!hit.write)
    return `${name} ${isAhead ? 'is read here' : 'was just read'}${values ? `: \`${values[1]}\`` : ''}.`;
  if (!values) return `${name} ${isAhead ? 'is written here' : 'was just written'}.`;
  const [before, after] = values;
  if (isAhead)
    return `${name} is set to \`${after}\` here.${before === after ? '' : ` Until now it was \`${before}\`.`}`;
  return before === after
    ? `${name} was set to \`${after}\` again.`
    : `${name} changed from \`${before}\` to \`${after}\`.`;
}
