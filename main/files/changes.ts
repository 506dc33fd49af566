// Which files differ from the project as first created or opened.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Original } from '../project/original';
import { listSourceFiles } from '../project/source-files';
import type { ChangeKind } from '../protocol/files';
import type { ProjectFiles } from './project-files';

export class Changes {
  /** A file is read again only when its size, times or inode differ. */
  private readonly known = new Map<string, { stamp: string; change?: ChangeKind }>();

  constructor(
    private readonly files: ProjectFiles,
    private readonly original: Original,
  ) {}

  async list(): Promise<{ path: string; change: ChangeKind }[]> {
    const present = new Set(listSourceFiles(this.files.root));
    const changes = [];
    for (const path of [...new Set([...present, ...this.original.files().keys()])].sort()) {
      const change = present.has(path) ? await this.changeOf(path) : 'deleted';
      if (change) changes.push({ path, change });
    }
    return changes;
  }

  private async changeOf(path: string): Promise<ChangeKind | undefined> {
    const stats = statSync(join(this.files.root, path), { throwIfNoEntry: false });
    const stamp = [stats?.size, stats?.mtimeMs, stats?.ctimeMs, stats?.ino].join();
    const known = this.known.get(path);
    if (known?.stamp === stamp) return known.change;
    const change = await this.compare(path);
    this.known.set(path, { stamp, change });
    return change;
  }

  private async compare(path: string): Promise<ChangeKind | undefined> {
    const before = this.original.files().get(path);
    const now = await this.files.read(path).catch(() => null);
    if (before) return now?.equals(before) ? undefined : 'modified';
    // The original leaves out huge files and linked programs.
    return now && now.toString('latin1', 0, 4) !== '\x7fELF' ? 'added' : undefined;
  }
}
