import type { FunctionScope } from '../../../toolchain/debuginfo';
import { instructionsOf, outermost, type Call } from './calls';

/** The line that an address belongs to, as one call sees it. */
export interface Line {
  /** The same for all code of a line. */
  key: string;
  /** How many inlined frames lie inside it, which a step over does not show. */
  hidden: number;
}

function isWithin(inner: FunctionScope | undefined, outer: FunctionScope | undefined): boolean {
  return inner !== undefined && (inner === outer || isWithin(inner.inlinedInto, outer));
}

/** Unless `intoInlined`, code that was inlined counts as the line that calls it. */
export function lineAt({ info, scope }: Call, address: number, intoInlined: boolean): Line {
  const frames = info.sourceFramesAt(address);
  const hidden = intoInlined
    ? 0
    : Math.max(
        0,
        frames.findIndex((frame) => isWithin(scope, frame.scope)),
      );
  const { position } = frames[hidden];
  return { key: `${position?.file}:${position?.line}`, hidden };
}

/** Every address after the prologue at which a line of the function starts or goes on. */
export function lineStarts({ info, scope }: Call): number[] {
  const { ranges, start: entry } = outermost(scope);
  const body = info.afterPrologue(entry);
  return info
    .linesAround(entry)
    .map(({ start }) => start)
    .filter((start) => start >= body && ranges.some((range) => range.start <= start && start < range.end));
}

/** The addresses that control can come to from their own line, so that being there does not mean it has just begun. */
export function continuations(call: Call, keyAt: (address: number) => string): Set<number> {
  const body = call.info.afterPrologue(outermost(call.scope).start);
  const addresses = new Set(
    lineStarts(call).filter((start) => start > body && keyAt(start - 4) === keyAt(start)),
  );
  for (const { address, flow, target } of instructionsOf(call)) {
    if (flow !== 'call' && target !== undefined && keyAt(target) === keyAt(address)) addresses.add(target);
  }
  return addresses;
}
