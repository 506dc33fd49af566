import { readBuffer, writeBuffer, type Device, type DeviceType, type Slot } from '../bus/device';
import type { SlotOptions } from '../bus/slot-options';
import { nanosPerCycle, type Alarm } from '../clock';
import { sectorBytes, type DiskImage, type DiskRequest } from '../host';
import { DiskGeometry } from './disk-geometry';

const register = { sectorCount: 0, status: 4, sector: 8, rpm: 12 } as const;
const statusBit = { inProgress: 1, write: 2, complete: 4, invalidSector: 8, mediaError: 16 } as const;
const commands = [0, statusBit.inProgress, statusBit.inProgress | statusBit.write];

/** To copy a sector between the transfer buffer and the drive's cache. */
const cacheNanos = 500;

class Disk implements Device {
  state = { status: 0, sector: 0, track: 0, arrivalNanos: 0, buffer: new Uint8Array(sectorBytes) };
  private readonly geometry: DiskGeometry;
  private readonly seekDone: Alarm;
  private readonly transferDone: Alarm;

  constructor(
    private readonly slot: Slot,
    private readonly image: DiskImage,
    private readonly rpm: number,
    private readonly countsForDoom: boolean,
  ) {
    this.geometry = new DiskGeometry(image.sectors, rpm);
    this.seekDone = slot.board.clock.alarm(() => {
      this.state.arrivalNanos = this.nowNanos;
      this.approachSector();
    });
    this.transferDone = slot.board.clock.alarm(() => this.transfer());
  }

  get busy(): boolean {
    return this.seekDone.isSet || this.transferDone.isSet;
  }

  private get nowNanos(): number {
    return this.slot.board.clock.cycle * nanosPerCycle;
  }

  private get writing(): boolean {
    return (this.state.status & statusBit.write) !== 0;
  }

  read(offset: number): number | undefined {
    if (offset === register.sectorCount) return this.image.sectors;
    if (offset === register.status) return this.state.status;
    if (offset === register.sector) return this.state.sector;
    if (offset === register.rpm) return this.rpm;
    return readBuffer(this.state.buffer, offset);
  }

  write(offset: number, value: number): boolean {
    if (offset === register.status) this.command(value);
    else if (offset === register.sector) this.state.sector = value;
    else return writeBuffer(this.state.buffer, offset, value);
    return true;
  }

  private command(status: number): void {
    if (!commands.includes(status)) {
      this.slot.misuse(
        `The kernel wrote ${status} to a disk's status register, which takes 0 (idle), 1 (read) or 3 (write).`,
      );
      return;
    }
    this.transferDone.cancel();
    this.setStatus(status);
    this.trace(() => (status === 0 ? 'idle' : `${this.writing ? 'write' : 'read'} starts`));
    if (this.writing && this.countsForDoom && this.slot.board.countDownDoom()) return;
    // A head in motion finishes its seek first.
    if (!this.seekDone.isSet) this.approachSector();
  }

  private approachSector(): void {
    const { state, geometry } = this;
    if ((state.status & statusBit.inProgress) === 0) return;
    if (state.sector >= this.image.sectors) return this.finish(statusBit.invalidSector);
    const place = geometry.locate(state.sector);
    if (place.track !== state.track) {
      const nanos = geometry.seekNanos(state.track, place.track);
      this.trace(() => `seeking to track ${place.track}: ${Math.floor(nanos)} ns`);
      state.track = place.track;
      this.seekDone.ringIn(nanos);
      return;
    }
    const nanos = this.writing
      ? geometry.writeNanos(place, this.nowNanos + cacheNanos)
      : geometry.readNanos(place, state.arrivalNanos, this.nowNanos);
    this.trace(() => `rotdelay ${nanos} ns`);
    this.transferDone.ringIn(nanos + cacheNanos);
  }

  private transfer(): void {
    const { board } = this.slot;
    const { sector, buffer } = this.state;
    // The guest may have changed the sector register since the operation began.
    if (sector >= this.image.sectors) return this.finish(statusBit.invalidSector);
    this.trace(() => `${this.writing ? 'write' : 'read'} sector ${sector}`);
    if (this.writing) {
      board.counters.diskWrites++;
      return this.finish(board.ask(() => this.image.write(sector, buffer)) ? 0 : statusBit.mediaError);
    }
    board.counters.diskReads++;
    const data = board.ask(() => this.image.read(sector));
    if (data) buffer.set(data);
    this.finish(data ? 0 : statusBit.mediaError);
  }

  private finish(errorBits: number): void {
    if (errorBits) this.trace(() => (errorBits === statusBit.mediaError ? 'media error' : 'invalid sector'));
    this.setStatus((this.state.status & statusBit.write) | statusBit.complete | errorBits);
  }

  private setStatus(status: number): void {
    this.state.status = status;
    this.slot.setInterrupt((status & statusBit.complete) !== 0);
  }

  private trace(describe: () => string): void {
    this.slot.board.trace('d', () => `disk: slot ${this.slot.number}: ${describe()}`);
  }
}

/** The image that a `disk` line names. */
export function diskRequest(options: SlotOptions): DiskRequest {
  const file = options.text('file') || options.refuse('it needs an image. Add file=DISK1.img.');
  const bytes = options.lastOf('size', 'sectors') === 'size' ? options.size('size') : undefined;
  if (bytes !== undefined && bytes % sectorBytes !== 0) {
    options.refuse(`its size must be a multiple of ${sectorBytes} bytes.`);
  }
  const sectors = bytes === undefined ? options.integer('sectors') : bytes / sectorBytes;
  return { file, sectors: sectors || undefined, paranoid: options.has('paranoid') };
}

export const disk: DeviceType = {
  id: 3,
  revision: 2,
  options: ['file=', 'rpm=', 'sectors=', 'size=', 'paranoid', 'doom', 'nodoom'],
  async create(slot, options, host) {
    const rpm = options.integer('rpm') ?? 3600;
    if (rpm < 60 || rpm > 6e6 || rpm % 60 !== 0) {
      options.refuse(`rpm=${rpm} must be a multiple of 60 up to 6000000, such as 7200.`);
    }
    const request = diskRequest(options);
    const image = await host.openDisk(request);
    if (request.sectors !== undefined && request.sectors !== image.sectors) {
      slot.board.notice(
        `${options.place}: ${request.file} has ${image.sectors} sectors, not ${request.sectors}. Using the image's size.`,
      );
    }
    return new Disk(slot, image, rpm, options.lastOf('doom', 'nodoom') !== 'nodoom');
  },
};
