// Judges the call that ends a program: it must print its code, end the thread and leave the kernel alive.
import type { ExitCheck } from '../assignment/assignment';
import { probePath, type Run } from './bench';
import { numberOf, prepareProbe, type CheckContext } from './context';
import { readable, showsNumber } from './output';
import { attemptsIn, probeSource } from './probe';
import { errorName, mishap, panicOf, printed, type Verdict } from './wording';

/** What was seen in place of a proper exit, if anything. */
function findFault({ sources }: CheckContext, run: Run, code: number): string | undefined {
  const [attempt] = attemptsIn(run.calls);
  if (!attempt) return mishap(run);
  const answer = attempt.calls.at(-1)?.answer;
  if (answer?.failed)
    return `it failed with ${errorName(sources, answer.value)} and ${printed(attempt.output)}`;
  if (answer || attempt.end) return `it ${printed(attempt.output)} and returned to the program`;
  const { reason } = run.ending;
  const kernelLives =
    panicOf(run) === undefined && (reason === 'idle' || reason === 'stuck' || run.overran === 'time');
  if (!kernelLives) return mishap(run);
  if (!run.threadEnded) return `the thread never ended: ${mishap(run)}`;
  // A menu that waits for the program may be the one to print the code.
  const isShown = [attempt.output, ...run.laterOutput].some((output) => showsNumber(readable(output), code));
  return isShown ? undefined : `it ${printed(attempt.output)}`;
}

export async function judgeExit(
  context: CheckContext,
  { prototype: { name }, codes }: ExitCheck,
): Promise<Verdict> {
  const unbuilt = await prepareProbe(
    context,
    name,
    probeSource(
      name,
      codes.map((code) => [code]),
    ),
  );
  if (unbuilt) return unbuilt;
  const lines: string[] = [];
  const runs = (): Verdict['runs'] => [{ title: `The checker's calls of ${name}`, output: lines.join('\n') }];
  let menuCameBack = true;
  for (const [index, code] of codes.entries()) {
    // The empty line wakes the menu, which is when OS/161 frees a thread that has ended.
    const run = await context.bench.run([`p ${probePath}`, ''], {
      script: [index],
      exitCall: numberOf(context, name),
    });
    const fault = findFault(context, run, code);
    lines.push(
      `${name}(${code}) ${printed(run.ownOutput)} and ${run.threadEnded ? 'ended' : 'did not end'} the thread`,
    );
    if (fault) {
      return {
        passed: false,
        reason: `${name}(${code}) should print ${code} and end the program, but ${fault}.`,
        runs: runs(),
      };
    }
    menuCameBack &&= run.ending.reason === 'idle';
  }
  return {
    passed: true,
    reason: `\`${name}\` printed its code and ended the thread.`,
    advice: menuCameBack ? [] : [{ text: "After a program ends, the kernel's menu does not come back." }],
    runs: runs(),
  };
}
