// The only writer of an archive's entries. It makes no links, so no later entry can be led outside.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { UserError } from '../errors';

export const archiveLimits = {
  packedBytes: 256 << 20,
  unpackedBytes: 1 << 30,
  fileBytes: 256 << 20,
  entries: 100_000,
} as const;

export const mebibytes = (bytes: number): string => `${bytes >> 20} MiB`;

/** What macOS adds to the archives that it makes. */
const litter = /(^|\/)(__MACOSX(\/|$)|\._|\.DS_Store$)/;
// eslint-disable-next-line no-control-regex
const refusedByWindows = /[<>:"|?*\0-\x1f]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|com\d|lpt\d)(\.[^/]*)?(\/|$)/i;

const neededToBuild = /(\.([chS]|mk)|Makefile)$/;

export class Target {
  private entries = 0;
  private bytes = 0;
  private readonly files = new Set<string>();
  private readonly links = new Map<string, string>();

  constructor(
    private readonly folder: string,
    private readonly platform = process.platform,
  ) {}

  /** To be called with each entry's stated size before it is unpacked. */
  admit(name: string, size: number): void {
    const advice = 'Unpack it yourself, and open its folder.';
    if (++this.entries > archiveLimits.entries)
      throw new UserError(`it has over ${archiveLimits.entries} files. ${advice}`);
    if (size > archiveLimits.fileBytes)
      throw new UserError(`"${name}" is over ${mebibytes(archiveLimits.fileBytes)}. ${advice}`);
    if ((this.bytes += size) > archiveLimits.unpackedBytes) {
      throw new UserError(`it unpacks to over ${mebibytes(archiveLimits.unpackedBytes)}. ${advice}`);
    }
  }

  addFolder(name: string): void {
    const path = this.pathOf(name);
    if (path) mkdirSync(join(this.folder, path), { recursive: true });
  }

  addFile(name: string, content: Uint8Array, executable = false): void {
    const path = this.pathOf(name);
    if (!path) return;
    const place = join(this.folder, path);
    mkdirSync(dirname(place), { recursive: true });
    writeFileSync(place, content, { mode: executable ? 0o777 : 0o666 });
    this.files.add(path);
  }

  /** `to` is relative to the archive's top. */
  addLink(name: string, to: string): void {
    const path = this.pathOf(name);
    if (path) this.links.set(path, posix.normalize(to));
  }

  /** A link to a file of the archive becomes a copy. The build needs no other link. */
  finish(): void {
    for (const [path, to] of this.links) {
      if (!this.files.has(to) || this.files.has(path)) continue;
      const content = readFileSync(join(this.folder, to));
      this.admit(path, content.length);
      this.addFile(path, content);
    }
  }

  /** Nothing for an entry that is to be passed over. */
  private pathOf(name: string): string | undefined {
    const slashed = name.replaceAll('\\', '/');
    if (/^(\/|[a-z]:)|(^|\/)\.\.(\/|$)|\0/i.test(slashed)) {
      throw new UserError(`its entry "${name}" would be written outside the project. Ask for another copy.`);
    }
    const path = posix.normalize(slashed).replace(/\/$/, '');
    // Another project's settings and cache are not to be trusted.
    if (path === '.' || litter.test(path) || /(^|\/)\.ide161(\/|$)/i.test(path)) return undefined;
    if (this.platform === 'win32' && refusedByWindows.test(path)) {
      // Releases have a manual page named con.html, which no build needs.
      if (!neededToBuild.test(path)) return undefined;
      throw new UserError(
        `Windows cannot hold a file named "${name}". Ask for a copy in which it is renamed.`,
      );
    }
    return path;
  }
}
