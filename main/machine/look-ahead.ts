// Finds out whether a quiet guest has finished, and whether it waits for input, by trying both on a twin
// of the machine that is cut off from the host. That works for any kernel, and leaves the run untouched.
import { cyclesPerSecond, type Machine, type Snapshot } from '../../emulator';
import { endOfSlice, traffic, userCycles, type Activity } from './activity';
import type { Lull } from './extension-api';

/** Nothing more is expected after so many virtual seconds with no sign of life, or so many with a CPU running. */
interface Patience {
  seconds: number;
  runningSeconds: number;
}

const withReader: Patience = { seconds: 6, runningSeconds: 1.2 };
const withoutReader: Patience = { seconds: 100, runningSeconds: 6 };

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
    const spinning = present.mode === 'user';
    const perKey = present.mode === 'resting' ? answerSeconds.resting : answerSeconds.looping;
    const answers = (from: Snapshot): boolean => answersKeys(twin, from, perKey * cyclesPerSecond, spinning);
    const ranBefore = activity.runCycles;

    const staysQuiet = async ({ seconds, runningSeconds }: Patience): Promise<boolean> => {
      while (
        twin.cycle - now.cycle < seconds * cyclesPerSecond &&
        activity.runCycles - ranBefore < runningSeconds * cyclesPerSecond
      ) {
        if (twin.run(endOfSlice(twin.cycle)).reason !== 'deadline') return false;
        activity.sample();
        const beganLooping = present.mode === 'resting' && activity.mode !== 'resting';
        if (activity.quietCycles === 0 || beganLooping || !(await this.breathe())) return false;
      }
      return true;
    };

    // What happens without a key comes first, so that whatever happens with one is an answer to it.
    const patience = nothingAsked ? { ...withReader, seconds: probeKeys.length * perKey } : withReader;
    if (!(await staysQuiet(patience))) return { stirsAt: twin.cycle };
    const later = twin.snapshot();
    if (answers(now)) return { readerWaiting: true, spinning };
    twin.adopt(later);
    if (!(await staysQuiet(withoutReader))) return { stirsAt: twin.cycle };
    // It may have slept, and then begun to read without a prompt.
    const last = twin.snapshot();
    return answers(last) ? { stirsAt: last.cycle } : { readerWaiting: false, spinning };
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
