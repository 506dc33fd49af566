import { mkdtemp, rm } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { Command } from 'commander';
import type { Benchmark, Figure } from './benchmark';

const benchmarks = new Map(
  Object.entries(import.meta.glob<Benchmark>('./*.bench.ts', { import: 'default' })).map(([file, load]) => [
    basename(file, '.bench.ts'),
    load,
  ]),
);

const command = new Command('npm run bench --')
  .argument('[topics...]', [...benchmarks.keys()].join(', '))
  .option('--sys161 <path>', 'a real sys161 to compare with', process.env.IDE161_SYS161)
  .option('--trees <folder>', 'a folder of course trees', process.env.IDE161_TREES)
  .option('--kernel <paths...>', 'further kernels to time', [])
  .option('--rounds <count>', 'measurements of each figure', '3')
  .parse();
const options = command.opts<{ sys161?: string; trees?: string; kernel: string[]; rounds: string }>();

function print({ work, measured, target, met }: Figure): void {
  const verdict = met === undefined ? '' : met ? 'met' : 'MISSED';
  console.log(`| ${work} | ${measured} | ${target ?? ''} | ${verdict} |`);
}

console.log(`${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}\n`);
console.log('| Work | Measured | Target | |\n|---|---|---|---|');
for (const topic of command.args.length > 0 ? command.args : benchmarks.keys()) {
  const load =
    benchmarks.get(topic) ?? command.error(`There is no benchmark "${topic}". Add --help for the list.`);
  const scratch = await mkdtemp(join(tmpdir(), 'ide161-bench-'));
  const inputs = {
    sys161: options.sys161 && resolve(options.sys161),
    trees: options.trees && resolve(options.trees),
    kernels: options.kernel.map((kernel) => resolve(kernel)),
    rounds: Number(options.rounds),
    scratch,
  };
  try {
    await (
      await load()
    )(inputs, print);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
