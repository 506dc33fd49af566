import { Machine, parseConfig } from '../../emulator';

const kernelAddress = 0x80000000;

/** An executable that holds these instruction words and starts at the first. */
export function kernelOf(words, address = kernelAddress) {
  const file = Buffer.alloc(84 + 4 * words.length);
  file.set([0x7f, 0x45, 0x4c, 0x46, 1, 2, 1]);
  for (const [at, half] of Object.entries({ 16: 2, 18: 8, 40: 52, 42: 32, 44: 1 }))
    file.writeUInt16BE(half, +at);
  const size = 4 * words.length;
  const fields = { 20: 1, 24: address, 28: 52, 52: 1, 56: 84, 60: address, 64: address, 68: size, 72: size };
  for (const [at, word] of Object.entries(fields)) file.writeUInt32BE(word, +at);
  words.forEach((word, index) => file.writeUInt32BE(word >>> 0, 84 + 4 * index));
  return file;
}

export const op = {
  nop: 0,
  wait: 0x42000020,
  /** `offset` counts instructions from the delay slot. */
  branch: (offset) => 0x10000000 | (offset & 0xffff),
  loadImmediate: (register, value) => [
    0x3c000000 | (register << 16) | (value >>> 16),
    0x34000000 | (register << 21) | (register << 16) | (value & 0xffff),
  ],
  access: (opcode, register, base) => (opcode << 26) | (base << 21) | (register << 16),
};

export const deviceAddress = (slot, offset) => 0xbfe00000 + slot * 0x10000 + offset;

export const standardCards = '0 serial\n1 emufs\n2 disk file=a.img\n28 random seed=1\n29 timer\n30 trace\n';
export const slots = { serial: 0, emufs: 1, disk: 2, random: 28, timer: 29, trace: 30, controller: 31 };

/** A host in memory that notes all that reaches it. */
export function memoryHost(overrides = {}) {
  const seen = { output: '', notices: [], diskWrites: [], sectors: new Map() };
  const host = {
    print: (byte) => (seen.output += String.fromCharCode(byte)),
    notice: (text) => seen.notices.push(text),
    timeOfDay: () => 1000,
    randomSeed: () => 77,
    openDisk: async () => ({
      sectors: 10240,
      read: (sector) => Uint8Array.from(seen.sectors.get(sector) ?? new Uint8Array(512)),
      write(sector, data) {
        seen.diskWrites.push(sector);
        seen.sectors.set(sector, Uint8Array.from(data));
        return true;
      },
    }),
    openFolder: () => undefined,
    ...overrides,
  };
  return { host, seen };
}

/** A machine whose CPU waits for ever, so that the test can play the driver. */
export async function rig({
  cards = standardCards,
  board = 'busctl ramsize=64K',
  host: hostParts,
  ...options
} = {}) {
  const { host, seen } = memoryHost(hostParts);
  const config = parseConfig(`${cards}\n31 ${board}`, 'test.conf');
  const kernel = kernelOf([op.wait, op.branch(-2), op.nop]);
  const machine = await Machine.create({ config, kernel, host, engine: 'interpreter', ...options });
  const read = (slot, offset, cpu = 0) => machine.bus.load(cpu, slot * 0x10000 + offset);
  const write = (slot, offset, value) => machine.bus.store(0, slot * 0x10000 + offset, value);
  const control = (register, cpu) => read(31, 31 * 0x400 + register, cpu);
  return {
    machine,
    seen,
    read,
    write,
    control,
    setControl: (register, value) => write(31, 31 * 0x400 + register, value),
    interrupting: (slot) => ((control(0x204) >>> slot) & 1) === 1,
    pass: (micros) => machine.run(machine.cycle + Math.ceil(25 * micros)),
  };
}

/** Boots a kernel that stores each `[slot, offset, value]`, or loads where there is no value, and then waits. */
export function rigDoing(accesses, options = {}) {
  const words = accesses.flatMap(([slot, offset, value]) => [
    ...op.loadImmediate(8, deviceAddress(slot, offset)),
    ...op.loadImmediate(9, value ?? 0),
    op.access(value === undefined ? 0x23 : 0x2b, 9, 8),
  ]);
  return rig({ ...options, kernel: kernelOf([...words, op.wait, op.branch(-2), op.nop]) });
}
