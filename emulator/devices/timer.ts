import type { Device, DeviceType, Slot } from '../bus/device';
import type { Alarm } from '../clock';

const register = { seconds: 0, nanos: 4, restart: 8, irq: 12, countdown: 16, speaker: 20, end: 32 } as const;
const bell = 7;

class Timer implements Device {
  state = { restart: 0, countdownMicros: 0, expired: false };
  private readonly expiry: Alarm;

  constructor(private readonly slot: Slot) {
    this.expiry = slot.board.clock.alarm(() => {
      this.setExpired(true);
      if (this.state.restart !== 0) this.startCountdown();
    });
  }

  read(offset: number): number | undefined {
    const { clock, counters } = this.slot.board;
    const { restart, countdownMicros, expired } = this.state;
    switch (offset) {
      case register.seconds:
        counters.timeOfDayReads++;
        return clock.timeOfDay.seconds;
      case register.nanos:
        return clock.timeOfDay.nanos;
      case register.restart:
        return restart;
      case register.irq:
        this.setExpired(false);
        return Number(expired);
      case register.countdown:
        return countdownMicros;
    }
    if (offset >= register.end) return undefined;
    this.slot.misuse(`The kernel read the timer's register at offset ${offset}, which cannot be read.`);
    return 0;
  }

  write(offset: number, value: number): boolean {
    const { board } = this.slot;
    switch (offset) {
      case register.seconds:
        board.clock.timeOfDay = { ...board.clock.timeOfDay, seconds: value };
        return true;
      case register.nanos:
        board.clock.timeOfDay = { ...board.clock.timeOfDay, nanos: value };
        return true;
      case register.restart:
        this.state.restart = value;
        return true;
      case register.countdown:
        this.state.countdownMicros = value;
        this.startCountdown();
        return true;
      case register.speaker:
        board.print(bell);
        return true;
    }
    if (offset >= register.end) return false;
    this.slot.misuse(
      `The kernel wrote to the timer's register at offset ${offset}, which cannot be written.`,
    );
    return true;
  }

  private startCountdown(): void {
    this.expiry.ringIn(this.state.countdownMicros * 1000);
  }

  private setExpired(expired: boolean): void {
    this.state.expired = expired;
    this.slot.setInterrupt(expired);
  }
}

export const timer: DeviceType = { id: 2, revision: 1, options: [], create: (slot) => new Timer(slot) };
