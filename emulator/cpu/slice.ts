import { Shared, type Layout } from './layout';

/**
 * The steps that one CPU takes in one go. A step is an instruction, whether it completes or faults, or the
 * taking of an interrupt. Nothing outside the CPU changes during a slice: whatever would, ends it.
 */
export class Slice {
  private length = 0;
  private readonly cell: Int32Array;

  constructor({ memory }: Layout) {
    this.cell = new Int32Array(memory.buffer, Shared.stepsLeft, 1);
  }

  /** Includes the step in progress. */
  get left(): number {
    return this.cell[0];
  }

  set left(steps: number) {
    this.cell[0] = steps;
  }

  get taken(): number {
    return this.length - this.left;
  }

  begin(length: number): void {
    this.length = this.left = length;
  }

  /** Makes the step in progress the last. Between slices it does nothing. */
  end(): void {
    if (this.left <= 1) return;
    this.length -= this.left - 1;
    this.left = 1;
  }

  /** Gives the steps taken. */
  finish(): number {
    const { taken } = this;
    this.begin(0);
    return taken;
  }
}
