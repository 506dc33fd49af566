import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { BuildResult } from '../../toolchain';
import { prepareRoot, type RunOptions } from '../machine';
import type { Project } from '../project/project';
import type { ProjectSettings } from '../protocol/project';

export type MachineChoices = Pick<ProjectSettings, 'ramBytes' | 'cpus' | 'seed'>;

/** Makes the `sys161.conf` and disks that a built kernel needs, where they are absent. */
export function prepareToBoot({ root, kernel, family, defaultRamBytes }: BuildResult): void {
  prepareRoot(root, {
    board: family === '1.11' ? 'uniprocessor' : 'multiprocessor',
    ramBytes: defaultRamBytes,
    // A disk driver holds the name that it gives its devices.
    disks: readFileSync(kernel).includes('lhd'),
  });
}

/** How to boot a built kernel. `choices` win over the project's settings, and those over `sys161.conf`. */
export function bootOptions(project: Project, build: BuildResult, choices: MachineChoices = {}): RunOptions {
  prepareToBoot(build);
  const { settings } = project;
  return {
    root: build.root,
    kernel: basename(build.kernel),
    overrides: {
      ramBytes: choices.ramBytes ?? settings.ramBytes,
      cpus: choices.cpus ?? settings.cpus,
      seed: choices.seed ?? settings.seed,
    },
  };
}
