/** What was given on the command line. A benchmark that lacks what it needs reports a skip. */
export interface BenchmarkInputs {
  /** A real sys161. */
  sys161?: string;
  /** A folder of course trees. */
  trees?: string;
  /** Further kernels to time. */
  kernels: string[];
  rounds: number;
  /** An empty folder, removed afterwards. */
  scratch: string;
}

export interface Figure {
  work: string;
  measured: string;
  target?: string;
  /** Absent when there is no target or the work was skipped. */
  met?: boolean;
}

export type Benchmark = (inputs: BenchmarkInputs, report: (figure: Figure) => void) => Promise<void>;

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median of each measurement. They take turns, so that a busy machine slows them alike. */
export async function turnAbout(rounds: number, measurements: (() => Promise<number>)[]): Promise<number[]> {
  const results = measurements.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, measure] of measurements.entries()) results[index].push(await measure());
  }
  return results.map(median);
}

/** A figure whose target is at most `most` times its yardstick. */
export function ratio(work: string, ours: number, yardstick: number, most: number, unit = 'ms'): Figure {
  const measured = `${(ours / yardstick).toFixed(2)}x (${ours.toFixed(0)} against ${yardstick.toFixed(0)} ${unit})`;
  return { work, measured, target: `at most ${most}x`, met: ours <= most * yardstick };
}
