// Judges a test program of the student's by the calls that it makes.
import { posix } from 'node:path';
import type { ProgramDescription } from '../../../toolchain';
import type { Pointer } from '../../protocol/coursework';
import { prototypeOf, type ProgramCheck } from '../assignment/assignment';
import { wordPattern, type Sources } from '../sources';
import type { Run } from './bench';
import { numberOf, type CheckContext } from './context';
import { readable } from './output';
import { madeCalls, matchCalls, type Match } from './program-calls';
import type { StandIn } from './trace';
import { mishap, pointerTo, type Verdict } from './wording';

const maxCandidates = 12;

/** The programs that may be the one asked for, likeliest first. */
export function candidatesFor(
  check: ProgramCheck,
  programs: ProgramDescription[],
  sources: Sources,
): ProgramDescription[] {
  const call = wordPattern(check.call.prototype.name);
  const filesOf = ({ folder, sources: listed }: ProgramDescription): string[] => [
    ...listed,
    ...sources.paths.filter((path) => path.startsWith(`${folder}/`) && /\.[ch]$/.test(path)),
  ];
  const isNamed = (program: ProgramDescription): boolean =>
    [program.path, program.folder, ...program.sources].some(
      (path) => posix.parse(path).name.toLowerCase() === check.name.toLowerCase(),
    );
  const makesCall = (program: ProgramDescription): boolean =>
    filesOf(program).some((path) => call.test(sources.text(path)) && call.test(sources.parsed(path).code));
  return [
    ...programs.filter(isNamed),
    ...programs.filter((program) => !isNamed(program) && makesCall(program)),
  ].slice(0, maxCandidates);
}

/** A verdict on one candidate, and how near it came. */
interface Trial extends Verdict {
  nearness: number;
}

async function tryProgram(
  context: CheckContext,
  check: ProgramCheck,
  { path, folder }: ProgramDescription,
): Promise<Trial> {
  const { bench, assignment, brokenCalls } = context;
  if (!bench.build.builtPrograms.includes(path)) {
    const errors = bench.build.diagnostics.filter(
      ({ severity, program }) => severity === 'error' && (program ?? path) === path,
    );
    return {
      passed: false,
      reason: `${path} does not build.`,
      advice: errors.slice(0, 3).map(pointerTo),
      nearness: 0,
    };
  }
  const calls = assignment.parts.flatMap((part): StandIn[] => {
    const number = numberOf(context, prototypeOf(part)?.name ?? '');
    return part.check.kind === 'call' && number !== undefined
      ? [{ number, prototype: part.check.prototype, returns: part.check.returns }]
      : [];
  });
  const exitCall = numberOf(context, '_exit');
  const exitWorks =
    assignment.parts.some((part) => prototypeOf(part)?.name === '_exit') && !brokenCalls.has('_exit');
  const line = `p ${path}`;
  const known = new Map(calls.map(({ number, prototype }) => [number, prototype]));
  const match = (run: Run): Match => matchCalls(madeCalls(run.calls, known, exitCall), check);
  const exits = (run: Run): boolean => run.calls.some(({ number }) => number === exitCall);

  const real = await bench.run([line], exitWorks ? { exitCall } : { endAtCall: exitCall });
  const runs = [{ title: line, output: readable(real.ownOutput).trimEnd() }];
  const advice: Pointer[] = context.wiring.problems
    .filter(({ file }) => file.startsWith(`${folder}/`))
    .map(({ message, file, line: at }) => ({ text: message, place: { file, line: at } }));
  let run = real;
  // A fault in the kernel is another part's, and must not cost this one its points.
  const broken = calls.filter(({ prototype }) => brokenCalls.has(prototype.name));
  if (broken.length > 0 && (match(real).fault || !exits(real))) {
    run = await bench.run([line], { standIns: broken, endAtCall: exitCall });
  }
  const { fault, steps, shown } = match(run);
  const fail = (reason: string): Trial => ({
    passed: false,
    reason: `${path} ${reason}.`,
    advice,
    runs,
    nearness: steps,
  });
  if (run.calls.some(({ number, answer }) => number === numberOf(context, 'write') && answer?.failed)) {
    advice.push({ text: '`printf` prints nothing on this kernel, which has no `write` call.' });
  }
  if (fault) return fail(exits(run) ? fault : `${fault}: ${mishap(run)}`);
  if (!exits(run)) return fail(`makes the right calls and should then end with _exit, but ${mishap(run)}`);
  if (check.printsResults) {
    const liars = calls.map((call) => ({ ...call, lies: call.prototype.name === check.call.prototype.name }));
    const misled = match(await bench.run([line], { standIns: liars, endAtCall: exitCall }));
    // What it showed up to the first result that it got wrong is the same as before.
    if (misled.fault && misled.steps > 0 && shown.startsWith(misled.shown.slice(0, -1))) {
      return fail(
        `should print what ${check.call.prototype.name} returns, but it prints the same number when the call returns another`,
      );
    }
  }
  const used = broken.filter(({ number }) => run.calls.some((call) => call.number === number));
  for (const { prototype } of used)
    advice.push({ text: `Its output cannot be trusted until \`${prototype.name}\` works.` });
  return { passed: true, reason: `${path} makes the right calls.`, advice, runs, nearness: steps };
}

export async function judgeProgram(
  context: CheckContext,
  check: ProgramCheck,
  candidates: ProgramDescription[],
): Promise<Verdict> {
  let best: Trial | undefined;
  for (const program of candidates) {
    const trial = await tryProgram(context, check, program);
    if (trial.passed) return trial;
    if (!best || trial.nearness > best.nearness) best = trial;
  }
  const advice = context.wiring.problems
    .filter(({ flag }) => flag === 'program-makefile' || flag === 'program-name')
    .map(({ message, file, line }) => ({ text: message, place: { file, line } }));
  return (
    best ?? {
      passed: false,
      reason: `No program calls \`${check.call.prototype.name}\`. Write \`${check.name}\` in a new folder of testbin.`,
      advice,
    }
  );
}
