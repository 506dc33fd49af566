// How long the editor waits for each answer, through a running `ide161 serve`, and what the index costs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CallInput } from '../main/protocol';
import { median, milliseconds, type Benchmark, type Figure } from './benchmark';
import { copyOfTree } from './kernels';
import { serve, type Server } from './server';

function timeFigure(work: string, ms: number, targetMs: number): Figure {
  return { work, measured: `${ms.toFixed(0)} ms`, target: `under ${targetMs} ms`, met: ms < targetMs };
}

async function measure(
  server: Server,
  project: string,
  rounds: number,
  report: (figure: Figure) => void,
): Promise<void> {
  const path = 'kern/thread/thread.c';
  const saved = readFileSync(join(project, path), 'utf8');
  let edits = 0;
  // Each question is about text that has just changed, so the file is parsed again, as while typing.
  const typed = (code: string): CallInput<'language.hover'> => {
    const before = `${saved}\nvoid\ntyping${++edits}(void)\n{\n\t${code}`;
    return { path, text: `${before}\n}\n`, offset: before.length };
  };
  const { call } = server;
  const questions: [work: string, targetMs: number, count: () => Promise<number | undefined>][] = [
    ['Go to definition', 50, async () => (await call('language.definition', typed('kprintf'))).length],
    [
      'Complete a member',
      50,
      async () => (await call('language.complete', typed('curthread->')))?.items.length,
    ],
    ['Complete a name', 50, async () => (await call('language.complete', typed('k')))?.items.length],
    ['Hover', 50, async () => (await call('language.hover', typed('thread_fork')))?.comments.length],
    [
      'Find references to kprintf',
      100,
      async () => (await call('language.references', typed('kprintf')))?.locations.length,
    ],
    ['Go to symbol', 50, async () => (await call('language.symbols', { query: 'thrfork' })).length],
    [
      'Diagnostics and dimming',
      300,
      async () => (await call('language.check', typed('undeclared;'))).diagnostics.length,
    ],
  ];
  report(timeFigure('Index the tree', await milliseconds(() => call('language.prepare', undefined)), 2000));
  for (const [work, targetMs, count] of questions) {
    const times = [];
    for (let round = 0; round < rounds * 5; round++) {
      times.push(
        await milliseconds(async () => {
          if (!(await count())) throw new Error(`${work} gave no answer`);
        }),
      );
    }
    report(timeFigure(work, median(times), targetMs));
  }
  if (process.platform === 'win32') return;
  await call('build.start', undefined);
  const { phase } = await call('machine.run', { program: null });
  if (phase !== 'running') throw new Error(`The machine is ${phase}`);
  while (!(await call('machine.state', undefined)).console.includes('[? for menu]'))
    await new Promise((resolve) => setTimeout(resolve, 100));
  const megabytes = server.megabytes();
  report({
    work: 'Memory with the index and a booted machine',
    measured: `${megabytes.toFixed(0)} MB`,
    target: 'under 300 MB',
    met: megabytes < 300,
  });
}

const benchmark: Benchmark = async (inputs, report) => {
  const { rounds, scratch } = inputs;
  const project = copyOfTree(inputs, 'release');
  if (!project)
    return report({
      work: 'Understanding C',
      measured: 'skipped: --trees needs the 1.11 release as "release"',
    });
  const server = await serve(project, scratch);
  try {
    await measure(server, project, rounds, (figure) =>
      report({ ...figure, work: `1.11 release: ${figure.work}` }),
    );
  } finally {
    await server.stop();
  }
};

export default benchmark;
