// Compares the calls that a test program made with those that it should make.
import type { Case, ProgramCheck } from '../assignment/assignment';
import type { Value } from '../assignment/rule';
import type { Prototype } from '../prototype';
import { readable, showsNumber } from './output';
import type { TracedCall } from './trace';
import { spellCall } from './wording';

/** One of the assignment's calls, as a program made it. */
export interface MadeCall {
  name: string;
  args: Value[];
  /** As the program saw it. */
  result?: number;
  /** What the program printed in other ways before its next call. */
  thenPrinted: string;
}

export function madeCalls(
  calls: TracedCall[],
  known: ReadonlyMap<number, Prototype>,
  exitCall?: number,
): MadeCall[] {
  const made: MadeCall[] = [];
  for (const { number, args, texts, answer, output } of calls) {
    const prototype = known.get(number);
    const last = made.at(-1);
    if (number === exitCall) break;
    if (prototype) {
      made.push({
        name: prototype.name,
        args: prototype.parameters.map(({ isPointer }, index) =>
          isPointer ? (texts[index] ?? args[index]) : args[index],
        ),
        result: answer && (answer.failed ? -1 : answer.value),
        thenPrinted: '',
      });
    } else if (last && !answer?.failed) {
      last.thenPrinted += readable(output);
    }
  }
  return made;
}

export interface Match {
  /** How many of the expected calls and printed results came in order. */
  steps: number;
  /** Absent when all of them did. */
  fault?: string;
  /** All that the program showed of the results. */
  shown: string;
}

const describe = (call?: MadeCall): string =>
  call ? `called ${spellCall(call.name, call.args)}` : 'made no more calls';

function isCase(call: MadeCall | undefined, name: string, { args }: Case): call is MadeCall {
  return call?.name === name && args.every((value, index) => value === call.args[index]);
}

function matchFrom(made: MadeCall[], start: number, { call, cases, printsResults }: ProgramCheck): Match {
  const { name } = call.prototype;
  const shown: Value[] = [];
  let steps = 0;
  let at = start;
  const result = (fault?: string): Match => ({ steps, fault, shown: JSON.stringify(shown) });
  for (const entry of cases) {
    // Where results need not be printed, a program may print them all the same.
    while (!printsResults && steps > 0 && at < made.length && !isCase(made[at], name, entry)) at++;
    const current = made.at(at++);
    const wanted = spellCall(name, entry.args);
    if (!isCase(current, name, entry)) {
      return result(
        `should ${steps > 0 ? 'next ' : ''}call ${wanted}, but it ${made.length > 0 ? describe(current) : `never called ${name}`}`,
      );
    }
    steps++;
    if (!printsResults) continue;
    const next = made.at(at);
    const byCall =
      next && next.args[0] === current.result && (printsResults === true || next.name === printsResults);
    const byText =
      printsResults === true &&
      current.result !== undefined &&
      showsNumber(current.thenPrinted, current.result);
    shown.push(current.thenPrinted, next?.args[0] ?? '');
    if (!byCall && !byText) {
      const how = printsResults === true ? '' : ` with ${printsResults}`;
      return result(
        `should print the result of ${wanted}, ${current.result ?? entry.returns}${how && `,${how}`}, but it ${describe(next)}`,
      );
    }
    if (!byText) at++;
    steps++;
  }
  return result();
}

/** One program may test several calls, so the expected stretch can begin anywhere. The best attempt counts. */
export function matchCalls(made: MadeCall[], check: ProgramCheck): Match {
  const starts = made.flatMap(({ name }, index) => (name === check.call.prototype.name ? index : []));
  const matches = (starts.length > 0 ? starts : [0]).map((start) => matchFrom(made, start, check));
  return matches.reduce((best, match) => (match.steps > best.steps ? match : best));
}
