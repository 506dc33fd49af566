import { exceptionNames, Interrupt, pageShift, Register, Status, TlbBits } from './architecture';
import { Outcome, type Cpu } from './cpu';
import { tlbFlagLetters } from './dump';
import type { Instruction } from './instructions';
import { Slot } from './layout';
import { describeStep } from './trace-formats';
import type { TraceSink } from './types';

const digits = (value: number, width = 0): string => (value >>> 0).toString(16).padStart(width, '0');
const virtualPage = (hi: number): string =>
  `${digits(hi >>> pageShift, 5)}/${digits((hi & TlbBits.asid) >> 6, 3)} -> `;
const physicalPage = (lo: number): string => `${digits(lo >>> pageShift, 5)} ${tlbFlagLetters(lo)}`;
const entryNumber = (index: number): string => `[${String(index).padStart(2)}]`;
const stackPointer = (cpu: Cpu): string => `sp ${digits(cpu.state[Register.sp])}`;

const interruptNames = [
  [Interrupt.lamebus, 'LAMEbus'],
  [Interrupt.ipi, 'IPI'],
  [Interrupt.timer, 'timer'],
  [Interrupt.software, 'soft'],
] as const;

/** Writes trace161's lines for the flags k, u (instructions), j (jumps), t (TLB), x (exceptions) and i (interrupts). */
export class Tracer {
  /** True if the flags need every step to go through the interpreter. */
  readonly showsSteps: boolean;
  readonly showsLookUps: boolean;
  /** An instruction's line, which waits for its result. Whatever is reported meanwhile finishes it. */
  private unfinished = '';

  static create(flags: string, sink: TraceSink): Tracer | undefined {
    return /[kujtxi]/.test(flags) ? new Tracer(flags, sink) : undefined;
  }

  private constructor(
    private readonly flags: string,
    private readonly sink: TraceSink,
  ) {
    this.showsSteps = /[kujt]/.test(flags);
    this.showsLookUps = flags.includes('t');
  }

  run(cpu: Cpu, instruction: Instruction, word: number): void {
    const flag = cpu.userMode ? 'u' : 'k';
    if (!this.flags.includes(flag)) return instruction.run(cpu, word);
    const { before, after } = describeStep(cpu, instruction, word);
    this.unfinished = `at ${digits(cpu.restartPc, 8)}: ${before}`;
    if (!after) this.write(cpu, flag, '');
    instruction.run(cpu, word);
    if (after && cpu.outcome !== Outcome.exception) this.write(cpu, flag, after());
    else if (this.unfinished) this.write(cpu, flag, '');
  }

  jumped(cpu: Cpu, target: number): void {
    this.write(cpu, 'j', `jump: ${digits(cpu.state[Slot.nextPc] - 4)} -> ${digits(target)}`);
  }

  raised(cpu: Cpu, code: number, detail: string): void {
    const name = exceptionNames[code] + (detail && `, ${detail}`);
    const place = `expc ${digits(cpu.state[Slot.epc])}, vaddr ${digits(cpu.state[Slot.badVaddr])}`;
    this.write(cpu, 'x', `exception: code ${code} (${name}), ${place}, ${stackPointer(cpu)}`);
  }

  returned(cpu: Cpu): void {
    const mode = cpu.userMode ? 'user' : 'kernel';
    const interrupts = cpu.state[Slot.status] & Status.interruptsOn ? 'on' : 'off';
    this.write(
      cpu,
      'x',
      `Return from exception: ${mode} mode, interrupts ${interrupts}, ${stackPointer(cpu)}`,
    );
  }

  /** Gives the name of the first source. */
  interrupted(cpu: Cpu): string {
    const due = cpu.state[Slot.status] & cpu.state[Slot.cause];
    const names = interruptNames.filter(([bits]) => due & bits).map(([, name]) => name);
    this.write(cpu, 'i', `Taking interrupt: ${names.join(' ')}`);
    return names[0] === 'soft' ? 'softirq' : names[0];
  }

  interruptLines(cpu: Cpu, lamebus: boolean, ipi: boolean): void {
    this.write(cpu, 'i', `cpu_set_irqs: LB ${lamebus ? 'ON' : 'off'} IPI ${ipi ? 'ON' : 'off'}`);
  }

  timer(cpu: Cpu, raised: boolean): void {
    this.write(cpu, 'i', `Timer irq ${raised ? 'ON' : 'OFF'}`);
  }

  lookUp(cpu: Cpu, address: number, index: number, write: boolean): void {
    if (!this.showsLookUps) return;
    const start = `tlblookup:  ${virtualPage((address & ~0xfff) | (cpu.state[Slot.entryHi] & TlbBits.asid))}`;
    if (index < 0) return this.write(cpu, 't', `${start}no match`);
    const lo = cpu.mmu.tlb.lo(index);
    const verdict = !(lo & TlbBits.valid) ? 'INVALID' : write && !(lo & TlbBits.dirty) ? 'READONLY' : 'OK';
    this.write(cpu, 't', `${start}${physicalPage(lo)}: [${index}] - ${verdict}`);
  }

  probeTlb(cpu: Cpu, index: number): void {
    const found = index < 0 ? 'NOT FOUND' : `${physicalPage(cpu.mmu.tlb.lo(index))}: [${index}]`;
    this.write(cpu, 't', `tlbp:       ${virtualPage(cpu.state[Slot.entryHi])}${found}`);
  }

  readTlb(cpu: Cpu): void {
    const entry = virtualPage(cpu.state[Slot.entryHi]) + physicalPage(cpu.state[Slot.entryLo]);
    this.write(cpu, 't', `tlbr:  ${entryNumber(cpu.cp0.indexedEntry)} ${entry} `);
  }

  writeTlb(cpu: Cpu, index: number, instruction: string): void {
    const old = virtualPage(cpu.mmu.tlb.hi(index)) + physicalPage(cpu.mmu.tlb.lo(index));
    const entry = virtualPage(cpu.state[Slot.entryHi]) + physicalPage(cpu.state[Slot.entryLo]);
    this.write(cpu, 't', `${instruction}: ${entryNumber(index)} ${old} ==> ${entry} `);
  }

  private write(cpu: Cpu, flag: string, text: string): void {
    if (!this.flags.includes(flag)) return;
    const line = this.unfinished + text;
    this.unfinished = '';
    this.sink(cpu.number, line);
  }
}
