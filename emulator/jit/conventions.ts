// What the dispatcher and the regions agree on.
//
// A region's function takes the address of the CPU's state, the pc and the number of a block. It runs
// while it can, and gives the next pc. Registers and the steps left are then in the memory.
import { pageShift } from '../cpu/architecture';
import { pageMapOffset, Shared } from '../cpu/layout';
import { control, f64, i32, local, type Code } from './wasm';

export const Parameter = { cpu: 0, pc: 1, block: 2 } as const;

/** Added to the pc that is given back, when the region cannot take the next step. */
export const declined = 1;

/** A positive entry word names a table slot and a block. Otherwise it is minus the number of visits. */
export const blockBits = 8;
export const maxBlocks = 1 << blockBits;

export const cpuState = local.get(Parameter.cpu);

/** The page map's word for a virtual address. */
export function pageMapWord(address: Code, access: 'read' | 'write'): Code {
  const place = i32.shl(i32.shrU(address, i32.const(pageShift)), i32.const(3));
  return i32.load(i32.add(cpuState, place), pageMapOffset + (access === 'write' ? 4 : 0));
}

export const loadStepsLeft = i32.load(i32.const(Shared.stepsLeft));
export const storeStepsLeft = (steps: Code): Code => i32.store(i32.const(Shared.stepsLeft), steps);

export const loadSlot = (slot: number): Code => i32.load(cpuState, slot * 4);
export const loadIndexedSlot = (firstSlot: number, index: Code): Code =>
  i32.load(i32.add(cpuState, i32.shl(index, i32.const(2))), firstSlot * 4);
export const storeSlot = (slot: number, value: Code): Code => i32.store(cpuState, value, slot * 4);

export function addToCounter(counter: number, amount: Code): Code {
  return f64.store(cpuState, f64.add(f64.load(cpuState, counter * 8), f64.fromSigned(amount)), counter * 8);
}

/** If the page map gave 0 for this local, tries the window on a device's buffer, and otherwise declines. */
export function tryWindow(address: Code, offsetLocal: number, declineIf: (condition: Code) => Code): Code {
  const start = i32.load(i32.const(Shared.windowAddress));
  return control.when(i32.eqz(local.get(offsetLocal)), [
    declineIf(i32.eqz(i32.ltU(i32.sub(address, start), i32.load(i32.const(Shared.windowLength))))),
    local.set(offsetLocal, i32.sub(i32.const(Shared.window), start)),
  ]);
}
