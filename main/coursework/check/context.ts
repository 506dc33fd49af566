import type { Project } from '../../project/project';
import type { Wiring } from '../../protocol/coursework';
import type { Assignment } from '../assignment/assignment';
import type { Sources } from '../sources';
import type { Bench } from './bench';
import { pointerTo, type Verdict } from './wording';

/** What the judge of each kind of part works with. */
export interface CheckContext {
  project: Project;
  assignment: Assignment;
  sources: Sources;
  wiring: Wiring;
  bench: Bench;
  studentName: string;
  /** The calls whose parts have failed so far. */
  brokenCalls: Set<string>;
}

export function numberOf({ wiring }: CheckContext, name: string): number | undefined {
  return wiring.rows.find((row) => row.name === name)?.number ?? undefined;
}

/** Gives the failure, if the probe cannot be built. */
export async function prepareProbe(
  { bench }: CheckContext,
  name: string,
  source: string,
): Promise<Verdict | undefined> {
  const error = await bench.installProbe(source);
  if (!error) return undefined;
  return error.symbol === name
    ? { passed: false, reason: `Programs cannot call \`${name}\`: the C library has no stub for it.` }
    : {
        passed: false,
        reason: `A program that calls \`${name}\` cannot be built.`,
        advice: [pointerTo(error)],
      };
}
