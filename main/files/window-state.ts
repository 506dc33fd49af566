// What the window needs to come back as it was: its tabs and layout, and unsaved text.
import { createHash } from 'node:crypto';
import { readdirSync, renameSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import { UserError } from '../errors';
import { StoredJson } from '../project/stored-json';
import type { Draft } from '../protocol/files';

const formatVersion = 1;
const layoutRecord = z.looseObject({ remembered: z.record(z.string(), z.unknown()).default({}) });
const draftRecord = z.object({
  path: z.string().default(''),
  text: z.string().default(''),
  /** The version of the file that the text was edited from. */
  base: z.string().nullable().default(null),
});

/** These are written as the user types, so the workbench must not wait for the disk. */
async function write<Content extends object>({ file }: StoredJson<Content>, content: Content): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  await writeFileAtomic(file, `${JSON.stringify({ version: formatVersion, ...content })}\n`);
}

export class WindowState {
  private readonly layout: StoredJson<z.infer<typeof layoutRecord>>;
  private readonly draftFolder: string;

  constructor(
    stateFolder: string,
    private readonly warn: (message: string) => void,
  ) {
    this.layout = new StoredJson(join(stateFolder, 'window.json'), formatVersion, layoutRecord);
    this.draftFolder = join(stateFolder, 'drafts');
  }

  remembered(): Record<string, unknown> {
    return this.readLayout()?.remembered ?? {};
  }

  remember(key: string, value: unknown): Promise<void> {
    const last = this.readLayout();
    return write(this.layout, { ...last, remembered: { ...last?.remembered, [key]: value } });
  }

  drafts(): Draft[] {
    return this.draftNames().flatMap((name) => {
      const draft = this.readOrSetAside(this.draftAt(name), 'Some unsaved text');
      return draft?.path ? [{ path: draft.path, text: draft.text, version: draft.base }] : [];
    });
  }

  keepDraft({ path, text, version }: Draft): Promise<void> {
    return write(this.draftOf(path), { path, text, base: version });
  }

  dropDraft(path: string): Promise<void> {
    return rm(this.draftOf(path).file, { force: true });
  }

  private readLayout(): z.infer<typeof layoutRecord> | undefined {
    return this.readOrSetAside(this.layout, 'The tabs and layout');
  }

  private draftNames(): string[] {
    try {
      return readdirSync(this.draftFolder).filter((name) => name.endsWith('.json'));
    } catch {
      return [];
    }
  }

  private draftAt(name: string): StoredJson<z.infer<typeof draftRecord>> {
    return new StoredJson(join(this.draftFolder, name), formatVersion, draftRecord);
  }

  private draftOf(path: string): StoredJson<z.infer<typeof draftRecord>> {
    return this.draftAt(`${createHash('sha256').update(path).digest('hex').slice(0, 24)}.json`);
  }

  /** A file that is damaged, or from a newer release, must neither keep the window shut nor be written over. */
  private readOrSetAside<Content extends object>(
    store: StoredJson<Content>,
    what: string,
  ): Content | undefined {
    try {
      return store.read();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const aside = `${store.file}.${Date.now()}.unread`;
      renameSync(store.file, aside);
      this.warn(
        `${what} could not be brought back. The file is damaged or from a newer IDE/161, and is kept as "${aside}".`,
      );
      return undefined;
    }
  }
}
