import { ioStart, physicalMask } from '../cpu/architecture';
import type { Surroundings } from '../cpu/cpu';
import { Shared, windowBytes } from '../cpu/layout';

/** The opcode's bit that tells `sw` from `lw`. */
export const storeBit = 1 << 29;

const firstWindowWord = Shared.window / 4;

/**
 * Does the dispatcher's word accesses to the bus. Copying sectors is most of a paging kernel's work, so an
 * access to a transfer buffer also opens a window: a copy of that sector where translated code can reach it.
 * The window is copied back before anything else can look at the device.
 */
export class DeviceAccess {
  private readonly memory: Int32Array;
  private sector: DataView | undefined;

  constructor(private readonly around: Surroundings) {
    this.memory = around.layout.words;
  }

  /** Does a `lw` or `sw` at an aligned address in kseg0 or kseg1. False leaves it to the interpreter. */
  access(address: number, word: number): boolean {
    const { active: cpu, bus, hooks, slice } = this.around;
    const physical = address & physicalMask;
    const { watchpoints } = hooks;
    this.closeWindow();
    if (
      !cpu ||
      watchpoints.coverPage(address, physical, true) ||
      watchpoints.coverPage(address, physical, false)
    ) {
      return false;
    }
    const offset = physical - ioStart;
    if (word & storeBit) {
      if (!bus.store(cpu.number, offset, cpu.rt(word) >>> 0)) return false;
    } else {
      const value = bus.load(cpu.number, offset);
      if (value === undefined) return false;
      cpu.setRt(word, value);
    }
    if (cpu.interruptDue) slice.end();
    this.openWindow(address & -windowBytes, offset & -windowBytes);
    return true;
  }

  closeWindow(): void {
    const { memory, sector } = this;
    if (!sector) return;
    for (let index = 0; index < windowBytes / 4; index++)
      sector.setInt32(index * 4, memory[firstWindowWord + index]);
    memory[Shared.windowLength / 4] = 0;
    this.sector = undefined;
  }

  private openWindow(address: number, offset: number): void {
    const buffer = this.around.bus.bufferAt?.(offset);
    if (!buffer) return;
    const { memory } = this;
    const sector = new DataView(
      buffer.bytes.buffer,
      buffer.bytes.byteOffset + offset - buffer.start,
      windowBytes,
    );
    for (let index = 0; index < windowBytes / 4; index++)
      memory[firstWindowWord + index] = sector.getInt32(index * 4);
    memory[Shared.windowAddress / 4] = address;
    memory[Shared.windowLength / 4] = windowBytes;
    this.sector = sector;
  }
}
