// An empty SFS volume. OS/161 1.11 and 2.x lay one out in the same way.
import { sectorBytes } from '../../emulator/host';
import { UserError } from '../errors';
import { ImageFile } from './image';

const magic = 0xabadf001;
const block = { superblock: 0, rootInode: 1, freeMap: 2 } as const;
const superblockField = { magic: 0, blockCount: 4, name: 8 } as const;
const inodeField = { type: 4, linkCount: 6 } as const;
const directoryType = 2;
const maxNameLength = 31;

/** A kernel's menu splits at spaces, and its paths at `:` and `/`. A final `:` is as the kernel prints it. */
function checkName(given: string): string {
  const name = given.replace(/:$/, '');
  if (/^[!-~]+$/.test(name) && !/[:/]/.test(name) && name.length <= maxNameLength) return name;
  throw new UserError(
    `"${given}" cannot name a volume. Use 1 to ${maxNameLength} ASCII characters, with no space, ":" or "/".`,
  );
}

/** The blocks that start a volume: superblock, root directory and free map. */
function emptyVolume(blockCount: number, name: string): Buffer {
  const mapBlocks = Math.ceil(blockCount / (8 * sectorBytes));
  const firstFree = block.freeMap + mapBlocks;
  const start = Buffer.alloc(firstFree * sectorBytes);
  const from = (number: number): Buffer => start.subarray(number * sectorBytes);

  from(block.superblock).writeUInt32BE(magic, superblockField.magic);
  from(block.superblock).writeUInt32BE(blockCount, superblockField.blockCount);
  from(block.superblock).write(name, superblockField.name, 'latin1');
  from(block.rootInode).writeUInt16BE(directoryType, inodeField.type);
  from(block.rootInode).writeUInt16BE(1, inodeField.linkCount);

  const map = from(block.freeMap);
  const markUsed = (first: number, end: number): void => {
    for (let number = first; number < end; number++) map[number >> 3] |= 1 << (number & 7);
  };
  markUsed(0, firstFree);
  // The map's last block covers more than there is.
  markUsed(blockCount, 8 * map.length);
  return start;
}

/** Does the job of `host-mksfs`. Whatever the disk held is lost. */
export async function formatSfs(path: string, volumeName: string): Promise<void> {
  const name = checkName(volumeName);
  const image = await ImageFile.open(path);
  try {
    const start = emptyVolume(image.sectors, name);
    // The superblock goes last, so a new disk does not look formatted until it is.
    for (let sector = start.length / sectorBytes - 1; sector >= 0; sector--) {
      if (!image.write(sector, start.subarray(sector * sectorBytes, (sector + 1) * sectorBytes))) {
        throw new UserError(`"${path}" could not be written. Free some disk space and format it again.`);
      }
    }
  } finally {
    await image.close();
  }
}
