// Builds a project, and judges each part of an assignment by what the kernel and programs do.
import type { BuildResult } from '../../../toolchain';
import { warmUpMachine } from '../../machine';
import type { Project } from '../../project/project';
import type { CheckResult, PartResult, Pointer, Wiring } from '../../protocol/coursework';
import { callsOf, prototypeOf, type Assignment, type Part } from '../assignment/assignment';
import { lineAt, Sources } from '../sources';
import { analyseWiring } from '../wiring/wiring';
import { Bench } from './bench';
import { judgeCall } from './call';
import type { CheckContext } from './context';
import { judgeExit } from './exit';
import { judgeGreeting } from './greeting';
import { candidatesFor, judgeProgram } from './program';
import { pointerTo, type Verdict } from './wording';

export interface CheckOptions {
  assignment: Assignment;
  /** Empty when it is not known. */
  studentName: string;
  /** Builds the kernel and those programs, in the way of the window or of the command line. */
  build(programs: string[]): Promise<BuildResult>;
  signal?: AbortSignal;
  onProgress?(message: string): void;
}

/** The gaps and slips in the wiring of a part's call. */
function wiringAdvice({ rows }: Wiring, part: Part): Pointer[] {
  const cells = Object.values(rows.find(({ name }) => name === prototypeOf(part)?.name)?.cells ?? {});
  return cells.filter(({ state }) => state !== 'done').map(({ text, place }) => ({ text, place }));
}

/** A missing `return` or an unset variable in a handler makes it pass or fail by luck. */
function compilerAdvice({ wiring, bench, sources }: CheckContext, part: Part): Pointer[] {
  const handler = wiring.rows.find(({ name }) => name === prototypeOf(part)?.name)?.cells.handler;
  if (handler?.state !== 'done' || !handler.place) return [];
  const { file, line } = handler.place;
  const { text, declarations } = sources.parsed(file);
  const body = declarations.find(
    ({ kind, nameFrom }) => kind === 'function' && lineAt(text, nameFrom) === line,
  );
  const lastLine = lineAt(text, body?.end ?? 0);
  return bench.build.diagnostics
    .filter(
      (warning) =>
        warning.prominent && warning.file === file && warning.line >= line && warning.line <= lastLine,
    )
    .map(pointerTo);
}

function resultOf(
  { id, title, points }: Part,
  { passed, reason, advice = [], runs = [] }: Verdict,
): PartResult {
  return { id, title, passed, points: passed ? points : 0, maxPoints: points, reason, advice, runs };
}

export async function checkProject(project: Project, options: CheckOptions): Promise<CheckResult> {
  const { assignment, studentName, signal, onProgress } = options;
  onProgress?.('Building');
  warmUpMachine();
  const sources = await Sources.read(project.root);
  const { programs } = await project.builder.describe();
  const candidates = assignment.parts.map(({ check }) =>
    check.kind === 'program' ? candidatesFor(check, programs, sources) : [],
  );
  const [build, wiring] = await Promise.all([
    options.build([...new Set(candidates.flat().map(({ path }) => path))]),
    analyseWiring(
      project,
      sources,
      callsOf(assignment).map(({ name }) => name),
    ),
  ]);

  const judge = (context: CheckContext, { check }: Part, index: number): Promise<Verdict> => {
    if (check.kind === 'greeting') return judgeGreeting(context, check);
    if (check.kind === 'exit') return judgeExit(context, check);
    return check.kind === 'call'
      ? judgeCall(context, check)
      : judgeProgram(context, check, candidates[index]);
  };
  const judgeAll = async (bench: Bench): Promise<PartResult[]> => {
    const context = {
      project,
      assignment,
      sources,
      wiring,
      bench,
      studentName,
      brokenCalls: new Set<string>(),
    };
    const results: PartResult[] = [];
    for (const [index, part] of assignment.parts.entries()) {
      onProgress?.(`Checking Part ${part.id}`);
      const verdict = await judge(context, part, index);
      const call = prototypeOf(part);
      if (call && !verdict.passed) context.brokenCalls.add(call.name);
      const advice = [
        ...(verdict.advice ?? []),
        ...wiringAdvice(wiring, part),
        ...compilerAdvice(context, part),
      ];
      results.push(resultOf(part, { ...verdict, advice }));
    }
    return results;
  };

  const errors = build.diagnostics.filter(({ severity, program }) => severity === 'error' && !program);
  const unbuilt = {
    passed: false,
    reason: `The kernel does not build with ${build.config}.`,
    advice: errors.slice(0, 1).map(pointerTo),
  };
  const parts = build.kernelBuilt
    ? await Bench.use(project, build, signal, judgeAll)
    : assignment.parts.map((part) => resultOf(part, unbuilt));
  const sum = (key: 'points' | 'maxPoints'): number =>
    Number(parts.reduce((total, part) => total + part[key], 0).toFixed(6));
  return {
    assignment: assignment.title,
    config: build.config,
    points: sum('points'),
    maxPoints: sum('maxPoints'),
    parts,
  };
}
