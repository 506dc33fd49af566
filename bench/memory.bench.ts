// What a workbench that stays open costs: processor time at the prompt, and memory over reruns and a flood.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createProject } from '../main/project/create';
import { median, type Benchmark, type Figure } from './benchmark';
import { serve, type Server } from './server';

const program = 'testbin/testprint';
const reruns = 200;
const floodBytes = 100e6;
const idleSeconds = 20;
const limitMegabytes = 300;
/** The garbage collector alone moves the figure by about this much. */
const flatMegabytes = 20;

/** Runs `body` as the program, and acknowledges output as a window does, until `isDone`. */
async function run(
  server: Server,
  project: string,
  body: string,
  isDone: (tail: string, bytes: number) => boolean,
): Promise<void> {
  writeFileSync(
    join(project, program, 'testprint.c'),
    `#include <stdio.h>\n#include <unistd.h>\nint main(void) { ${body} return 0; }\n`,
  );
  let tail = '';
  let bytes = 0;
  const done = new Promise<void>((resolve) => {
    const stop = server.on('console.output', ({ text }) => {
      void server.call('console.shown', undefined);
      tail = (tail + text).slice(-200);
      bytes += text.length;
      if (!isDone(tail, bytes)) return;
      stop();
      resolve();
    });
  });
  const { phase, ending } = await server.call('machine.run', { program });
  if (phase !== 'running') throw new Error(ending?.message);
  await done;
}

/** Compares the second quarter of the samples with the last, since the first holds the warm-up. */
function memoryFigure(work: string, samples: number[]): Figure {
  const quarter = samples.length >> 2;
  const [early, late] = [median(samples.slice(quarter, 2 * quarter)), median(samples.slice(-quarter))];
  const peak = Math.max(...samples);
  return {
    work,
    measured: `${early.toFixed(0)} MB early, ${late.toFixed(0)} MB late, ${peak.toFixed(0)} MB at most`,
    target: `flat, under ${limitMegabytes} MB`,
    met: peak < limitMegabytes && late - early < flatMegabytes,
  };
}

async function idleFigure({ pid }: Server): Promise<Figure> {
  const work = 'A kernel idle at its prompt';
  const file = `/proc/${pid}/stat`;
  if (!existsSync(file)) return { work, measured: 'skipped: needs Linux' };
  // User and system time of all threads, in hundredths of a second.
  const ticks = (): number => {
    const fields = readFileSync(file, 'utf8').split(') ')[1].split(' ');
    return Number(fields[11]) + Number(fields[12]);
  };
  await sleep(3000);
  const before = ticks();
  await sleep(idleSeconds * 1000);
  const percent = (ticks() - before) / idleSeconds;
  return { work, measured: `${percent.toFixed(1)}% of a core`, target: 'under 2%', met: percent < 2 };
}

const benchmark: Benchmark = async ({ scratch }, report) => {
  if (process.platform === 'win32') return report({ work: 'Memory', measured: 'skipped: needs ps' });
  const project = await createProject(join(scratch, 'example'), { kind: 'example' });
  const server = await serve(project, scratch);
  try {
    await server.call('build.start', undefined);
    await server.call('language.prepare', undefined);
    const overReruns = [];
    for (let count = 0; count < reruns; count++) {
      await run(server, project, `printf("run ${count}.");`, (tail) => tail.includes(`run ${count}.`));
      overReruns.push(server.megabytes());
    }
    report(memoryFigure(`Memory over ${reruns} edits and reruns`, overReruns));
    report(await idleFigure(server));

    const overFlood: number[] = [];
    const flood = `for (;;) write(1, "${'x'.repeat(79)}\\n", 80);`;
    await run(server, project, flood, (_tail, bytes) => {
      if (bytes > overFlood.length * 1e6) overFlood.push(server.megabytes());
      return bytes > floodBytes;
    });
    report(memoryFigure(`Memory over ${floodBytes / 1e6} MB of console output`, overFlood));
  } finally {
    await server.stop();
  }
};

export default benchmark;
