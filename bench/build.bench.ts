// A cold build, a build with nothing to do, a one-line edit, and how they grow with the tree.
import { appendFileSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createProject } from '../main/project/create';
import { Builder, type BuildOptions } from '../toolchain';
import { recordTools, timeBare } from './bare-tools';
import { median, milliseconds, ratio, turnAbout, type Benchmark, type Figure } from './benchmark';
import { copyOfTree } from './kernels';

function freshBuild(
  sourceDir: string,
  scratch: string,
): { stateDir: string; build(programs: BuildOptions['programs']): Promise<void> } {
  const stateDir = mkdtempSync(join(scratch, 'state-'));
  const builder = new Builder({ sourceDir, stateDir });
  return {
    stateDir,
    async build(programs) {
      const { ok, diagnostics } = await builder.build({ programs });
      if (!ok) throw new Error(`${sourceDir} does not build: ${diagnostics[0].message}`);
    },
  };
}

/** A file younger than this is read again by every build, in case its times cannot show a change. */
const letFilesSettle = (): Promise<void> => sleep(3000);

async function measureTree(name: string, tree: string, scratch: string, rounds: number): Promise<Figure[]> {
  const cores = availableParallelism();
  const { stateDir, build } = freshBuild(tree, scratch);
  const everyCall = await recordTools(stateDir, () => build('all'));
  const [cold, bare] = await turnAbout(Math.min(rounds, 3), [
    () => milliseconds(() => freshBuild(tree, scratch).build('all')),
    async () => timeBare(everyCall),
  ]);

  const edit = (): Promise<void> => {
    appendFileSync(join(tree, 'kern/main/main.c'), `\nint edited_${process.hrtime.bigint()};`);
    return build(['testbin/palin']);
  };
  const compileAndLink = await recordTools(stateDir, edit);
  const [edited, one] = await turnAbout(rounds * 3, [
    () => milliseconds(edit),
    async () => timeBare(compileAndLink),
  ]);
  const idleTimes: number[] = [];
  const idleCalls = await recordTools(stateDir, async () => {
    for (let round = 0; round < rounds * 3; round++) idleTimes.push(await milliseconds(() => build('all')));
  });
  if (idleCalls.length > 0) throw new Error('A build with nothing to do called the compiler.');
  return [
    ratio(
      `Cold build of ${name}, to its ${everyCall.length} bare tool calls over ${cores} cores`,
      cold,
      bare / cores,
      1.2,
    ),
    ratio(`Build of ${name} after a one-line kernel edit, to one bare compile and link`, edited, one, 1.5),
    ratio(`Build of all ${name} with nothing to do, to one bare compile and link`, median(idleTimes), one, 1),
  ];
}

/** The example with `count` more kernel files, each with a header, and a tenth as many more programs. */
async function grownTree(scratch: string, count: number): Promise<string> {
  const tree = await createProject(join(scratch, `grown-${count}`), { kind: 'example' });
  for (let index = 0; index < count; index++) {
    const name = `part${index}`;
    writeFileSync(join(tree, `kern/include/${name}.h`), `int ${name}(int n);\n`);
    writeFileSync(
      join(tree, `kern/lib/${name}.c`),
      `#include <types.h>\n#include <lib.h>\n#include <${name}.h>\nint ${name}(int n) { return n + ${index}; }\n`,
    );
    appendFileSync(join(tree, 'kern/conf/conf.kern'), `\nfile lib/${name}.c`);
    if (index % 10 > 0) continue;
    const folder = join(tree, 'testbin', name);
    mkdirSync(folder);
    writeFileSync(
      join(folder, 'main.c'),
      `#include <stdio.h>\nint main(void) { return printf("${name}"); }\n`,
    );
    writeFileSync(
      join(folder, 'Makefile'),
      `PROG=${name}\nSRCS=main.c\nBINDIR=/testbin\ninclude ../../defs.mk\ninclude ../../mk/prog.mk\n`,
    );
    appendFileSync(
      join(tree, 'testbin/Makefile'),
      `\nall: ${name}.all\n${name}.all:\n\tcd ${name} && $(MAKE)\n`,
    );
  }
  return tree;
}

async function costsOf(
  tree: string,
  scratch: string,
): Promise<{ steps: number; cold: number; idle: number; kibibytes: number }> {
  setFlagsFromString('--expose-gc');
  const heapUsed = (): number => ((runInNewContext('gc') as () => void)(), process.memoryUsage().heapUsed);
  const { stateDir, build } = freshBuild(tree, scratch);
  let cold = 0;
  const { length: steps } = await recordTools(
    stateDir,
    async () => (cold = await milliseconds(() => build('all'))),
  );
  const [idle] = await turnAbout(9, [() => milliseconds(() => build('all'))]);
  // One builder is lost in the collector's noise, so several are weighed together.
  const builders = Array.from({ length: 20 }, () => new Builder({ sourceDir: tree, stateDir }));
  const before = heapUsed();
  for (const builder of builders) await builder.build({ programs: 'all' });
  const kibibytes = (heapUsed() - before) / builders.length / 1024;
  return { steps, cold, idle, kibibytes };
}

const benchmark: Benchmark = async (inputs, report) => {
  const { scratch, rounds } = inputs;
  const release = copyOfTree(inputs, 'release');
  const tree = release ?? (await createProject(join(scratch, 'tree'), { kind: 'example' }));
  const small = await grownTree(scratch, 0);
  await letFilesSettle();
  (await measureTree(release ? 'the 1.11 release' : 'the bundled OS', tree, scratch, rounds)).forEach(report);

  const one = await costsOf(small, scratch);
  // Each ten kernel files bring twelve steps: their compiles, and a program's compile and link.
  const large = await grownTree(scratch, Math.round((one.steps * 9) / 1.2));
  await letFilesSettle();
  const ten = await costsOf(large, scratch);
  const growth = `${ten.steps} compiles and links to ${one.steps}`;
  report(ratio(`Cold build, ${growth}`, ten.cold, one.cold, 10));
  report(ratio(`Build with nothing to do, ${growth}`, ten.idle, one.idle, 10));
  report(ratio(`Memory that the builder keeps, ${growth}`, ten.kibibytes, one.kibibytes, 10, 'KiB'));
};

export default benchmark;
