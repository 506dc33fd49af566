import { InputError } from '../errors';

const decoder = new TextDecoder();

/** The error for a file whose contents contradict its format. */
export function damaged(detail: string): InputError {
  return new InputError(`The executable is damaged: ${detail}. Build it again.`);
}

/** A big-endian cursor that cannot leave its bytes, so no parser needs bounds checks of its own. */
export class Reader {
  constructor(
    readonly bytes: Uint8Array,
    private readonly subject: string,
    public offset = 0,
  ) {}

  get done(): boolean {
    return this.offset >= this.bytes.length;
  }

  /** Steps over `length` bytes and returns where they began. */
  skip(length: number): number {
    const start = this.offset;
    if (!(start >= 0 && length >= 0 && start + length <= this.bytes.length)) {
      throw damaged(`${this.subject} ends too soon`);
    }
    this.offset += length;
    return start;
  }

  take(length: number): Uint8Array {
    const start = this.skip(length);
    return this.bytes.subarray(start, start + length);
  }

  /** Takes `length` bytes as a reader of their own. */
  slice(length: number): Reader {
    return new Reader(this.take(length), this.subject);
  }

  u8(): number {
    return this.bytes[this.skip(1)];
  }

  s8(): number {
    return (this.u8() << 24) >> 24;
  }

  u16(): number {
    const at = this.skip(2);
    return (this.bytes[at] << 8) | this.bytes[at + 1];
  }

  u32(): number {
    const { bytes } = this;
    const at = this.skip(4);
    return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
  }

  u64(): bigint {
    return (BigInt(this.u32()) << 32n) | BigInt(this.u32());
  }

  /** An unsigned LEB128 number, exact up to 53 bits. */
  uleb(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.u8();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw damaged(`${this.subject} holds a number that never ends`);
  }

  sleb(): number {
    const first = this.bytes[this.offset];
    return first < 0x80 ? (this.u8() << 25) >> 25 : Number(this.wideLeb(true));
  }

  /** A LEB128 number with all of its 64 bits, for the constants of `long long`. */
  wideLeb(signed: boolean): bigint {
    let value = 0n;
    for (let bits = 7; bits <= 70; bits += 7) {
      const byte = this.u8();
      value |= BigInt(byte & 0x7f) << BigInt(bits - 7);
      if (byte < 0x80) return signed ? BigInt.asIntN(bits, value) : value;
    }
    throw damaged(`${this.subject} holds a number that never ends`);
  }

  string(): string {
    const end = this.bytes.indexOf(0, this.offset);
    const text = this.take(end - this.offset);
    this.skip(1);
    return decoder.decode(text);
  }
}

/** The last of the sorted items whose key is at most `value`: its index, or -1. */
export function lastAtOrBelow<T>(items: readonly T[], value: number, key: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (key(items[middle]) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Addresses from `start` up to, but not including, `end`. */
export interface AddressRange {
  start: number;
  end: number;
}

export function covers(ranges: readonly AddressRange[], address: number): boolean {
  return ranges.some((range) => range.start <= address && address < range.end);
}

/** The linker points the debug records of code that it dropped at one of these addresses. */
export function isDiscarded(address: number): boolean {
  return address <= 1 || address >= 0xfffffffe;
}
