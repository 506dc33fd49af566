import type { DeviceCounters } from './bus/device';
import type { Statistics } from './cpu/types';

export interface MachineStatistics extends Statistics, DeviceCounters {
  cycles: number;
}

/** System/161's closing lines, in its format, since course scripts read them. */
export function formatStatistics(all: MachineStatistics): string[] {
  const cpus = all.cpus.map(
    (cpu, number) =>
      `  cpu${number}: ${cpu.kernelCycles} kern, ${cpu.userCycles} user, ${cpu.idleCycles} idle; ` +
      `${cpu.loadLinks} ll, ${cpu.storesSucceeded}/${cpu.storesFailed} sc, ${cpu.syncs} sync`,
  );
  return [
    `${all.cycles} cycles (${all.runCycles} run, ${all.idleCycles} global-idle)`,
    ...cpus,
    `${all.interrupts} irqs ${all.exceptions} exns ${all.diskReads}r/${all.diskWrites}w disk ` +
      `${all.consoleReads}r/${all.consoleWrites}w console ` +
      `${all.emufsReads}r/${all.emufsWrites}w/${all.emufsOthers}m emufs 0r/0w net`,
  ];
}
