// Builds and boots one tree, without writing to it.
import { mkdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Builder, type BuildResult } from '../../toolchain';
import { extractArchive } from '../archive';
import { prepareToBoot } from '../run/boot';
import { programPasses, tryKernel } from './trials';

export interface ExamineOptions {
  /** Names of self-checking programs in `testbin`. */
  programs: string[];
  ramBytes?: number;
  timeoutSeconds: number;
}

export interface Finding {
  family: string;
  config: string;
  /** `56 of 56`. */
  programsBuilt: string;
  passes: boolean;
  result: string;
}

/** `matmult` and `forktest` need this much under dumbvm, which never frees memory. */
const leastRamBytes = 4 << 20;

function whyNotBuilt({ diagnostics }: BuildResult): string {
  const conflicted = new Set(
    diagnostics.filter(({ flag }) => flag === 'merge-marker').map(({ file }) => file),
  );
  if (conflicted.size > 0)
    return `merge markers in ${conflicted.size} ${conflicted.size === 1 ? 'file' : 'files'}`;
  const [{ file, line, message }] = diagnostics;
  return `${file}:${line}: ${message}`;
}

async function tryBuild(
  build: BuildResult,
  options: ExamineOptions,
): Promise<Pick<Finding, 'passes' | 'result'>> {
  if (!build.kernelBuilt) return { passes: false, result: `Does not build: ${whyNotBuilt(build)}` };
  prepareToBoot(build);
  const { timeoutSeconds, ramBytes = Math.max(build.defaultRamBytes, leastRamBytes) } = options;
  const boards = build.family === '1.11' ? [undefined] : [1, 4];
  let passing = options.programs.filter((name) => build.builtPrograms.includes(`testbin/${name}`));
  for (const cpus of boards) {
    const settings = { ramBytes, cpus, timeoutSeconds };
    const { reachesMenu, failure, passedAlone } = await tryKernel(build, settings);
    const passed: string[] = [];
    for (const name of reachesMenu ? passing : []) {
      if (await programPasses(build, settings, `testbin/${name}`)) passed.push(name);
    }
    passing = passed;
    if (!failure) continue;
    const still = [...passedAlone, ...passing].join(', ');
    return {
      passes: false,
      result: `Fails${cpus ? ` on ${cpus} CPU${cpus > 1 ? 's' : ''}` : ''}: ${failure}${still && `. Past that: ${still}`}`,
    };
  }
  const verdict = boards.length > 1 ? `Passes on ${boards.join(' and ')} CPUs` : 'Passes';
  return { passes: true, result: passing.length > 0 ? `${verdict}; ${passing.join(', ')}` : verdict };
}

/** `tree` is a folder or an archive. A config with an optimised twin gives two findings. */
export async function* examineTree(
  tree: string,
  workFolder: string,
  options: ExamineOptions,
): AsyncGenerator<Finding> {
  const sourceDir = statSync(tree).isFile() ? join(workFolder, 'source') : tree;
  if (sourceDir !== tree) {
    rmSync(sourceDir, { recursive: true, force: true });
    mkdirSync(sourceDir, { recursive: true });
    await extractArchive(tree, sourceDir);
  }
  const builder = new Builder({ sourceDir, stateDir: workFolder });
  const { configs } = await builder.describe();
  const examine = async (config?: string): Promise<Finding> => {
    const build = await builder.build({ config, programs: 'all' });
    const programsBuilt = `${build.builtPrograms.length} of ${build.builtPrograms.length + build.failedPrograms.length}`;
    return { family: build.family, config: build.config, programsBuilt, ...(await tryBuild(build, options)) };
  };
  const first = await examine();
  yield first;
  if (first.passes && configs.includes(`${first.config}-OPT`)) yield await examine(`${first.config}-OPT`);
}
