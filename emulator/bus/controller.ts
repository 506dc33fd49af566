import { controllerSlot, type BoardKind } from '../config';
import type { Alarm } from '../clock';
import { hex } from '../sizes';
import type { Board, Device, DeviceType } from './device';

const vendorId = 1;
const identities = {
  uniprocessor: { id: 1, revision: 2 },
  multiprocessor: { id: 10, revision: 1 },
} as const;

/** The lower half of the slot has one region for each slot, and the upper half one for each CPU. */
const regionBytes = 0x400;
const cpuRegionsStart = 0x8000;
const config = { vendor: 0, device: 4, revision: 8 } as const;
const control = {
  ramSize: 0x200,
  irqs: 0x204,
  power: 0x208,
  irqEnable: 0x20c,
  cpus: 0x210,
  cpuEnable: 0x214,
  self: 0x218,
} as const;
const perCpu = { irqEnable: 0, ipi: 4, scratch: 0x300 } as const;

const allBits = 0xffffffff;
const powerOffNanos = 5e6;
/** CPU 0's region, seen through kseg0. */
const cpuRegionsAddress = 0x9fe00000 + controllerSlot * 0x10000 + cpuRegionsStart;

/** The wires from the board to the CPUs. */
export interface CpuLines {
  setInterruptLines(cpu: number, lamebus: boolean, ipi: boolean): void;
  startCpu(cpu: number, registers: { pc: number; sp: number; a0: number }): void;
  stopCpu(cpu: number): void;
}

export interface ControllerOptions {
  kind: BoardKind;
  ramBytes: number;
  cpuCount: number;
  /** By slot. */
  cardTypes: ReadonlyMap<number, DeviceType>;
}

/** The card in slot 31: it describes the bus, routes interrupts, starts CPUs and cuts the power. */
export class Controller implements Device {
  state: {
    irqs: number;
    irqEnable: number;
    cpuEnable: number;
    cpus: { irqEnable: number; ipi: boolean; scratch: Uint32Array }[];
  };
  private readonly powerOff: Alarm;
  private readonly multiprocessor: boolean;

  constructor(
    private readonly board: Board,
    private readonly lines: CpuLines,
    private readonly options: ControllerOptions,
  ) {
    this.multiprocessor = options.kind === 'multiprocessor';
    this.powerOff = board.clock.alarm(() => board.stop({ reason: 'power-off' }));
    const cpus = Array.from({ length: options.cpuCount }, () => ({
      irqEnable: allBits,
      ipi: false,
      scratch: new Uint32Array((regionBytes - perCpu.scratch) / 4),
    }));
    this.state = { irqs: 0, irqEnable: allBits, cpuEnable: 1, cpus };
  }

  get busy(): boolean {
    return this.powerOff.isSet;
  }

  /** True if that changed the line. */
  setInterrupt(slot: number, raised: boolean): boolean {
    const irqs = (raised ? this.state.irqs | (1 << slot) : this.state.irqs & ~(1 << slot)) >>> 0;
    if (irqs === this.state.irqs) return false;
    this.state.irqs = irqs;
    this.driveLines();
    return true;
  }

  read(offset: number, cpu: number): number | undefined {
    const region = Math.floor((offset % cpuRegionsStart) / regionBytes);
    const register = offset % regionBytes;
    if (offset >= cpuRegionsStart) return this.readCpuRegion(region, register);
    if (register <= config.revision) return this.readIdentity(region, register);
    return region === controllerSlot ? this.readControl(register, cpu) : undefined;
  }

  write(offset: number, value: number): boolean {
    const region = Math.floor((offset % cpuRegionsStart) / regionBytes);
    const register = offset % regionBytes;
    if (offset >= cpuRegionsStart) return this.writeCpuRegion(region, register, value);
    if (region !== controllerSlot) return false;
    if (register === control.power) this.setPower(value);
    else if (register === control.cpuEnable && this.multiprocessor) this.enableCpus(value);
    else if (register === control.irqEnable) {
      this.state.irqEnable = value;
      this.driveLines();
    } else return false;
    return true;
  }

  private readIdentity(slot: number, register: number): number {
    const card = slot === controllerSlot ? identities[this.options.kind] : this.options.cardTypes.get(slot);
    if (!card) return 0;
    if (register === config.vendor) return vendorId;
    return register === config.device ? card.id : card.revision;
  }

  private readControl(register: number, cpu: number): number | undefined {
    if (register === control.irqs) return this.state.irqs;
    if (register === control.ramSize) return this.options.ramBytes;
    if (register === control.irqEnable) return this.state.irqEnable;
    if (register === control.power) {
      if (this.multiprocessor) return allBits;
      const message = "The kernel read the 1.x bus controller's power register, which cannot be read.";
      this.board.stop({ reason: 'misuse', message });
      return 0;
    }
    if (!this.multiprocessor) return undefined;
    if (register === control.self) return 2 ** cpu;
    if (register === control.cpus) return 2 ** this.options.cpuCount - 1;
    return register === control.cpuEnable ? this.state.cpuEnable : undefined;
  }

  private readCpuRegion(number: number, register: number): number | undefined {
    const cpu = this.multiprocessor ? this.state.cpus.at(number) : undefined;
    if (!cpu) return undefined;
    if (register >= perCpu.scratch) return cpu.scratch[(register - perCpu.scratch) / 4];
    if (register === perCpu.ipi) return cpu.ipi ? allBits : 0;
    return register === perCpu.irqEnable ? cpu.irqEnable : undefined;
  }

  private writeCpuRegion(number: number, register: number, value: number): boolean {
    const cpu = this.multiprocessor ? this.state.cpus.at(number) : undefined;
    if (!cpu) return false;
    if (register >= perCpu.scratch) cpu.scratch[(register - perCpu.scratch) / 4] = value;
    else if (register === perCpu.ipi) cpu.ipi = value !== 0;
    else if (register === perCpu.irqEnable) cpu.irqEnable = value;
    else return false;
    this.driveLines();
    return true;
  }

  private setPower(slots: number): void {
    if (slots === 0 && !this.powerOff.isSet) this.powerOff.ringIn(powerOffNanos);
    if (slots === 0 || !this.multiprocessor || slots >>> controllerSlot) return;
    const message = `The kernel wrote ${hex(slots)} to the power register, which turns the main board off and leaves other cards on. To power off, write 0.`;
    this.board.stop({ reason: 'misuse', message });
  }

  private enableCpus(mask: number): void {
    const changed = mask ^ this.state.cpuEnable;
    this.state.cpuEnable = (mask & (2 ** this.options.cpuCount - 1)) >>> 0;
    this.state.cpus.forEach(({ scratch }, cpu) => {
      if (((changed >>> cpu) & 1) === 0) return;
      if (((mask >>> cpu) & 1) === 0) return this.lines.stopCpu(cpu);
      // The scratch area holds the entry point and its argument, and its top is the first stack.
      this.lines.startCpu(cpu, {
        pc: scratch[0],
        a0: scratch[1],
        sp: cpuRegionsAddress + (cpu + 1) * regionBytes,
      });
    });
    this.driveLines();
  }

  private driveLines(): void {
    const { irqs, irqEnable, cpus } = this.state;
    for (let number = 0; number < cpus.length; number++) {
      const cpu = cpus[number];
      this.lines.setInterruptLines(number, (irqs & irqEnable & cpu.irqEnable) !== 0, cpu.ipi);
    }
  }
}
