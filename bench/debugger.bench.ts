// What recording a run costs, and how long a step back takes through a running `ide161 serve`.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { recordingCapBytes } from '../main/debugger/engine/timeline';
import { startMachine, type RunOptions } from '../main/machine';
import { createProject } from '../main/project/create';
import { Project } from '../main/project/project';
import type { DebugStop, Move } from '../main/protocol/debugger';
import { median, milliseconds, ratio, turnAbout, type Benchmark, type Figure } from './benchmark';
import { buildKernel, copyOfTree } from './kernels';
import { serve, type Server } from './server';

const stepTargetMs = 200;
const stepsBack: Move[] = ['backOver', 'backInto', 'backInstruction'];
const focus = { thread: null, frame: 0 };

const treeRuns = [
  { tree: 'smukherj1', programs: ['sort'], setting: 'in 512 KiB', overrides: { ramBytes: 512 * 1024 } },
  { tree: 'ssbl', programs: ['triplemat', 'matmult'], setting: 'on 4 CPUs', overrides: { cpus: 4 } },
];

async function recordingCost(
  work: string,
  sourceFolder: string,
  kernel: string,
  choices: Pick<RunOptions, 'bootArguments' | 'overrides'>,
  rounds: number,
): Promise<Figure> {
  const run = (extensions: RunOptions['extensions']) => (): Promise<number> =>
    milliseconds(async () => {
      let output = '';
      const onOutput = (bytes: Uint8Array): void => void (output += Buffer.from(bytes).toString('latin1'));
      const options = { root: dirname(kernel), kernel: basename(kernel), ...choices, extensions, onOutput };
      const { reason } = await startMachine(options).finished;
      if (reason !== 'halted' || !/passed/i.test(output)) throw new Error(`${work} failed:\n${output}`);
    });
  const [plain, recorded] = [run({}), run({ debugger: { sourceFolder, breakpoints: [], debug: false } })];
  await recorded();
  const [plainMs, recordedMs] = await turnAbout(2 * rounds + 1, [plain, recorded]);
  return ratio(`Recording ${work}, to the same run unrecorded`, recordedMs, plainMs, 1.15);
}

/** The stop that follows a call. */
async function stopAfter(server: Server, call: () => Promise<unknown>): Promise<DebugStop> {
  const before = (await server.call('debugger.state', undefined)).stop?.id;
  const stopped = new Promise<DebugStop>((resolve) => {
    const stopListening = server.on('debugger.changed', ({ stop }) => {
      if (!stop || stop.id === before) return;
      stopListening();
      resolve(stop);
    });
  });
  await call();
  return stopped;
}

/** Lets the run go on for a while, pauses it and steps back, several times over. */
async function stepsBackFigure(work: string, server: Server, pauses: number, runMs: number): Promise<Figure> {
  const times: number[] = [];
  for (let pause = 0; pause < pauses; pause++) {
    await sleep(runMs);
    let { time } = await stopAfter(server, () => server.call('debugger.pause', undefined));
    for (let step = 0; step < 12; step++) {
      const move = stepsBack[(pause + step) % stepsBack.length];
      const from = time.now;
      times.push(
        await milliseconds(async () => {
          ({ time } = await stopAfter(server, () => server.call('debugger.move', { move, focus })));
        }),
      );
      if (time.now >= from) throw new Error(`${work}: ${move} did not go back from step ${from}.`);
    }
    await server.call('debugger.leave', undefined);
  }
  const worst = Math.max(...times);
  return {
    work: `A step back in ${work}`,
    measured: `${median(times).toFixed(0)} ms; the slowest of ${times.length}: ${worst.toFixed(0)} ms`,
    target: `under ${stepTargetMs} ms`,
    met: worst < stepTargetMs,
  };
}

async function whileRunning<Result>(
  folder: string,
  program: string,
  scratch: string,
  measure: (server: Server) => Promise<Result>,
): Promise<Result> {
  const server = await serve(folder, scratch);
  try {
    await server.call('build.start', undefined);
    const { phase, ending } = await server.call('machine.run', { program: `testbin/${program}` });
    if (phase !== 'running') throw new Error(ending?.message);
    return await measure(server);
  } finally {
    await server.stop();
  }
}

/** The worst case for snapshots: every page differs from the one before. */
const scribbler = `static volatile unsigned words[256 * 1024];
int main(void) { unsigned i; for (;;) for (i = 0; i < 256 * 1024; i += 16) words[i]++; }
`;

async function memoryFigure(server: Server): Promise<Figure> {
  const samples: number[] = [];
  for (let count = 0; count < 60; count++) {
    samples.push(server.megabytes());
    await sleep(500);
  }
  const peak = Math.max(...samples);
  return {
    work: `Memory over 30 s of a program that rewrites 1 MiB, with the recording capped at ${recordingCapBytes >> 20} MiB`,
    measured: `${samples[0].toFixed(0)} MB at first, ${peak.toFixed(0)} MB at most`,
    target: 'under 300 MB',
    met: peak < 300,
  };
}

const benchmark: Benchmark = async (inputs, report) => {
  const { rounds, scratch } = inputs;
  const example = await createProject(join(scratch, 'example'), { kind: 'example' });
  const bundled = await buildKernel(example, ['sort']);
  const bootArguments = 'p testbin/sort 200; q';
  report(await recordingCost('the bundled sort', example, bundled, { bootArguments }, rounds));

  const source = join(example, 'testbin/sort/sort.c');
  writeFileSync(source, readFileSync(source, 'utf8').replace('atoi(argv[1]) : 1', 'atoi(argv[1]) : 1000000'));
  report(
    await whileRunning(example, 'sort', scratch, (server) =>
      stepsBackFigure('the bundled sort', server, 2 * rounds, 2000),
    ),
  );
  writeFileSync(source, scribbler);
  if (process.platform !== 'win32') report(await whileRunning(example, 'sort', scratch, memoryFigure));

  for (const { tree, programs, setting, overrides } of treeRuns) {
    const work = `${tree}'s ${programs[0]} ${setting}`;
    const folder = copyOfTree(inputs, tree);
    if (!folder) {
      report({ work: `Recording ${work}`, measured: `skipped: needs ${tree} in --trees` });
      continue;
    }
    const kernel = await buildKernel(folder, programs, 'ASST3');
    const choices = { bootArguments: `p testbin/${programs[0]}; q`, overrides };
    report(await recordingCost(work, folder, kernel, choices, rounds));
    Project.open(folder).configure({ config: 'ASST3', ...overrides });
    report(
      await whileRunning(folder, programs[0], scratch, (server) => stepsBackFigure(work, server, 4, 150)),
    );
  }
};

export default benchmark;
