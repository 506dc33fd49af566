// System/161's timing model: one platter of 320 tracks, denser towards the rim, with a track buffer.

const trackCount = 320;
const innerRadius = 10;
const outerRadius = 40;
/** The platter has 6% more sectors than the disk offers. */
const capacityFactor = 1.06;

export interface SectorPlace {
  /** 0 is the innermost. */
  track: number;
  /** When the sector's start passes the head, counted from the start of a turn. */
  startNanos: number;
  lengthNanos: number;
}

export class DiskGeometry {
  private readonly nanosPerTurn: number;
  private readonly sectorsOnTrack: number[];

  constructor(sectors: number, rpm: number) {
    this.nanosPerTurn = Math.floor(60e9 / rpm);
    const radius = (track: number): number =>
      innerRadius + ((outerRadius - innerRadius) * track) / trackCount;
    const density = Math.floor(sectors * capacityFactor) / (outerRadius ** 2 - innerRadius ** 2);
    // Each track keeps one sector spare.
    const byArea = Array.from({ length: trackCount }, (_, track) =>
      Math.max(1, Math.floor(density * (radius(track + 1) ** 2 - radius(track) ** 2)) - 1),
    );
    // On a small disk, rounding down loses more than the 6%.
    const shortfall = Math.max(0, sectors - byArea.reduce((sum, count) => sum + count));
    this.sectorsOnTrack = byArea.map((count) => count + Math.ceil(shortfall / trackCount));
  }

  /** Sectors are numbered from the rim inwards. */
  locate(sector: number): SectorPlace {
    let track = trackCount - 1;
    let index = sector;
    while (track > 0 && index >= this.sectorsOnTrack[track]) index -= this.sectorsOnTrack[track--];
    const lengthNanos = Math.floor(this.nanosPerTurn / this.sectorsOnTrack[track]);
    return { track, startNanos: index * lengthNanos, lengthNanos };
  }

  seekNanos(fromTrack: number, toTrack: number): number {
    const distance = Math.abs(toTrack - fromTrack);
    return 1e6 * (distance <= 3 ? 5 * distance : 10 + 3 * Math.sqrt(distance));
  }

  /** A read waits until the sector's end has passed the head once since the head reached the track. */
  readNanos(place: SectorPlace, arrivalNanos: number, nowNanos: number): number {
    const buffered = arrivalNanos + this.until(place.startNanos + place.lengthNanos, arrivalNanos);
    return Math.max(0, buffered - nowNanos);
  }

  /** A write waits for the sector's start, and then for its length. */
  writeNanos(place: SectorPlace, nowNanos: number): number {
    return this.until(place.startNanos, nowNanos) + place.lengthNanos;
  }

  private until(angleNanos: number, fromNanos: number): number {
    const turn = this.nanosPerTurn;
    return (((angleNanos - fromNanos) % turn) + turn) % turn;
  }
}
