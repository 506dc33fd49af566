// The kernels and programs that the benchmarks run.
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { Project } from '../main/project/project';
import type { BenchmarkInputs } from './benchmark';

/** A copy of one of the course trees, or undefined if it was not given. */
export function copyOfTree({ trees, scratch }: BenchmarkInputs, name: string): string | undefined {
  if (!trees || !existsSync(join(trees, name))) return undefined;
  cpSync(join(trees, name), join(scratch, name), { recursive: true, verbatimSymlinks: true });
  return join(scratch, name);
}

export async function buildKernel(folder: string, programs: string[], config?: string): Promise<string> {
  const build = await Project.open(folder).build({
    config,
    programs: programs.map((name) => `testbin/${name}`),
  });
  if (!build.ok) throw new Error(`${folder} does not build: ${build.diagnostics[0]?.message}`);
  return build.kernel;
}
