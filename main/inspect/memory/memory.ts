export const pageBytes = 4096;
export const kseg0 = 0x80000000;
export const kseg2 = 0xc0000000;

export interface Page {
  /** As RAM keeps them: whole words, whose first byte is the most significant. */
  words: Int32Array;
  /** Undefined for a page that is not in RAM yet, whose contents are known all the same. */
  physical?: number;
}

/** The page at a physical address, as a view that follows RAM. */
export function pageOfRam(ram: Int32Array, physical: number): Page {
  return { physical, words: ram.subarray(physical / 4, (physical + pageBytes) / 4) };
}

/** Big-endian bytes as words, padded with zeros. */
export function wordsOf(bytes: Uint8Array, count = Math.ceil(bytes.length / 4)): Int32Array {
  const words = new Int32Array(count);
  for (let index = 0; index < Math.min(bytes.length, 4 * count); index++) {
    words[index >> 2] |= bytes[index] << (24 - 8 * (index & 3));
  }
  return words;
}

export function areSameWords(a: Int32Array, b: Int32Array): boolean {
  const [first, second] = [a, b].map(
    ({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength),
  );
  return Buffer.compare(first, second) === 0;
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
      const page = this.pageAt(address + done);
      if (!page) return bytes.subarray(0, done);
      for (let offset = (address + done) % pageBytes; offset < pageBytes && done < length; offset++) {
        bytes[done++] = page.words[offset >> 2] >> (24 - 8 * (offset & 3));
      }
    }
    return bytes;
  }

  unsigned(address: number, size: number): number | undefined {
    return this.read(address, size)?.reduce((sum, byte) => sum * 256 + byte, 0);
  }

  word(address: number): number | undefined {
    if (address % 4 !== 0) return this.unsigned(address >>> 0, 4);
    const page = this.pageAt(address >>> 0);
    return page && page.words[((address >>> 0) % pageBytes) / 4] >>> 0;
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
