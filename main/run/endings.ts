import type { Ending } from '../machine';

const endings: Record<Ending['reason'], { message: string; failed: boolean }> = {
  halted: { message: 'The kernel powered the machine off.', failed: false },
  idle: { message: 'The kernel is waiting for input.', failed: false },
  stopped: { message: 'Stopped.', failed: false },
  doom: { message: 'The doom counter reached zero and cut the power.', failed: false },
  stuck: { message: 'The kernel does nothing, and is not waiting for input.', failed: true },
  timeout: { message: 'The run took longer than its time-out.', failed: true },
  fault: { message: 'The kernel misused the hardware.', failed: true },
  'worker-died': { message: 'The emulator failed. Run again.', failed: true },
};

/** Why a run ended, in a sentence. */
export function describeEnding({ reason, message }: Ending): { message: string; failed: boolean } {
  return { ...endings[reason], ...(message && { message }) };
}
