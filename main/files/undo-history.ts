// Keeps what a delete or a replace took away, in one folder a step, so that it can come back.
import { randomUUID } from 'node:crypto';
import { cp, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { applyPatch, structuredPatch } from 'diff';
import { z } from 'zod';
import { errorCode, UserError } from '../errors';
import { StoredJson } from '../project/stored-json';
import type { UndoStep } from '../protocol/files';
import { contentPath, entryPath, isTaken } from './confine';
import { renamePatiently, type ProjectFiles } from './project-files';
import { asText, encodeLike } from './text-format';

const formatVersion = 1;
const maxSteps = 100;
const patchOptions = { context: 1, timeout: 2000 };

/** Beside it, `N.before` is what `paths[N]` held, and `N.after` what was written there. Either may be absent. */
const stepRecord = z.object({
  label: z.string().default(''),
  time: z.number().default(0),
  paths: z.array(z.string()).default([]),
});

async function move(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  try {
    await renamePatiently(from, to);
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error;
    await cp(from, to, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
    await rm(from, { recursive: true });
  }
}

/** Takes one change out of a file that has been edited since. Null when the edits touch the same lines. */
function withoutChange(now: Buffer, before: Buffer, after: Buffer): Buffer | null {
  const [nowText, beforeText, afterText] = [now, before, after].map((bytes) => asText(bytes)?.text);
  if (nowText === undefined || beforeText === undefined || afterText === undefined) return null;
  const patch = structuredPatch('', '', afterText, beforeText, '', '', patchOptions);
  const text = patch ? applyPatch(nowText, patch) : false;
  return text === false ? null : encodeLike(now, text);
}

export class UndoHistory {
  constructor(
    private readonly files: ProjectFiles,
    private readonly folder: string,
  ) {}

  /** Takes a file, a folder or a link out of the project. */
  async remove(label: string, path: string): Promise<UndoStep> {
    const entry = entryPath(this.files.root, path);
    if (!isTaken(entry)) throw new UserError(`"${path}" is already gone.`);
    return this.record(label, [path], (folder) => move(entry, join(folder, '0.before')));
  }

  /** Writes files, after keeping what all of them held. */
  async rewrite(label: string, changes: { path: string; bytes: Buffer }[]): Promise<UndoStep> {
    const paths = changes.map(({ path }) => path);
    for (const path of paths) await this.files.requireWritable(path);
    const step = await this.record(label, paths, async (folder) => {
      for (const [index, { path, bytes }] of changes.entries()) {
        const file = contentPath(this.files.root, path);
        if (isTaken(file)) await cp(file, join(folder, `${index}.before`));
        await writeFile(join(folder, `${index}.after`), bytes);
      }
    });
    try {
      for (const { path, bytes } of changes) await this.files.write(path, bytes);
    } catch (error) {
      // If this fails too, the step stays in the list.
      await this.undo(step.id).catch(() => undefined);
      throw error;
    }
    return step;
  }

  async steps(): Promise<UndoStep[]> {
    const ids = await readdir(this.folder).catch(() => []);
    const steps = ids.flatMap((id) => {
      try {
        const { label, time } = this.recordOf(id).read();
        return label ? [{ id, label, time }] : [];
      } catch {
        // Damaged, or from a newer release. It is left alone.
        return [];
      }
    });
    return steps.sort((a, b) => b.time - a.time);
  }

  /** Gives the paths that it touched, and those among them that are copies made beside later work. */
  async undo(id: string): Promise<{ paths: string[]; copies: string[] }> {
    const { paths } = this.recordOf(id).read();
    if (paths.length === 0) throw new UserError('That has already been undone.');
    const copies: string[] = [];
    for (const [index, path] of paths.entries()) {
      const before = join(this.folder, id, `${index}.before`);
      if (await this.putBack(path, before, join(this.folder, id, `${index}.after`))) continue;
      const copy = this.freeNameBeside(path);
      await move(before, entryPath(this.files.root, copy));
      copies.push(copy);
    }
    await rm(join(this.folder, id), { recursive: true, force: true });
    return { paths: [...paths, ...copies], copies };
  }

  /** False when later work is in the way. */
  private async putBack(path: string, beforeFile: string, afterFile: string): Promise<boolean> {
    const entry = entryPath(this.files.root, path);
    const now = isTaken(afterFile) ? await this.files.read(path) : null;
    const after = now && (await readFile(afterFile));
    if (!isTaken(beforeFile)) {
      if (after && now.equals(after)) await rm(entry);
      return true;
    }
    if (!isTaken(entry)) {
      await move(beforeFile, entry);
      return true;
    }
    if (!after) return false;
    const before = await readFile(beforeFile);
    if (now.equals(before)) return true;
    const bytes = now.equals(after) ? before : withoutChange(now, before, after);
    if (bytes) await this.files.write(path, bytes);
    return bytes !== null;
  }

  private freeNameBeside(path: string): string {
    const { dir, name, ext } = posix.parse(path);
    for (let count = 1; ; count++) {
      const copy = posix.join(dir, `${name}-restored${count > 1 ? `-${count}` : ''}${ext}`);
      if (!isTaken(entryPath(this.files.root, copy))) return copy;
    }
  }

  private recordOf(id: string): StoredJson<z.infer<typeof stepRecord>> {
    return new StoredJson(join(this.folder, id, 'step.json'), formatVersion, stepRecord);
  }

  private async record(
    label: string,
    paths: string[],
    keep: (folder: string) => Promise<void>,
  ): Promise<UndoStep> {
    const earlier = await this.steps();
    // Rising even if the clock is set back, so that the oldest step is the one dropped.
    const step = { id: randomUUID(), label, time: Math.max(Date.now(), (earlier[0]?.time ?? 0) + 1) };
    const folder = join(this.folder, step.id);
    this.recordOf(step.id).update(() => ({ label, time: step.time, paths }));
    try {
      await keep(folder);
    } catch (error) {
      // After a move between drives that failed halfway, the kept copy may be the only whole one.
      const onlyCopy = paths.length === 1 && isTaken(join(folder, '0.before'));
      if (!onlyCopy) await rm(folder, { recursive: true, force: true });
      throw error;
    }
    for (const { id } of earlier.slice(maxSteps - 1))
      await rm(join(this.folder, id), { recursive: true, force: true });
    return step;
  }
}
