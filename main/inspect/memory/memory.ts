export const pageBytes = 4096;
export const kseg0 = 0x80000000;
export const kseg2 = 0xc0000000;

export interface Page {
  read(offset: number, length: number): Uint8Array;
  /** Undefined for a page that is not in RAM yet, whose contents are known all the same. */
  physical?: number;
}

export function pageHolding(bytes: Uint8Array, physical?: number): Page {
  return { physical, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** Finds the page that begins at a virtual address. */
export type PageSource = (address: number) => Page | undefined;

/** Memory by virtual address, as one thread sees it. Reading never disturbs the machine. */
export class Memory {
  private readonly pages = new Map<number, Page | undefined>();

  constructor(private readonly source: PageSource) {}

  pageAt(address: number): Page | undefined {
    const start = address - (address % pageBytes);
    if (!this.pages.has(start)) this.pages.set(start, start < 2 ** 32 ? this.source(start) : undefined);
    return this.pages.get(start);
  }

  /** Where an address is in RAM. */
  translate(address: number): number | undefined {
    const physical = this.pageAt(address)?.physical;
    return physical === undefined ? undefined : physical + (address % pageBytes);
  }

  /** A copy of the bytes, or undefined if any of them is not mapped. */
  read(address: number, length: number): Uint8Array | undefined {
    const bytes = this.readSome(address, length);
    return bytes.length === length ? bytes : undefined;
  }

  /** A copy of the bytes up to the first that is not mapped. */
  readSome(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length;) {
      const offset = (address + done) % pageBytes;
      const piece = this.pageAt(address + done)?.read(offset, Math.min(length - done, pageBytes - offset));
      if (!piece) return bytes.subarray(0, done);
      bytes.set(piece, done);
      done += piece.length;
    }
    return bytes;
  }

  unsigned(address: number, size: number): number | undefined {
    return this.read(address, size)?.reduce((sum, byte) => sum * 256 + byte, 0);
  }

  word(address: number): number | undefined {
    return this.unsigned(address >>> 0, 4);
  }

  /** A C string, without its zero. It is not `whole` if it goes on past the limit or the mapped memory. */
  string(address: number, limit: number): { bytes: Uint8Array; whole: boolean } | undefined {
    // The next page may be costly to find, and is seldom needed.
    let bytes = this.readSome(address, Math.min(limit + 1, pageBytes - (address % pageBytes)));
    if (!bytes.includes(0)) bytes = this.readSome(address, limit + 1);
    if (bytes.length === 0) return undefined;
    const end = bytes.indexOf(0);
    return { bytes: bytes.subarray(0, end < 0 ? limit : end), whole: end >= 0 };
  }

  text(address: number, limit: number): string | undefined {
    const string = this.string(address, limit);
    return string && new TextDecoder().decode(string.bytes);
  }
}
