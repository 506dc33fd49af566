// Whole kernels, with their devices, under each engine.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Machine, parseConfig } from '../../../emulator';
import { HostFolder } from '../../../main/machine/shared-folder';
import { runCli } from '../../support/cli';
import { courseTree, exampleProject, hasTree } from '../../support/projects';
import { memoryHost } from '../rig';

async function boot({ kernel, root }, { board, commands }, engine) {
  const { host, seen } = memoryHost({ openFolder: () => new HostFolder(root) });
  const cards = '0 serial\n1 emufs\n2 disk file=a\n3 disk file=b\n28 random seed=7\n29 timer\n30 trace';
  const config = parseConfig(`${cards}\n31 ${board}`, 'sys161.conf');
  const machine = await Machine.create({
    config,
    kernel: readFileSync(kernel),
    bootArguments: commands,
    host,
    engine,
  });
  const { processors } = machine;
  const exceptions = createHash('sha1');
  processors.hooks.observe({
    onException: ({ cpu, cause, pc }) =>
      void exceptions.update(`${processors.steps} ${machine.cycle} ${cpu} ${cause} ${pc}\n`),
  });
  expect(machine.run(2e10)).toEqual({ reason: 'power-off' });
  return {
    output: seen.output,
    statistics: machine.statistics(),
    exceptions: exceptions.digest('hex'),
    ram: createHash('sha1').update(processors.ram.read(0, processors.ram.size)).digest('hex'),
  };
}

async function expectSameBoots(project, flags, work) {
  const build = JSON.parse((await runCli(['build', project, '--json', ...flags])).stdout);
  const expected = await boot(build, work, 'interpreter');
  expect(expected.output).toMatch(work.success);
  for (const engine of ['jit', 'jit-forced']) expect(await boot(build, work, engine)).toEqual(expected);
}

test('the bundled OS has the same output, counts and interrupt timing', () =>
  expectSameBoots(exampleProject(), [], {
    board: 'busctl ramsize=1M',
    commands: 'tt1; sy1; km1; p testbin/sort; p testbin/fault jump; p testbin/matmult; q',
    success: /sort: passed[^]*Fatal user mode trap[^]*matmult: passed/,
  }));

test.skipIf(!hasTree('smukherj1'))('so has a kernel that pages to disk', () =>
  expectSameBoots(courseTree('smukherj1'), ['--config', 'ASST3'], {
    board: 'busctl ramsize=512K',
    commands: 'p testbin/matmult; q',
    success: /Passed/,
  }),
);

test.skipIf(!hasTree('ssbl'))('so has one on 4 CPUs', () =>
  expectSameBoots(courseTree('ssbl'), ['--config', 'ASST3'], {
    board: 'mainboard ramsize=8M cpus=4',
    commands: 'tt1; p testbin/triplemat; q',
    success: /You passed/,
  }),
);
