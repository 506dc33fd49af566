import { hex } from '../../../emulator';
import {
  Cause,
  Cp0Register,
  exceptionNames,
  Interrupt,
  registerNames,
  Status,
  TlbBits,
  type CpuView,
  type TlbEntry,
} from '../../../emulator/cpu';
import { pageMask } from '../../../emulator/cpu/architecture';
import type { Frame, Inspector } from '../../inspect';
import type { RegisterRow, TlbRow } from '../../protocol/debugger';

type Labeller = (address: number) => string;

const smallNumber = 0x10000;
const lineNames = Object.entries({
  software: Interrupt.software,
  LAMEbus: Interrupt.lamebus,
  IPI: Interrupt.ipi,
  timer: Interrupt.timer,
});

function linesIn(word: number): string {
  return lineNames.flatMap(([name, bits]) => (word & bits ? name : [])).join(', ') || 'none';
}

function describeStatus(status: number): string {
  const mode = (bits: number): string =>
    `${bits & Status.userMode ? 'user' : 'kernel'} mode, interrupts ${bits & Status.interruptsOn ? 'on' : 'off'}`;
  const boot = status & Status.bootVectors ? '; boot vectors' : '';
  return `${mode(status)}; before the trap ${mode(status >>> 2)}; unmasked: ${linesIn(status)}${boot}`;
}

function describeCause(cause: number): string {
  const code = (cause & Cause.code) >>> 2;
  const slot = cause & Cause.delaySlot ? ' in a delay slot' : '';
  return `code ${code}: ${exceptionNames.at(code) ?? 'unknown'}${slot}; pending: ${linesIn(cause)}`;
}

export function tlbRow({ hi, lo }: TlbEntry): TlbRow {
  return {
    page: (hi & pageMask) >>> 0,
    frame: (lo & pageMask) >>> 0,
    asid: (hi & TlbBits.asid) >>> 6,
    valid: (lo & TlbBits.valid) !== 0,
    writable: (lo & TlbBits.dirty) !== 0,
    global: (lo & TlbBits.global) !== 0,
  };
}

function controlRows(cpu: CpuView, label: Labeller): RegisterRow[] {
  const entry = tlbRow({ hi: cpu.cp0(Cp0Register.entryHi), lo: cpu.cp0(Cp0Register.entryLo) });
  const flags = (['valid', 'writable', 'global'] as const).filter((flag) => entry[flag]);
  const tlbEntry = (index: number): string => `TLB entry ${(index >>> 8) & 63}`;
  const rows: [string, number, (value: number) => string][] = [
    ['Status', Cp0Register.status, describeStatus],
    ['Cause', Cp0Register.cause, describeCause],
    ['EPC', Cp0Register.epc, label],
    ['BadVAddr', Cp0Register.badVaddr, label],
    ['EntryHi', Cp0Register.entryHi, () => `page ${hex(entry.page)}, ASID ${entry.asid}`],
    ['EntryLo', Cp0Register.entryLo, () => [`frame ${hex(entry.frame)}`, ...flags].join(', ')],
    [
      'Index',
      Cp0Register.index,
      (index) => (index & TlbBits.probeFailed ? 'the last probe failed' : tlbEntry(index)),
    ],
    ['Random', Cp0Register.random, tlbEntry],
    ['Context', Cp0Register.context, () => ''],
    ['Count', Cp0Register.count, String],
    ['Compare', Cp0Register.compare, String],
  ];
  return rows.map(([name, register, describe]) => ({
    name,
    value: cpu.cp0(register),
    meaning: describe(cpu.cp0(register)),
  }));
}

/** The general registers are the frame's, and the others those of the CPU. */
export function registerRows(
  { kernel }: Inspector,
  frame: Frame,
  cpu: CpuView,
): { general: RegisterRow[]; control: RegisterRow[] } {
  const label: Labeller = (address) =>
    frame.executable?.info.symbols.label(address) ?? kernel.info.symbols.label(address) ?? '';
  const row = (name: string, value: number | undefined): RegisterRow => ({
    name,
    value: value ?? null,
    meaning: value === undefined ? '' : Math.abs(value | 0) < smallNumber ? String(value | 0) : label(value),
  });
  const isRunning =
    frame.pc === cpu.pc && frame.registers.every((value, number) => value === cpu.register(number));
  return {
    general: [
      row('pc', frame.pc),
      ...registerNames.map((name, number) => row(name, frame.registers[number])).slice(1),
      row('hi', isRunning ? cpu.hi : undefined),
      row('lo', isRunning ? cpu.lo : undefined),
    ],
    control: controlRows(cpu, label),
  };
}
