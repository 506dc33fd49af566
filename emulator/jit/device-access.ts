import { ioStart, physicalMask } from '../cpu/architecture';
import type { Cpu } from '../cpu/cpu';

/** The opcode's bit that tells `sw` from `lw`. */
export const storeBit = 1 << 29;

/**
 * Does a `lw` or `sw` to an aligned, unmapped bus address for the dispatcher. Copying to and from a disk's
 * buffer is most of a paging kernel's work. False leaves the instruction to the interpreter.
 */
export function accessDevice(cpu: Cpu, address: number, word: number): boolean {
  const { bus, hooks, slice } = cpu.around;
  const physical = address & physicalMask;
  const write = (word & storeBit) !== 0;
  if (hooks.watchpoints.coverPage(address, physical, write)) return false;
  if (write) {
    if (!bus.store(cpu.number, physical - ioStart, cpu.rt(word) >>> 0)) return false;
  } else {
    const value = bus.load(cpu.number, physical - ioStart);
    if (value === undefined) return false;
    cpu.setRt(word, value);
  }
  if (cpu.interruptDue) slice.end();
  return true;
}
