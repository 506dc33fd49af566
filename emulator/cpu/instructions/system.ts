import { i32, select } from '../../jit/wasm';
import { Cp0Register, Exception, Interrupt, Status, TlbBits } from '../architecture';
import { storedCp0Registers } from '../cp0';
import type { Cpu } from '../cpu';
import { Counter, Slot } from '../layout';
import {
  cop0,
  cop0Function,
  define,
  field,
  primary,
  special,
  type Emitter,
  type Instruction,
} from './define';

type Run = Instruction['run'];

const unusable =
  (coprocessor: number, kind: string): Run =>
  (cpu) =>
    cpu.raise(Exception.coprocessor, `${kind} instruction`, coprocessor);

/** System/161 refuses these in user mode, whatever the status register's CU0 bit says. */
const privileged =
  (run: Run): Run =>
  (cpu, word) =>
    cpu.userMode ? cpu.raise(Exception.coprocessor, 'copz instruction') : run(cpu, word);

const raiseIllegal = (cpu: Cpu): void => cpu.raise(Exception.illegal);
const raiseNoRegister = (cpu: Cpu): void => cpu.raise(Exception.illegal, 'invalid cop0 register');

/** The writes that translated code does. Each declines whatever has further consequences. */
const translatedWrites: Partial<Record<number, (emitter: Emitter) => void>> = {
  [Cp0Register.index]: (e) => e.set(Slot.index, i32.and(e.rt, i32.const(TlbBits.writableIndex))),
  [Cp0Register.entryLo]: (e) => e.set(Slot.entryLo, i32.and(e.rt, i32.const(TlbBits.writableLo))),
  [Cp0Register.entryHi](e) {
    e.declineIf(i32.and(i32.xor(e.rt, e.get(Slot.entryHi)), i32.const(TlbBits.asid)));
    e.set(Slot.entryHi, i32.and(e.rt, i32.const(TlbBits.writableHi)));
  },
  [Cp0Register.status](e) {
    const raised = i32.and(e.get(Slot.cause), i32.const(Interrupt.all));
    const due = select(i32.and(e.rt, i32.const(Status.interruptsOn)), raised, i32.const(0));
    e.declineIf(i32.and(e.rt, i32.or(due, i32.const(Status.userMode | Status.cacheControl))));
    e.set(Slot.status, i32.and(e.rt, i32.const(Status.writable)));
  },
};

/** The operations from this one on name an address, which can fault. There are no caches to act on. */
const firstCacheOperationByAddress = 4;

export const illegal = define('illegal', 0, '', { run: raiseIllegal });
export const illegalCop0 = define('illegal', 0, '', { run: privileged(raiseIllegal) });

export const system: Instruction[] = [
  define('syscall', special(0x0c), '', { run: (cpu) => cpu.raise(Exception.syscall) }),
  define('break', special(0x0d), '', { run: (cpu) => cpu.raise(Exception.breakpoint) }),
  define('sync', special(0x0f), '', {
    run: (cpu) => void cpu.counters[Counter.syncs]++,
    translate: (e) => e.count(Counter.syncs, i32.const(1)),
  }),
  define('cache', primary(0x2f), 'operation,signed(rs)', {
    run(cpu, word) {
      if (cpu.userMode) cpu.raise(Exception.coprocessor, 'cache instruction');
      else if ((field.rt(word) & 7) >= firstCacheOperationByAddress) {
        cpu.mmu.translate(cpu.address(word), 3, false, 0);
      }
    },
  }),

  define('mfc0', cop0(0x00), 'rt,cp0', {
    run: privileged((cpu, word) => {
      const value = cpu.cp0.read(field.rd(word), field.select(word));
      if (value === undefined) raiseNoRegister(cpu);
      else cpu.setRt(word, value | 0);
    }),
    canTranslate: (word, inKernel) =>
      inKernel && field.select(word) === 0 && field.rd(word) in storedCp0Registers,
    translate: (e, word) => e.setRt(e.get(storedCp0Registers[field.rd(word)] ?? 0)),
  }),
  define('mtc0', cop0(0x04), 'rt,cp0', {
    run: privileged((cpu, word) => {
      if (!cpu.cp0.write(field.rd(word), field.select(word), cpu.rt(word))) raiseNoRegister(cpu);
    }),
    canTranslate: (word, inKernel) =>
      inKernel && field.select(word) === 0 && field.rd(word) in translatedWrites,
    translate: (e, word) => translatedWrites[field.rd(word)]?.(e),
  }),
  define('tlbr', cop0Function(0x01), '', { run: privileged((cpu) => cpu.cp0.readTlb()) }),
  define('tlbwi', cop0Function(0x02), '', {
    run: privileged((cpu) => cpu.cp0.writeTlb(cpu.cp0.indexedEntry, 'tlbwi')),
  }),
  define('tlbwr', cop0Function(0x06), '', {
    run: privileged((cpu) => cpu.cp0.writeTlb(cpu.cp0.randomEntry, 'tlbwr')),
  }),
  define('tlbp', cop0Function(0x08), '', { run: privileged((cpu) => cpu.cp0.probeTlb()) }),
  define('rfe', cop0Function(0x10), '', { run: privileged((cpu) => cpu.cp0.returnFromException()) }),
  define('wait', cop0Function(0x20), '', { run: privileged((cpu) => cpu.wait()) }),

  define('cfc0', cop0(0x02), 'rt,cp0', { run: unusable(0, 'cfc') }),
  define('ctc0', cop0(0x06), 'rt,cp0', { run: unusable(0, 'ctc') }),
  ...[0x08, 0x0c].map((code) => define('bc0', cop0(code), 'relative', { run: unusable(0, 'bc') })),
  ...[1, 2, 3].flatMap((unit) => [
    define(`cop${unit}`, primary(0x10 + unit), 'function', { run: unusable(unit, 'copz') }),
    define(`lwc${unit}`, primary(0x30 + unit), 'number,signed(rs)', { run: unusable(unit, 'lwc') }),
    define(`swc${unit}`, primary(0x38 + unit), 'number,signed(rs)', { run: unusable(unit, 'swc') }),
  ]),
];
