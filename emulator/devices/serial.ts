import type { Device, DeviceType, Slot } from '../bus/device';
import type { Alarm } from '../clock';

const register = { character: 0, writeIrq: 4, readIrq: 8 } as const;
const irqBit = { enable: 1, complete: 2, force: 4, all: 7 } as const;

/** 48,000 characters a second. */
const nanosPerCharacter = 20_833;
/**
 * System/161 raises the interrupt late, by about this much on average, so a thread that prints sleeps and
 * others run. OS/161 1.x's menu relies on that to hand a program its name. A driver that polls is spared it.
 */
const interruptNanos = 200_000;
/** An interrupt handler looks at the register once. */
const looksWhenPolling = 3;

const asserts = (irq: number): boolean =>
  (irq & irqBit.enable) !== 0 && (irq & (irqBit.complete | irqBit.force)) !== 0;

class Serial implements Device {
  state = { writeIrq: 0, looks: 0, readIrq: 0, lastKey: 0, keyUnread: false, waitingKeys: [] as number[] };
  private readonly sent: Alarm;
  private readonly lineClear: Alarm;

  constructor(private readonly slot: Slot) {
    this.sent = slot.board.clock.alarm(() => {
      this.state.writeIrq |= irqBit.complete;
      this.update();
    });
    this.lineClear = slot.board.clock.alarm(() => this.update());
  }

  get busy(): boolean {
    return this.sent.isSet || this.lineClear.isSet;
  }

  read(offset: number): number | undefined {
    const { state } = this;
    switch (offset) {
      case register.character:
        this.slot.board.counters.consoleReads++;
        state.keyUnread = false;
        // The next key must not land before the driver has acknowledged this one.
        if (state.waitingKeys.length > 0) this.lineClear.ringIn(nanosPerCharacter);
        return state.lastKey;
      case register.writeIrq:
        if (this.sent.isSet && ++state.looks === looksWhenPolling) this.sent.ringIn(nanosPerCharacter);
        return state.writeIrq;
      case register.readIrq:
        this.slot.board.counters.keyboardPolls++;
        return state.readIrq;
    }
    return undefined;
  }

  write(offset: number, value: number): boolean {
    if (offset === register.character) this.send(value & 0xff);
    else if (offset === register.writeIrq) this.state.writeIrq = value & irqBit.all;
    else if (offset === register.readIrq) this.state.readIrq = value & irqBit.all;
    else return false;
    this.update();
    return true;
  }

  receiveKeys(keys: Uint8Array): void {
    for (const key of keys) this.state.waitingKeys.push(key);
    this.update();
  }

  private send(byte: number): void {
    // A character written while another is on the line is lost.
    if (this.sent.isSet) return;
    this.slot.board.counters.consoleWrites++;
    this.slot.board.print(byte);
    const interrupts = (this.state.writeIrq & irqBit.enable) !== 0;
    this.state.looks = interrupts ? 0 : looksWhenPolling;
    this.sent.ringIn(interrupts ? interruptNanos : nanosPerCharacter);
  }

  private update(): void {
    const { state } = this;
    const holdsKey = state.keyUnread && (state.readIrq & irqBit.complete) !== 0;
    const key = holdsKey || this.lineClear.isSet ? undefined : state.waitingKeys.shift();
    if (key !== undefined) {
      state.lastKey = key;
      state.keyUnread = true;
      state.readIrq |= irqBit.complete;
      this.lineClear.ringIn(nanosPerCharacter);
    }
    this.slot.setInterrupt(asserts(state.readIrq) || asserts(state.writeIrq));
  }
}

export const serial: DeviceType = { id: 4, revision: 1, options: [], create: (slot) => new Serial(slot) };
