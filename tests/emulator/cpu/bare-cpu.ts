// Processors with a program and no board.
import { Processors, registerNames } from '../../../emulator';
import { assemble, bytesOf } from './assembler';

/** Test programs are too short to get hot, so under `jit` it is the dispatcher that steps through them. */
export const engines = ['interpreter', 'jit', 'jit-forced'];

/** The bus has one register, which reads back what was written. The rest of it is empty. */
export const deviceRegister = 0xbfe00000;

/** Starts each CPU at the label `start`, with its number in a0. */
export function load({ words, labels }, { engine, cpuCount = 1, seed = 1, ramBytes = 0x10000, bus } = {}) {
  let latch = 0;
  bus ??= {
    load: (_, offset) => (offset === 0 ? latch : undefined),
    store: (_, offset, value) => offset === 0 && ((latch = value), true),
  };
  const processors = new Processors({ ramBytes, cpuCount, seed, engine, bus });
  processors.ram.write(0, bytesOf(words));
  for (let cpu = 0; cpu < cpuCount; cpu++) processors.startCpu(cpu, { pc: labels.start, sp: 0, a0: cpu });
  return processors;
}

/** Both vectors note themselves in k0 and wait, unless there is a `handler`. The code ends by waiting too. */
export function start(code, { handler = 'wait', ...options }) {
  const program = assemble(`
    ori k0, zero, 0x100; b handler; nop
    .org 0x80000080
    ori k0, zero, 0x180
    handler: ${handler}
    .org 0x80001000
    start: mtc0 zero, status
    ${code}
    done: wait`);
  const processors = load(program, options);
  const cpu = processors.cpus[0];
  const get = (name) => cpu.register(registerNames.indexOf(name));
  return { processors, cpu, get, labels: program.labels, hooks: processors.hooks };
}

export const vector = { refill: 0x100, general: 0x180 };

export function run(code, options) {
  const bench = start(code, options);
  return { ...bench, stop: bench.processors.run(1e7) };
}

/** Writes a TLB entry. The ASID in `hi` stays the current one. */
export const mapPage = (index, hi, lo) =>
  `li at, ${hi}; mtc0 at, entryHi; li at, ${lo}; mtc0 at, entryLo; li at, ${index << 8}; mtc0 at, index; tlbwi`;

export const page = { global: 0x100, readOnly: 0x200, writable: 0x600 };

/** Goes on in user mode, with the page of `start` mapped at 0x401000. */
export const enterUserMode = `
  ${mapPage(0, 0x401000, 0x1000 | page.readOnly)}
  li at, 8; mtc0 at, status; li at, user-0x80000000+0x400000; jr at; rfe
  user:`;

export const inUserSpace = (address) => address - 0x80000000 + 0x400000;

/** All that the guest or a debugger can see. */
export function stateOf(processors) {
  return {
    cycle: processors.cycle,
    steps: processors.steps,
    statistics: processors.statistics(),
    dump: processors.dumpState().join('\n'),
    places: processors.cpus.map((cpu) => [cpu.pc, cpu.nextPc, cpu.inDelaySlot, cpu.power, cpu.cp0(9)]),
    ram: Buffer.from(processors.ram.read(0, processors.ram.size)).toString('hex'),
  };
}
