// The CPUs' part of the trace device's state dump, in System/161's layout.
import { hex } from '../sizes';
import { Cause, exceptionNames, pageMask, TlbBits } from './architecture';
import type { Cpu } from './cpu';
import { Slot } from './layout';

/** One letter for each bit, down to bit 0, or a dash where it is clear. */
export function flagLetters(bits: number, letters: string): string {
  return [...letters]
    .map((letter, index) => ((bits >>> (letters.length - 1 - index)) & 1 ? letter : '-'))
    .join('');
}

/** Global, valid, dirty and uncached. */
export const tlbFlagLetters = (lo: number): string => [...flagLetters(lo >> 8, 'NDVG')].reverse().join('');

function tlbLine(label: string, hi: number, lo: number): string {
  const owner = lo & TlbBits.global ? 'global,' : `pid ${(hi & TlbBits.asid) >> 6},`.padEnd(7);
  return `TLB: ${label} vpn ${hex(hi & pageMask)}, ${owner} ppn ${hex(lo & pageMask)} (${tlbFlagLetters(lo).slice(1)})`;
}

function dumpCpu({ number, state, mmu, cp0 }: Cpu): string[] {
  const register = (index: number): string => `${`r${index}:`.padEnd(4)} ${hex(state[index])}  `;
  const cause = state[Slot.cause];
  const code = (cause & Cause.code) >> 2;
  const causeFields = [flagLetters(cause >>> 31, 'B'), (cause >> Cause.coprocessorShift) & 3];
  // The dump shows the instruction that asked for it as already fetched.
  const next = state[Slot.nextPc];
  return [
    `cpu ${number}:`,
    ...Array.from(
      { length: 8 },
      (_, row) => `${[0, 1, 2, 3].map((column) => register(row * 4 + column)).join('')} `,
    ),
    `lo:  ${hex(state[Slot.lo])}  hi:  ${hex(state[Slot.hi])}  pc:  ${hex(next)}  npc: ${hex(next + 4)}`,
    ...mmu.tlb.entries().map(({ hi, lo }, index) => tlbLine(`index ${index},`.padEnd(9), hi, lo)),
    tlbLine('tlbhi/lo,', state[Slot.entryHi], state[Slot.entryLo]),
    `tlb index: ${cp0.indexedEntry} ${state[Slot.index] & TlbBits.probeFailed ? '[last probe failed]' : ''}`,
    `tlb random: ${cp0.randomEntry}`,
    `Status register: ${flagLetters(state[Slot.status], '3210-----B------HhhhHHSS--UIUIUI')}`,
    `Cause register: ${causeFields.join(' ')} ${flagLetters(cause >> 8, 'H---HHSS')} ${code} [${exceptionNames[code]}]`,
    `VAddr register: ${hex(state[Slot.badVaddr])}`,
    `Context register: ${hex(state[Slot.context])}`,
    `EPC register: ${hex(state[Slot.epc])}`,
  ];
}

export function dumpCpus(cpus: readonly Cpu[]): string[] {
  return [`${cpus.length} cpus: MIPS r3000`, ...cpus.flatMap(dumpCpu)];
}
