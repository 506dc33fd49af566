import { z } from 'zod';
import type { Family, ProgramDescription } from '../../toolchain';
import { call } from './define';

export const maxCpus = 32;

/** A null puts a setting back to its default. */
export const settingsChange = z.object({
  config: z.string().min(1).nullish(),
  program: z.string().min(1).nullish(),
  ramBytes: z.int().positive().multipleOf(4096).nullish(),
  cpus: z.int().min(1).max(maxCpus).nullish(),
  seed: z.int().min(0).max(0xffffffff).nullish(),
});
export type SettingsChange = z.infer<typeof settingsChange>;
export type ProjectSettings = { [Key in keyof SettingsChange]?: NonNullable<SettingsChange[Key]> };

export interface ProjectInfo {
  name: string;
  /** Absolute. Every other path in the protocol is relative to it, with `/`. */
  folder: string;
  family: Family;
  configs: string[];
  /** What a build tries first while `settings` has no config. */
  defaultConfig: string;
  defaultRamBytes: number;
  programs: ProgramDescription[];
  /** Without `config`, the next build chooses one. Without `ramBytes` or `cpus`, sys161.conf decides. */
  settings: ProjectSettings;
}

export const projectCalls = {
  'project.configure': call(settingsChange).returns<ProjectInfo>(),
};

export interface ProjectEvents {
  /** A project was opened or closed, or its settings, configs or programs changed. */
  'project.changed': ProjectInfo | null;
}
