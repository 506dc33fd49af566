/**
 * The steps that one CPU takes in one go. A step is an instruction, whether it completes or faults, or the
 * taking of an interrupt. Nothing outside the CPU changes during a slice: whatever would, ends it.
 */
export class Slice {
  /** Includes the step in progress. */
  left = 0;
  private length = 0;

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
