// `ide161 sys161` against the real one, as whole processes, and what a short run costs in a warm worker.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { basename, dirname, join } from 'node:path';
import { cliFile } from '../main/locations';
import { startMachine } from '../main/machine';
import { createProject } from '../main/project/create';
import { median, milliseconds, turnAbout, type Benchmark, type Figure } from './benchmark';
import { buildKernel, copyOfTree } from './kernels';

interface Workload {
  work: string;
  /** Its folder holds sys161.conf. */
  kernel: string;
  flags?: string[];
  commands: string;
  /** What a run that worked prints. */
  success: RegExp;
  /** How many times faster we must be. */
  target?: number;
}

const passed = /passed/i;
const computeSeconds = 10;

const treeWorkloads = [
  {
    tree: 'smukherj1',
    programs: ['sort', 'huge'],
    setting: 'in 512 KiB',
    flags: ['-C', '31:ramsize=524288'],
  },
  {
    tree: 'ssbl',
    programs: ['triplemat'],
    helpers: ['matmult'],
    setting: 'on 4 CPUs',
    flags: ['-C', '31:cpus=4'],
  },
];

function timeProcess([program, ...start]: string[], workload: Workload): Promise<number> {
  const { kernel, flags = [], commands, success } = workload;
  return milliseconds(async () => {
    const child = spawn(program, [...start, '-X', ...flags, basename(kernel), commands], {
      cwd: dirname(kernel),
    });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    const [code] = await once(child, 'close');
    if (code !== 0 || !success.test(output))
      throw new Error(`${program} failed "${commands}":\n${output.slice(-500)}`);
  });
}

async function compare(workload: Workload, sys161: string | undefined, rounds: number): Promise<Figure> {
  const { work, target } = workload;
  const programs = [[process.execPath, cliFile, 'sys161'], ...(sys161 ? [[sys161]] : [])];
  const [ours, real] = await turnAbout(
    rounds,
    programs.map((program) => () => timeProcess(program, workload)),
  );
  if (!sys161) return { work, measured: `${ours.toFixed(0)} ms; the ratio needs --sys161` };
  const measured = `${(real / ours).toFixed(1)}x faster (${ours.toFixed(0)} against ${real.toFixed(0)} ms)`;
  return target
    ? { work, measured, target: `at least ${target}x`, met: real >= target * ours }
    : { work, measured };
}

/** A bundled program, with as many rounds as keep sys161 busy for `computeSeconds` and a margin. */
async function computeWorkload(kernel: string, name: string, sys161: string | undefined): Promise<Workload> {
  const withRounds = (count: number): Workload => ({
    work: `The bundled ${name}, ${count} rounds`,
    kernel,
    commands: `p testbin/${name} ${count}; q`,
    success: passed,
    target: 5,
  });
  if (!sys161) return withRounds(400);
  const [few, more] = [10, 50];
  const extraMs =
    (await timeProcess([sys161], withRounds(more))) - (await timeProcess([sys161], withRounds(few)));
  return withRounds(Math.max(more, Math.ceil((1.5 * computeSeconds * 1000 * (more - few)) / extraMs)));
}

async function shortRun(kernel: string, rounds: number): Promise<Figure> {
  const options = {
    root: dirname(kernel),
    kernel: basename(kernel),
    bootArguments: 'p testbin/testprint; q',
  };
  const times: number[] = [];
  for (let round = 0; round < 5 * rounds; round++) {
    times.push(
      await milliseconds(async () => {
        const { reason, message } = await startMachine(options).finished;
        if (reason !== 'halted') throw new Error(message ?? reason);
      }),
    );
  }
  const warm = median(times.slice(1));
  const measured = `${warm.toFixed(0)} ms (the first: ${times[0].toFixed(0)} ms)`;
  return {
    work: 'Boot, testprint and halt in a warm worker',
    measured,
    target: 'under 50 ms',
    met: warm < 50,
  };
}

const benchmark: Benchmark = async (inputs, report) => {
  const { sys161, kernels, rounds, scratch } = inputs;
  const example = await createProject(join(scratch, 'example'), { kind: 'example' });
  const bundled = await buildKernel(example, ['sort', 'matmult', 'testprint']);
  report(await shortRun(bundled, rounds));
  for (const name of ['sort', 'matmult']) {
    report(await compare(await computeWorkload(bundled, name, sys161), sys161, rounds));
  }
  for (const { tree, programs, helpers = [], setting, flags } of treeWorkloads) {
    const folder = copyOfTree(inputs, tree);
    if (!folder) {
      report({ work: `${tree}'s ${programs.join(' and ')}`, measured: `skipped: needs ${tree} in --trees` });
      continue;
    }
    const kernel = await buildKernel(folder, [...programs, ...helpers], 'ASST3');
    for (const name of programs) {
      const work = `${tree}'s ${name} ${setting}`;
      const workload = { work, kernel, flags, commands: `p testbin/${name}; q`, success: passed, target: 2 };
      report(await compare(workload, sys161, rounds));
    }
  }
  for (const kernel of kernels) {
    const workload = {
      work: `${kernel}: tt1 and km1`,
      kernel,
      commands: 'tt1; km1; q',
      success: /test done/i,
    };
    report(await compare(workload, sys161, rounds));
  }
};

export default benchmark;
