import { i32, select, type Code } from '../../jit/wasm';
import { Cp0Register, Exception, Interrupt, Status, TlbBits, tlbSize } from '../architecture';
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
function definePrivileged(
  ...[name, encoding, operands, { run, ...rest }]: Parameters<typeof define>
): Instruction {
  return define(name, encoding, operands, {
    ...rest,
    privileged: true,
    run: (cpu, word) =>
      cpu.userMode ? cpu.raise(Exception.coprocessor, 'copz instruction') : run(cpu, word),
  });
}

const raiseIllegal = (cpu: Cpu): void => cpu.raise(Exception.illegal);
const raiseNoRegister = (cpu: Cpu): void => cpu.raise(Exception.illegal, 'invalid cop0 register');

function translateEntryHiWrite(e: Emitter, value: Code = e.rt): void {
  e.declineIf(i32.and(i32.xor(value, e.get(Slot.entryHi)), i32.const(TlbBits.asid)));
  e.set(Slot.entryHi, i32.and(value, i32.const(TlbBits.writableHi)));
}

const indexedEntry = (e: Emitter): Code =>
  e.keep(i32.and(i32.shrU(e.get(Slot.index), i32.const(8)), i32.const(tlbSize - 1)));

/** A fault handler reads entry after entry, in search of a free one. */
function translateTlbRead(e: Emitter): void {
  const index = indexedEntry(e);
  translateEntryHiWrite(e, e.keep(e.getIndexed(Slot.tlbHi, index)));
  e.set(Slot.entryLo, e.getIndexed(Slot.tlbLo, index));
}

function translateStatusWrite(e: Emitter): void {
  const raised = i32.and(e.get(Slot.cause), i32.const(Interrupt.all));
  const due = select(i32.and(e.rt, i32.const(Status.interruptsOn)), raised, i32.const(0));
  e.declineIf(i32.and(e.rt, i32.or(due, i32.const(Status.userMode | Status.cacheControl))));
  e.set(Slot.status, i32.and(e.rt, i32.const(Status.writable)));
}

/** A kernel empties the TLB at each switch, and most of those writes change nothing. */
function translateUnchangedWrite(e: Emitter): void {
  const index = indexedEntry(e);
  e.declineIf(i32.ne(e.getIndexed(Slot.tlbHi, index), e.get(Slot.entryHi)));
  e.declineIf(i32.ne(e.getIndexed(Slot.tlbLo, index), e.get(Slot.entryLo)));
}

/** The writes that translated code does. Each declines whatever has further consequences. */
const translatedWrites = new Map<number, (emitter: Emitter) => void>([
  [Cp0Register.status, translateStatusWrite],
  [Cp0Register.entryHi, translateEntryHiWrite],
  [Cp0Register.entryLo, (e) => e.set(Slot.entryLo, i32.and(e.rt, i32.const(TlbBits.writableLo)))],
  [Cp0Register.index, (e) => e.set(Slot.index, i32.and(e.rt, i32.const(TlbBits.writableIndex)))],
]);

/** The operations from this one on name an address, which can fault. There are no caches to act on. */
const firstCacheOperationByAddress = 4;

export const illegal = define('illegal', 0, '', { run: raiseIllegal });
export const illegalCop0 = definePrivileged('illegal', 0, '', { run: raiseIllegal });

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

  definePrivileged('mfc0', cop0(0x00), 'rt,cp0', {
    run: (cpu, word) => {
      const value = cpu.cp0.read(field.rd(word), field.select(word));
      if (value === undefined) raiseNoRegister(cpu);
      else cpu.setRt(word, value | 0);
    },
    translateCp0: new Map(
      [...storedCp0Registers].map(([register, slot]) => [register, (e) => e.setRt(e.get(slot))]),
    ),
  }),
  definePrivileged('mtc0', cop0(0x04), 'rt,cp0', {
    run: (cpu, word) => {
      if (!cpu.cp0.write(field.rd(word), field.select(word), cpu.rt(word))) raiseNoRegister(cpu);
    },
    translateCp0: translatedWrites,
  }),
  definePrivileged('tlbr', cop0Function(0x01), '', {
    run: (cpu) => cpu.cp0.readTlb(),
    translate: translateTlbRead,
  }),
  definePrivileged('tlbwi', cop0Function(0x02), '', {
    run: (cpu) => cpu.cp0.writeTlb(cpu.cp0.indexedEntry, 'tlbwi'),
    translate: translateUnchangedWrite,
  }),
  definePrivileged('tlbwr', cop0Function(0x06), '', {
    run: (cpu) => cpu.cp0.writeTlb(cpu.cp0.randomEntry, 'tlbwr'),
  }),
  definePrivileged('tlbp', cop0Function(0x08), '', { run: (cpu) => cpu.cp0.probeTlb() }),
  definePrivileged('rfe', cop0Function(0x10), '', { run: (cpu) => cpu.cp0.returnFromException() }),
  definePrivileged('wait', cop0Function(0x20), '', {
    run: (cpu) => cpu.wait(),
    translate: (e) => e.declineIf(i32.eqz(i32.and(e.get(Slot.cause), i32.const(Interrupt.hardware)))),
  }),

  define('cfc0', cop0(0x02), 'rt,cp0', { run: unusable(0, 'cfc') }),
  define('ctc0', cop0(0x06), 'rt,cp0', { run: unusable(0, 'ctc') }),
  ...[0x08, 0x0c].map((code) => define('bc0', cop0(code), 'relative', { run: unusable(0, 'bc') })),
  ...[1, 2, 3].flatMap((unit) => [
    define(`cop${unit}`, primary(0x10 + unit), 'function', { run: unusable(unit, 'copz') }),
    define(`lwc${unit}`, primary(0x30 + unit), 'number,signed(rs)', { run: unusable(unit, 'lwc') }),
    define(`swc${unit}`, primary(0x38 + unit), 'number,signed(rs)', { run: unusable(unit, 'swc') }),
  ]),
];
