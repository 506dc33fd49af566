import { hex, type MachineStop } from '../../emulator';
import type { Ending } from './types';

/** How a stop ends the run, if it does. */
export function endingFor(stop: MachineStop): Ending | undefined {
  switch (stop.reason) {
    case 'power-off':
      return { reason: 'halted' };
    case 'doom':
      return { reason: 'doom', message: 'The doom counter reached zero, so the machine lost power.' };
    case 'misuse':
      return { reason: 'fault', message: `${stop.message} (CPU ${stop.cpu}, at ${hex(stop.pc)})` };
    case 'exception-loop':
      return {
        reason: 'fault',
        message:
          `CPU ${stop.cpu} does nothing but take exceptions. The first was at ${hex(stop.first.pc)}, ` +
          `and the code that handles it faults at ${hex(stop.last.pc)}.`,
      };
    default:
      return undefined;
  }
}

export const timedOut = (seconds: number): Ending => ({
  reason: 'timeout',
  message: `The machine was still running after ${seconds} ${seconds === 1 ? 'second' : 'seconds'}, and was stopped.`,
});

export const workerDied = (cause: string): Ending => ({
  reason: 'worker-died',
  message: `The emulator failed (${cause}). This is a fault in IDE/161, not in your code. Run again.`,
});
