// The compiler reads copies of the sources, decoded and mended, in a folder laid out like the tree.
// So it sees exactly the text that the cache key was made from, even while the user goes on saving.
import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { generatedFolder, isInsideTree, resolveIn } from '../tree/paths';
import { hashOf } from '../tree/snapshot';
import type { View } from '../tree/view';
import { readIfPresent, writeWithFolders } from './files';

export class Stage {
  private readonly written = new Set<string>();

  /** Removes what an earlier use left that the view no longer has, lest the compiler find it. */
  constructor(
    readonly folder: string,
    private readonly view: View,
  ) {
    mkdirSync(folder, { recursive: true });
    this.prune('.');
  }

  /** The files must be in the view. */
  write(paths: string[]): void {
    for (const path of paths) {
      const file = this.written.has(path) ? undefined : this.view.read(path);
      if (!file) continue;
      // Messages and debug information then name the file that the user can open.
      const text = file.path === path ? file.text : `#line 1 ${JSON.stringify(file.path)}\n${file.text}`;
      const content = Buffer.from(text.endsWith('\n') ? text : `${text}\n`);
      const place = join(this.folder, path);
      if (!readIfPresent(place)?.equals(content)) writeWithFolders(place, content);
      this.written.add(path);
    }
  }

  /** Throws if files have gone since they were written, so that a source is not blamed for that. */
  confirm(paths: string[]): void {
    for (const path of paths) if (this.written.has(path)) statSync(join(this.folder, path));
  }

  /** Writes a header that is no part of the view, and gives its path. */
  writeExtra(text: string): string {
    const path = `${generatedFolder}/${hashOf(text)}.h`;
    if (!this.written.has(path)) writeWithFolders(join(this.folder, path), text);
    this.written.add(path);
    return path;
  }

  /** An include such as "../x.h" is found only through a folder that exists. */
  makeFolders(folders: string[]): void {
    for (const folder of folders) {
      if (this.written.has(folder) || !isInsideTree(folder) || this.view.read(folder)) continue;
      mkdirSync(join(this.folder, folder), { recursive: true });
      this.written.add(folder);
    }
  }

  private prune(folder: string): boolean {
    const kept = readdirSync(join(this.folder, folder), { withFileTypes: true }).filter((entry) => {
      const path = resolveIn(folder, entry.name);
      const keep = entry.isDirectory()
        ? this.prune(path)
        : entry.isFile() && this.view.read(path) !== undefined;
      if (!keep) rmSync(join(this.folder, path), { recursive: true, force: true, maxRetries: 5 });
      return keep;
    });
    return kept.length > 0;
  }
}
