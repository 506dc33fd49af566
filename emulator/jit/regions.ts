import { addressOf, discoverBlocks, type Block, type CodePage } from './discover';
import { compile } from './module';
import { translateRegion } from './translate';

/** Compiled code. It is good for any page, of any machine, that has the same words at the same virtual address. */
export interface Region {
  readonly module: WebAssembly.Module;
  readonly blocks: readonly Block[];
  /** The blocks' instructions, end to end. */
  readonly words: Int32Array;
}

/** A region takes about 50 KiB, and a run of a real kernel makes 50 to 200. */
const capacity = 512;

/** By the address of each block. Shared by all machines of a thread, so that a rerun compiles only what changed. */
const known = new Map<number, Region[]>();
let knownCount = 0;

function fits({ blocks, words }: Region, page: CodePage): boolean {
  let next = 0;
  for (const { start, length } of blocks) {
    for (let index = start; index < start + length; index++) {
      if (page.words[index] !== words[next++] || page.hasBreakpoint(index)) return false;
    }
  }
  return true;
}

export function mayKnowRegion(address: number): boolean {
  return known.has(address);
}

export function findRegion(page: CodePage, entry: number): Region | undefined {
  return known.get(addressOf(page, entry))?.find((region) => fits(region, page));
}

/** Undefined if the instruction at `entry` cannot be translated. */
export function compileRegion(page: CodePage, entry: number): Region | undefined {
  const blocks = discoverBlocks(page, entry);
  if (blocks.length === 0) return undefined;
  const words = Int32Array.from(
    blocks.flatMap(({ start, length }) => [...page.words.subarray(start, start + length)]),
  );
  const region = { module: compile(translateRegion(page, blocks)), blocks, words };
  if (++knownCount > capacity) {
    known.clear();
    knownCount = 1;
  }
  for (const { start } of blocks) {
    const address = addressOf(page, start);
    known.set(address, [...(known.get(address) ?? []), region]);
  }
  return region;
}
