// The registers in the order in which gdb numbers those of a MIPS, with the rest of coprocessor 0 after them.
import { Cp0Register, type CpuView } from '../../emulator/cpu';

interface GdbRegister {
  name: string;
  feature: 'cpu' | 'cp0' | 'fpu';
  read(cpu: CpuView): number;
  write(cpu: CpuView, value: number): void;
}

const general = (number: number): GdbRegister => ({
  name: `r${number}`,
  feature: 'cpu',
  read: (cpu) => cpu.register(number),
  write: (cpu, value) => cpu.setRegister(number, value),
});
const special = (name: 'lo' | 'hi' | 'pc'): GdbRegister => ({
  name,
  feature: 'cpu',
  read: (cpu) => cpu[name],
  write: (cpu, value) => void (cpu[name] = value),
});
const control = (name: keyof typeof Cp0Register): GdbRegister => ({
  name: name.toLowerCase(),
  feature: 'cp0',
  read: (cpu) => cpu.cp0(Cp0Register[name]),
  write: (cpu, value) => cpu.setCp0(Cp0Register[name], value),
});
/** gdb refuses a MIPS without them. */
const floating = (name: string): GdbRegister => ({
  name,
  feature: 'fpu',
  read: () => 0,
  write: () => undefined,
});

const thirtyTwo = Array.from({ length: 32 }, (_, number) => number);

/** What a `g` packet holds. A gdb that does not ask for the description expects just these. */
export const classicRegisters: readonly GdbRegister[] = [
  ...thirtyTwo.map(general),
  control('status'),
  special('lo'),
  special('hi'),
  control('badVaddr'),
  control('cause'),
  special('pc'),
  ...[...thirtyTwo.map((number) => `f${number}`), 'fcsr', 'fir'].map(floating),
];

export const allRegisters: readonly GdbRegister[] = [
  ...classicRegisters,
  ...(['epc', 'entryHi', 'entryLo', 'index', 'random', 'context', 'count', 'compare'] as const).map(control),
];

function describeFeature(feature: GdbRegister['feature']): string {
  const rows = allRegisters.flatMap(({ name, feature: own }, number) => {
    const type = /^f\d/.test(name) ? ' type="ieee_single"' : feature === 'fpu' ? ' group="float"' : '';
    return own === feature ? `<reg name="${name}" bitsize="32" regnum="${number}"${type}/>` : [];
  });
  return `<feature name="org.gnu.gdb.mips.${feature}">${rows.join('')}</feature>`;
}

/** Without `osabi`, a gdb built for Linux takes the kernel for a Linux program, and steps by breakpoints. */
export const targetDescription = [
  '<?xml version="1.0"?><target version="1.0"><architecture>mips</architecture><osabi>none</osabi>',
  ...(['cpu', 'cp0', 'fpu'] as const).map(describeFeature),
  '</target>',
].join('');
