import type { Clock } from '../clock';
import type { Host } from '../host';
import type { Random } from '../random';
import type { SlotOptions } from './slot-options';

/** A card in a LAMEbus slot. Offsets are into its 64 KiB, and values are unsigned words. */
export interface Device {
  /** All that changes, as plain data. A snapshot copies it and a restore replaces it. */
  state: object;
  /** True while an operation is in progress that will end by itself. */
  readonly busy?: boolean;
  /** Undefined is a bus error. */
  read(offset: number, cpu: number): number | undefined;
  /** False is a bus error. */
  write(offset: number, value: number, cpu: number): boolean;
  /** The console's card takes the keys. */
  receiveKeys?(keys: Uint8Array): void;
}

export interface DeviceType {
  readonly id: number;
  readonly revision: number;
  /** What `sys161.conf` may give it. A name that takes a value ends in `=`. */
  readonly options: readonly string[];
  create(
    slot: Slot,
    options: SlotOptions,
    host: Pick<Host, 'openDisk' | 'openFolder'>,
  ): Device | Promise<Device>;
}

export interface DeviceCounters {
  diskReads: number;
  diskWrites: number;
  consoleReads: number;
  consoleWrites: number;
  emufsReads: number;
  emufsWrites: number;
  emufsOthers: number;
  /** Looks at whether a key has come. */
  keyboardPolls: number;
  timeOfDayReads: number;
}

/** Why a device stops the machine. */
export type DeviceStop =
  | { reason: 'power-off' }
  | { reason: 'doom' }
  | { reason: 'debugger-request' }
  | { reason: 'misuse'; message: string };

/** What every card may use of the machine. */
export interface Board {
  readonly clock: Clock;
  readonly random: Random;
  readonly counters: DeviceCounters;
  /** Runs a call to a disk image or shared folder through the door. The answer must not be changed. */
  ask<Answer>(question: () => Answer): Answer;
  print(byte: number): void;
  notice(text: string): void;
  trace(flag: string, describe: () => string): void;
  /** False if there is no such flag. */
  setTraceFlag(flag: string, on: boolean): boolean;
  dumpState(): void;
  /** Counts a disk write against the doom counter. True if it was the fatal one. */
  countDownDoom(): boolean;
  stop(stop: DeviceStop): void;
}

/** A card's view of the machine. */
export interface Slot {
  readonly board: Board;
  readonly number: number;
  setInterrupt(raised: boolean): void;
  /** Stops the machine, because the guest did what would hang real hardware. */
  misuse(message: string): void;
}

/** Transfer buffers start here in a card's address space. */
export const bufferStart = 0x8000;

export function readBuffer(buffer: Uint8Array, offset: number): number | undefined {
  const at = offset - bufferStart;
  if (at < 0 || at >= buffer.length) return undefined;
  return ((buffer[at] << 24) | (buffer[at + 1] << 16) | (buffer[at + 2] << 8) | buffer[at + 3]) >>> 0;
}

export function writeBuffer(buffer: Uint8Array, offset: number, value: number): boolean {
  const at = offset - bufferStart;
  if (at < 0 || at >= buffer.length) return false;
  for (let byte = 0; byte < 4; byte++) buffer[at + byte] = value >>> (24 - 8 * byte);
  return true;
}
