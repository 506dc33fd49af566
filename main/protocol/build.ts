import { z } from 'zod';
import type { BuildProgress, Diagnostic } from '../../toolchain';
import { call } from './define';

export type { BuildProgress, Diagnostic };

export interface BuildSummary {
  /** Whether the kernel and the chosen program were built. Other programs may have failed. */
  ok: boolean;
  cancelled: boolean;
  config: string | null;
  /** The kernel's build number. */
  version: number | null;
  compiled: number;
  seconds: number;
  diagnostics: Diagnostic[];
  failedPrograms: string[];
}

export interface BuildState {
  /** Null when no build is running. */
  progress: BuildProgress | null;
  /** True while the other programs are built behind a machine that already runs. */
  background: boolean;
  last: BuildSummary | null;
}

export const buildCalls = {
  /** Builds the kernel and every program. A build that is running is cancelled first. */
  'build.start': call(z.void()).returns<BuildSummary>(),
  'build.state': call(z.void()).returns<BuildState & { log: string[] }>(),
};

export interface BuildEvents {
  'build.progress': Pick<BuildState, 'progress' | 'background'>;
  'build.finished': BuildSummary;
  /** Lines for the Build panel. `fresh` starts a new log. */
  'build.log': { lines: string[]; fresh: boolean };
}
