import { controllerSlot, type MachineConfig } from '../config';
import type { Bus } from '../cpu/types';
import type { Host } from '../host';
import { Controller, type CpuLines } from './controller';
import { bufferStart, type Board, type Device, type Slot } from './device';

const slotShift = 16;
const offsetMask = 0xffff;

/** 32 slots of 64 KiB each. An empty one answers with a bus error. */
export class Lamebus implements Bus {
  private readonly slots = Array.from<Device | undefined>({ length: controllerSlot + 1 });
  private readonly cards: { title: string; device: Device }[] = [];

  /** True while a card has an operation in progress. */
  get busy(): boolean {
    return this.cards.some(({ device }) => device.busy);
  }

  async populate(config: MachineConfig, board: Board, lines: CpuLines, host: Host): Promise<void> {
    const cardTypes = new Map(config.cards.map(({ slot, type }) => [slot, type]));
    const controller = new Controller(board, lines, { ...config, kind: config.board, cardTypes });
    for (const { slot: number, name, type, options } of config.cards) {
      const slot: Slot = {
        board,
        number,
        setInterrupt(raised) {
          if (!controller.setInterrupt(number, raised)) return;
          board.trace('i', () => `Slot ${String(number).padStart(2)}: irq ${raised ? 'ON' : 'OFF'}`);
        },
        misuse: (message) => board.stop({ reason: 'misuse', message }),
      };
      this.insert(number, name, await type.create(slot, options, host));
    }
    this.insert(controllerSlot, `${config.board} bus controller`, controller);
  }

  load(cpu: number, offset: number): number | undefined {
    return this.slots[offset >>> slotShift]?.read(offset & offsetMask, cpu);
  }

  store(cpu: number, offset: number, value: number): boolean {
    return this.slots[offset >>> slotShift]?.write(offset & offsetMask, value >>> 0, cpu) ?? false;
  }

  bufferAt(offset: number): { start: number; bytes: Uint8Array } | undefined {
    const start = (offset & ~offsetMask) + bufferStart;
    if (offset < start) return undefined;
    const state = this.slots[offset >>> slotShift]?.state;
    const bytes = state && 'buffer' in state ? state.buffer : undefined;
    return bytes instanceof Uint8Array && offset < start + bytes.length ? { start, bytes } : undefined;
  }

  /** With two serial ports, the last in `sys161.conf` has the keyboard. */
  sendKeys(keys: Uint8Array): void {
    this.cards.findLast(({ device }) => device.receiveKeys)?.device.receiveKeys?.(keys);
  }

  save(): object[] {
    return structuredClone(this.cards.map(({ device }) => device.state));
  }

  restore(states: object[]): void {
    structuredClone(states).forEach((state, index) => (this.cards[index].device.state = state));
  }

  /** Each card's registers, without its buffers. */
  describe(): string[] {
    const withoutBuffers = (_name: string, value: unknown): unknown =>
      ArrayBuffer.isView(value)
        ? undefined
        : Array.isArray(value)
          ? value.filter((item) => item !== undefined)
          : value;
    return this.cards.map(({ title, device }) => `${title}: ${JSON.stringify(device.state, withoutBuffers)}`);
  }

  private insert(slot: number, name: string, device: Device): void {
    this.slots[slot] = device;
    this.cards.push({ title: `Slot ${slot}, ${name}`, device });
  }
}
