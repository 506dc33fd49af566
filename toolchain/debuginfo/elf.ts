import { InputError } from '../errors';
import { Reader } from './reader';

/** A part of the file that is loaded into memory. Memory past `bytes`, up to `size`, is zero. */
export interface Segment {
  address: number;
  size: number;
  bytes: Uint8Array;
  writable: boolean;
  executable: boolean;
}

export interface Section {
  name: string;
  type: number;
  address: number;
  size: number;
  executable: boolean;
  /** For a symbol table, the index of the section that holds its names. */
  link: number;
  bytes: Uint8Array;
}

const elfMagic = 0x7f454c46;
const machineMips = 8;
const loadSegment = 1;
const sectionWithoutBytes = 8;

/** Whether the bytes begin like a big-endian, 32-bit MIPS ELF file. Twenty bytes are enough. */
export function isMipsElf(bytes: Uint8Array): boolean {
  if (bytes.length < 20) return false;
  const header = new Reader(bytes, 'the ELF header');
  if (header.u32() !== elfMagic || header.u16() !== 0x0102) return false;
  header.offset = 18;
  return header.u16() === machineMips;
}

/** The headers of an executable. Sections are read on first use. */
export class ElfFile {
  readonly entry: number;
  readonly segments: Segment[];
  private sectionList?: Section[];

  constructor(readonly bytes: Uint8Array) {
    if (!isMipsElf(bytes)) {
      throw new InputError('This is not a big-endian MIPS executable. Choose a kernel or a user program.');
    }
    this.entry = this.at(24).u32();
    this.segments = this.table(28, 42).flatMap((header) => this.readSegment(header));
  }

  get sections(): Section[] {
    return (this.sectionList ??= this.readSections());
  }

  /** A section's contents, empty if the file has no such section. */
  section(name: string): Uint8Array {
    return this.sections.find((section) => section.name === name)?.bytes ?? new Uint8Array();
  }

  segmentAt(address: number): Segment | undefined {
    return this.segments.find(({ address: start, size }) => start <= address && address < start + size);
  }

  /** The instruction that the file puts at an address. */
  instructionAt(address: number): number | undefined {
    const segment = this.segmentAt(address);
    if (!segment?.executable || address - segment.address + 4 > segment.bytes.length) return undefined;
    return new Reader(segment.bytes, 'a segment', address - segment.address).u32();
  }

  private at(offset: number): Reader {
    return new Reader(this.bytes, 'the file', offset);
  }

  /** One reader for each entry of a header table, given where the ELF header describes the table. */
  private table(offsetField: number, sizeField: number): Reader[] {
    const table = this.at(this.at(offsetField).u32());
    const size = this.at(sizeField).u16();
    return Array.from({ length: this.at(sizeField + 2).u16() }, () => table.slice(size));
  }

  private readSegment(header: Reader): Segment[] {
    const [type, offset, address, , fileSize, size, flags] = Array.from({ length: 7 }, () => header.u32());
    if (type !== loadSegment) return [];
    const bytes = fileSize === 0 ? new Uint8Array() : this.at(offset).take(fileSize);
    return [{ address, size, bytes, writable: (flags & 2) !== 0, executable: (flags & 1) !== 0 }];
  }

  private readSections(): Section[] {
    const headers = this.table(32, 46).map((header) => {
      const [name, type, flags, address, offset, size, link] = Array.from({ length: 7 }, () => header.u32());
      const bytes = type === sectionWithoutBytes ? new Uint8Array() : this.at(offset).take(size);
      return { name, type, address, size, link, bytes, executable: (flags & 4) !== 0 };
    });
    const names = headers.at(this.at(50).u16())?.bytes;
    return headers.map((header) => ({
      ...header,
      name: names?.length ? new Reader(names, 'the list of sections', header.name).string() : '',
    }));
  }
}
