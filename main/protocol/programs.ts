import { z } from 'zod';
import { call } from './define';

export interface NewProgram {
  /** As typed after `p`: `testbin/hello`. */
  path: string;
  source: string;
  /** Every file that was made or changed. */
  files: string[];
}

export interface ProgramPreview {
  /** The folder that holds the tree's test programs, such as `userland/testbin`. */
  parent: string;
  problem: string | null;
}

const named = z.object({ name: z.string().max(1000) });

export const programsCalls = {
  /** Where a program of that name would go, and why it cannot, if so. */
  'programs.preview': call(named).returns<ProgramPreview>(),
  'programs.create': call(named).returns<NewProgram>(),
};

export type ProgramsEvents = Record<never, never>;
