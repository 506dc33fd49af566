import { breakWord, pageBytes, pageShift } from './architecture';
import type { Layout } from './layout';

const pageWords = pageBytes / 4;

/** Each page's contents. A page that was never written has none. */
export type RamImage = readonly (Int32Array | undefined)[];

/** Whoever keeps translations of what RAM holds. */
export interface CodeKeeper {
  /** The word at this address, in a page that is marked as code, is about to change. */
  beforeStore(address: number): void;
  dropPage(page: number): void;
}

/** Physical memory. The page after its end is the boot ROM, which holds no-ops and then a `break`. */
export class Ram {
  readonly size: number;
  /** In the host's byte order. Write only after `noteStore`. */
  readonly words: Int32Array;
  /** 1 for each page that has translated code. */
  readonly codePages: Uint8Array;
  codeKeeper: CodeKeeper | undefined;
  private readonly bytes: Uint8Array;
  /** 1 for each page that may differ from `image`. */
  private readonly dirtyPages: Uint8Array;
  private image: RamImage;

  constructor({ memory, ramStart, ramBytes }: Layout) {
    this.size = ramBytes;
    this.words = new Int32Array(memory.buffer, ramStart, ramBytes / 4 + pageWords);
    this.bytes = new Uint8Array(memory.buffer, ramStart, ramBytes);
    this.words[this.words.length - 1] = breakWord;
    this.dirtyPages = new Uint8Array(ramBytes / pageBytes);
    this.codePages = new Uint8Array(ramBytes / pageBytes);
    this.image = [];
  }

  contains(address: number, length: number): boolean {
    return address >= 0 && length >= 0 && address + length <= this.size;
  }

  /** The aligned word that holds this address. */
  readWord(address: number): number {
    this.check(address, 1);
    return this.words[address >>> 2] >>> 0;
  }

  read(address: number, length: number): Uint8Array {
    this.check(address, length);
    const result = new Uint8Array(length);
    for (let index = 0; index < length; index++) result[index] = this.bytes[(address + index) ^ 3];
    return result;
  }

  write(address: number, bytes: Uint8Array): void {
    this.check(address, bytes.length);
    for (let at = address & ~3; at < address + bytes.length; at += 4) this.noteStore(at);
    for (let index = 0; index < bytes.length; index++) this.bytes[(address + index) ^ 3] = bytes[index];
  }

  noteStore(address: number): void {
    const page = address >>> pageShift;
    this.dirtyPages[page] = 1;
    if (this.codePages[page] !== 0) this.codeKeeper?.beforeStore(address);
  }

  /** True if stores to this page can do without `noteStore`. */
  isFreelyWritable(page: number): boolean {
    return this.dirtyPages[page] === 1 && this.codePages[page] === 0;
  }

  /** Copies only the pages written since the last `save` or `restore`. The page maps must be emptied after it. */
  save(): { image: RamImage; copiedBytes: number } {
    const image = Array.from(this.image);
    image.length = this.dirtyPages.length;
    let copiedBytes = 0;
    for (let page = this.dirtyPages.indexOf(1); page >= 0; page = this.dirtyPages.indexOf(1, page + 1)) {
      image[page] = this.words.slice(page * pageWords, (page + 1) * pageWords);
      copiedBytes += pageBytes;
    }
    this.dirtyPages.fill(0);
    this.image = image;
    return { image, copiedBytes };
  }

  restore(image: RamImage): void {
    for (let page = 0; page < this.dirtyPages.length; page++) {
      const contents = image[page];
      if (this.dirtyPages[page] === 0 && contents === this.image[page]) continue;
      if (this.codePages[page] !== 0) this.codeKeeper?.dropPage(page);
      if (contents) this.words.set(contents, page * pageWords);
      else this.words.fill(0, page * pageWords, (page + 1) * pageWords);
    }
    this.dirtyPages.fill(0);
    this.image = image;
  }

  private check(address: number, length: number): void {
    if (!this.contains(address, length)) throw new RangeError(`No RAM at physical address ${address}.`);
  }
}
