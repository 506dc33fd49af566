// The boot ROM's job: place an ELF kernel and its argument string in RAM.
import { SetupError } from './errors';
import { formatSize, hex } from './sizes';

const kseg0 = 0x80000000;
const kseg2 = 0xc0000000;
const physicalMask = 0x1fffffff;

const elf = {
  magic: 0x7f454c46,
  headerBytes: 52,
  segmentBytes: 32,
  executable: 2,
  mips: 8,
  load: 1,
} as const;
const maxSegments = 256;

export interface BootImage {
  /** What to write to RAM, which starts as zeros. */
  pieces: { address: number; bytes: Uint8Array }[];
  entry: number;
  stack: number;
  /** The address of the argument string. */
  argument: number;
}

interface Segment {
  address: number;
  bytes: Uint8Array;
  end: number;
}

function refuse(problem: string): never {
  throw new SetupError(`The kernel cannot be booted: ${problem}`);
}

const cutShort = (): never => refuse('the file is cut short or damaged. Build it again.');

function checkHeader(view: DataView): void {
  if (view.byteLength < 4 || view.getUint32(0) !== elf.magic) {
    refuse('it is not an ELF file. Name a built kernel, such as kernel-ASST0.');
  }
  if (view.byteLength < elf.headerBytes) cutShort();
  const is32BitBigEndian = view.getUint8(4) === 1 && view.getUint8(5) === 2;
  if (!is32BitBigEndian || view.getUint16(18) !== elf.mips) {
    refuse('it is not for 32-bit big-endian MIPS. Build it with IDE/161 or the OS/161 toolchain.');
  }
  if (view.getUint16(16) !== elf.executable) refuse('it is not a linked executable. Name the linked kernel.');
}

function readSegments(file: Uint8Array, view: DataView): Segment[] {
  const [table, stride, count] = [view.getUint32(28), view.getUint16(42), view.getUint16(44)];
  if (stride < elf.segmentBytes || count > maxSegments || table + stride * count > file.length) cutShort();
  const segments: Segment[] = [];
  for (let at = table; at < table + stride * count; at += stride) {
    const [type, offset, virtual, , fileBytes, memoryBytes] = [0, 4, 8, 12, 16, 20].map((field) =>
      view.getUint32(at + field),
    );
    if (type !== elf.load || memoryBytes === 0) continue;
    if (virtual < kseg0 || virtual + memoryBytes > kseg2) {
      refuse(
        `it loads at ${hex(virtual)}, outside the kernel's memory. If it is a user program, boot a kernel and run it with "p".`,
      );
    }
    const length = Math.min(fileBytes, memoryBytes);
    if (length > 0 && offset + length > file.length) cutShort();
    const address = virtual & physicalMask;
    segments.push({ address, bytes: file.subarray(offset, offset + length), end: address + memoryBytes });
  }
  return segments.length > 0 ? segments : refuse('it has nothing to load. Build it again.');
}

export function planBoot(kernel: Uint8Array, bootArguments: string, ramBytes: number): BootImage {
  const view = new DataView(kernel.buffer, kernel.byteOffset, kernel.byteLength);
  checkHeader(view);
  const segments = readSegments(kernel, view);
  const entry = view.getUint32(24);
  if (entry < kseg0 || entry >= kseg2 || entry % 4 !== 0 || (entry & physicalMask) >= ramBytes) {
    refuse(`it starts at ${hex(entry)}, where it has no code. Check the linker script's ENTRY.`);
  }
  // The string goes at the top of RAM, ended by a zero and word-aligned, with the stack below it.
  const text = new TextEncoder().encode(bootArguments);
  const textBytes = 4 * Math.ceil((text.length + 1) / 4);
  const needed = Math.max(...segments.map(({ end }) => end)) + textBytes;
  if (needed > ramBytes) {
    refuse(
      `it needs ${Math.ceil(needed / 1024)}K of RAM just to load, and the machine has ${formatSize(ramBytes)}. Give the machine more.`,
    );
  }
  const address = ramBytes - textBytes;
  return {
    pieces: [...segments, { address, bytes: text }],
    entry,
    stack: kseg0 + address - 4,
    argument: kseg0 + address,
  };
}
