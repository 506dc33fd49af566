// Copies kernels and programs into the root. Each ends with a stamp that says which link it came from.
// A file without one is the user's, and is never replaced.
import { readFileSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ElfFile } from '../debuginfo/elf';
import { readSymbols } from '../debuginfo/symbols';
import { signatureOf } from '../tree/snapshot';
import { readIfPresent, renamePatiently, writeWithFolders } from './files';

interface Stamp {
  key: string;
  version: number;
}

const stampFormat = 1;
const stampText = ({ key, version }: Stamp): string => `\nIDE/161 ${stampFormat} ${key} ${version}\n`;

function stampOf(content: Buffer | undefined): Stamp | undefined {
  const found = /\nIDE\/161 \d+ (\w+) (\d{1,9})\n$/.exec(content?.subarray(-80).toString('latin1') ?? '');
  return found ? { key: found[1], version: Number(found[2]) } : undefined;
}

function setBuildVersion(kernel: Buffer, version: number): void {
  const elf = new ElfFile(kernel);
  const symbol = readSymbols(elf).find(({ name }) => name === 'buildversion');
  const segment = symbol && elf.segmentAt(symbol.address);
  if (!symbol || !segment) return;
  kernel.writeInt32BE(
    version,
    segment.bytes.byteOffset - kernel.byteOffset + symbol.address - segment.address,
  );
}

export class Installer {
  /** Files known to be right, so that a build with nothing to do need not read them. */
  private readonly checked = new Map<string, Stamp & { signature: string }>();

  constructor(readonly root: string) {}

  /**
   * Gives the build number of what is now installed, or nothing if the user's own file is in the way.
   * A kernel's number is one above that of the kernel it replaces, unless `version` gives it.
   */
  async install(path: string, linked: string, key: string, version?: number): Promise<number | undefined> {
    const place = join(this.root, path);
    const stats = statSync(place, { throwIfNoEntry: false });
    const known = this.checked.get(path);
    const same = known?.key === key && known.version === (version ?? known.version);
    if (same && stats && known.signature === signatureOf(stats)) return known.version;

    const present = readIfPresent(place);
    const old = stampOf(present);
    if (stats && !old && present?.length !== 0) return undefined;
    const stamp = { key, version: version ?? (old?.key === key ? old.version : (old?.version ?? 0) + 1) };
    const content = Buffer.concat([readFileSync(linked), Buffer.from(stampText(stamp))]);
    if (stamp.version > 0) setBuildVersion(content, stamp.version);
    if (!present?.equals(content)) {
      const temporary = join(dirname(place), `.${basename(place)}.new`);
      writeWithFolders(temporary, content);
      await renamePatiently(temporary, place);
    }
    this.checked.set(path, { ...stamp, signature: signatureOf(statSync(place)) });
    return stamp.version;
  }

  /** So that an old program is not taken for the one that failed to build. */
  remove(path: string): void {
    const place = join(this.root, path);
    if (stampOf(readIfPresent(place))) rmSync(place, { force: true, maxRetries: 5 });
  }
}
