import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { UserError } from '../errors';
import { readSourceFiles, stateFolderName } from './source-files';
import { writeAtomically } from './write-atomically';

/** The sources as first created or opened. One zip, so that a search of the folder does not find them twice. */
export class Original {
  private readonly file: string;
  private loaded?: ReadonlyMap<string, Uint8Array>;

  constructor(private readonly root: string) {
    this.file = join(root, stateFolderName, 'original.zip');
  }

  keepIfAbsent(): void {
    if (existsSync(this.file)) return;
    const zip = zipSync(Object.fromEntries(readSourceFiles(this.root)), { level: 1 });
    writeAtomically(this.file, Buffer.from(zip));
  }

  /** Bytes by project-relative path, chosen as `readSourceFiles` chooses them. */
  files(): ReadonlyMap<string, Uint8Array> {
    this.loaded ??= this.load();
    return this.loaded;
  }

  private load(): Map<string, Uint8Array> {
    this.keepIfAbsent();
    const zip = readFileSync(this.file);
    try {
      return new Map(Object.entries(unzipSync(zip)));
    } catch {
      throw new UserError(`"${this.file}" is damaged. Delete it to compare with the project as it is now.`);
    }
  }
}
