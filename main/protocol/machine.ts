import { z } from 'zod';
import { call } from './define';

export interface MachineState {
  /** Counts the runs of this project. */
  run: number;
  phase: 'off' | 'building' | 'running' | 'ended';
  debugging: boolean;
  program: string | null;
  /** Why the run ended, in a sentence. */
  ending: { message: string; failed: boolean } | null;
}

export interface DiskInfo {
  /** A file in the root. */
  file: string;
  /** The kernel's name for it, such as `lhd0`. */
  device: string;
}

export const machineCalls = {
  /**
   * Builds, boots and types `p <program>`; with a null program it stays at the menu. It ends a run that is
   * going on, and answers once the machine has started or the build has failed.
   */
  'machine.run': call(
    z.object({ program: z.string().min(1).nullable(), debug: z.boolean().default(false) }),
  ).returns<MachineState>(),
  /** Cancels the build and stops the machine. */
  'machine.stop': call(z.void()).returns(),
  /** `console` is the end of this run's output, for a window that has just connected. */
  'machine.state': call(z.void()).returns<MachineState & { console: string }>(),
  'machine.disks': call(z.void()).returns<DiskInfo[]>(),
  /** Erases the disk and makes an empty SFS volume on it. Answers with how to mount it. */
  'machine.formatDisk': call(z.object({ file: z.string(), volume: z.string() })).returns<string>(),
  'console.type': call(z.object({ text: z.string().max(1 << 20) })).returns(),
  /** Call it once a `console.output` is drawn. Until then more output is held back, so a flood stays small. */
  'console.shown': call(z.void()).returns(),
};

export interface MachineEvents {
  'machine.changed': MachineState;
  /** A new machine is starting. */
  'console.cleared': null;
  'console.output': { text: string };
}
