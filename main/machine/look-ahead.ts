// Finds out whether a quiet guest has finished, and whether it waits for input, by trying both on a twin
// of the machine that is cut off from the host. That works for any kernel, and leaves the run untouched.
import { cyclesPerSecond, type Machine, type Snapshot } from '../../emulator';
import { endOfSlice, traffic, userCycles, type Activity } from './activity';
import type { Lull } from './extension-api';

/** Virtual seconds with no sign of life after which nothing more is expected. A loop costs more to watch. */
const patience = {
  resting: { withReader: 6, withoutReader: 100 },
  looping: { withReader: 1.2, withoutReader: 6 },
} as const;

/** A reader may have to wait for its turn on a busy CPU. */
const answerSeconds = { resting: 0.03, looping: 0.25 } as const;
const probeStepCycles = 10_000;
/** A letter, and then Enter for a reader that echoes nothing. */
const probeKeys = [0x78, 0x0d];

export type Prospect = Lull | { stirsAt: number };

export class LookAhead {
  private twin: Machine | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly createTwin: () => Promise<Machine>,
    /** False once the answer is no longer wanted. */
    private readonly breathe: () => Promise<boolean>,
  ) {}

  /** With `nothingAsked`, the guest has had no command, so a reader need not be doubted for long. */
  async foresee(present: Activity, nothingAsked: boolean): Promise<Prospect> {
    const now = this.machine.snapshot();
    const twin = (this.twin ??= await this.createTwin());
    twin.adopt(now);
    const activity = present.copyFor(twin);
    const manner = present.mode === 'resting' ? 'resting' : 'looping';
    const spinning = present.mode === 'user';
    const answerCycles = answerSeconds[manner] * cyclesPerSecond;
    const { withReader, withoutReader } = patience[manner];

    const watchUntil = async (cycle: number): Promise<boolean> => {
      while (twin.cycle < cycle) {
        if (twin.run(endOfSlice(twin.cycle)).reason !== 'deadline') return false;
        activity.sample();
        const beganLooping = manner === 'resting' && activity.mode !== 'resting';
        if (activity.quietCycles === 0 || beganLooping || !(await this.breathe())) return false;
      }
      return true;
    };

    // What happens without a key comes first, so that whatever happens with one is an answer to it.
    const wait = nothingAsked ? probeKeys.length * answerCycles : withReader * cyclesPerSecond;
    if (!(await watchUntil(now.cycle + wait))) return { stirsAt: twin.cycle };
    const later = twin.snapshot();
    if (answersKeys(twin, now, answerCycles, spinning)) return { readerWaiting: true, spinning };
    twin.adopt(later);
    if (!(await watchUntil(now.cycle + withoutReader * cyclesPerSecond))) return { stirsAt: twin.cycle };
    // It may have slept, and then begun to read without a prompt.
    const last = twin.snapshot();
    if (answersKeys(twin, last, answerCycles, spinning)) return { stirsAt: last.cycle };
    return { readerWaiting: false, spinning };
  }
}

function answersKeys(twin: Machine, from: Snapshot, cyclesPerKey: number, spinning: boolean): boolean {
  twin.adopt(from);
  const signs = (): number => {
    const counts = twin.statistics();
    return traffic(counts) + (spinning ? 0 : userCycles(counts));
  };
  const before = signs();
  for (const key of probeKeys) {
    twin.type(Uint8Array.of(key));
    for (const end = twin.cycle + cyclesPerKey; twin.cycle < end;) {
      const stop = twin.run(Math.min(end, twin.cycle + probeStepCycles));
      if (stop.reason !== 'deadline' || signs() !== before) return true;
    }
  }
  return false;
}
