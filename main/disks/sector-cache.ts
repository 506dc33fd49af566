import { readSync } from 'node:fs';
import { sectorBytes } from '../../emulator/host';

const blockBytes = 64 * sectorBytes;
const maxBlocks = 128;

/**
 * The parts of a locked file that were last used. A kernel that pages moves a sector at a time, and a call to the
 * host for each would cost more than the guest's own work.
 */
export class SectorCache {
  /** Oldest first. */
  private readonly blocks = new Map<number, Buffer>();

  constructor(private readonly descriptor: number) {}

  /** The sector at this offset in the file, as a view that the caller keeps true when it writes there. */
  at(offset: number): Buffer {
    const within = offset % blockBytes;
    const block = this.blocks.get(offset - within) ?? this.load(offset - within);
    return block.subarray(within, within + sectorBytes);
  }

  clear(): void {
    this.blocks.clear();
  }

  private load(start: number): Buffer {
    const block = Buffer.alloc(blockBytes);
    readSync(this.descriptor, block, 0, blockBytes, start);
    const [oldest] = this.blocks.keys();
    if (this.blocks.size === maxBlocks) this.blocks.delete(oldest);
    this.blocks.set(start, block);
    return block;
  }
}
