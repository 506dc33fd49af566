import { existsSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { UserError } from '../errors';
import { userFolder } from '../locations';
import { StoredJson } from '../project/stored-json';
import type { RecentProject } from '../protocol/app';

const maxRecent = 12;
const schema = z.object({
  recent: z.array(z.string()).default([]),
  preferences: z.record(z.string(), z.unknown()).default({}),
});

/** What the user chose for all projects, and the projects that they opened last. */
export class UserSettings {
  private readonly store = new StoredJson(join(userFolder(), 'settings.json'), 1, schema);

  constructor() {
    try {
      this.store.read();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      // An unreadable file must not keep the IDE from starting, nor be lost.
      renameSync(this.store.file, `${this.store.file}.${Date.now()}.unread`);
    }
  }

  get preferences(): Record<string, unknown> {
    return this.store.read().preferences;
  }

  get recent(): RecentProject[] {
    const folders = this.store.read().recent.filter((folder) => existsSync(folder));
    return folders.map((folder) => ({ name: basename(folder), folder }));
  }

  setPreference(key: string, value: unknown): void {
    this.store.update(({ preferences }) => ({ preferences: { ...preferences, [key]: value } }));
  }

  remember(folder: string): void {
    this.store.update(({ recent }) => ({ recent: [...new Set([folder, ...recent])].slice(0, maxRecent) }));
  }

  forget(folder: string): void {
    this.store.update(({ recent }) => ({ recent: recent.filter((other) => other !== folder) }));
  }
}
