// Results of compiles and links, each under the hash of all that went into it. KEY.json is written after
// KEY.o and names its size, so a result is whole or absent whenever a build is killed.
import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { limits } from '../limits';
import type { Diagnostic } from '../types';
import { readIfPresent, renamePatiently } from './files';

/** Part of every key. It rises when the same inputs would give another result or record. */
export const cacheFormat = 1;

export interface StepResult {
  key: string;
  ok: boolean;
  diagnostics: Diagnostic[];
}

/** How many new results may be added between two looks at the cache's size. */
const trimInterval = 100;

export class Cache {
  /** Results that were made ahead of need. The first build to use one reports it as its own work. */
  readonly madeAhead = new Set<string>();
  private readonly known = new Map<string, StepResult>();
  private names = new Set<string>();
  private used = new Set<string>();
  private trimmedAt = 0;

  constructor(readonly folder: string) {}

  /** Begins a build. The folder may have been deleted or added to since the last. */
  open(): void {
    mkdirSync(this.folder, { recursive: true });
    this.names = new Set(readdirSync(this.folder));
    this.used = new Set();
    for (const name of this.names) if (name.endsWith('.tmp')) this.discard(name);
  }

  /** Throws if the folder or a result in use has gone, so that a source is not blamed for that. */
  confirm(): void {
    statSync(this.folder);
    for (const name of [...this.used].map((key) => this.outputName(key))) {
      if (this.names.has(name)) statSync(join(this.folder, name));
    }
  }

  outputName(key: string): string {
    return `${key}.o`;
  }

  /** A name that no compiler left over from a killed build can be writing to. */
  temporaryName(): string {
    return `${randomUUID()}.tmp`;
  }

  get(key: string): StepResult | undefined {
    this.used.add(key);
    if (!this.names.has(`${key}.json`)) return undefined;
    const result = this.known.get(key) ?? this.load(key);
    if (!result || (result.ok && !this.names.has(this.outputName(key)))) return undefined;
    this.known.set(key, result);
    return result;
  }

  async put(result: StepResult, temporaryName: string): Promise<void> {
    const output = this.outputName(result.key);
    let size = 0;
    if (result.ok) {
      await renamePatiently(join(this.folder, temporaryName), join(this.folder, output));
      size = statSync(join(this.folder, output)).size;
      this.names.add(output);
    }
    writeFileSync(
      join(this.folder, `${result.key}.json`),
      JSON.stringify({ format: cacheFormat, ...result, size }),
    );
    this.names.add(`${result.key}.json`);
    this.known.set(result.key, result);
  }

  discard(name: string): void {
    try {
      rmSync(join(this.folder, name), { force: true });
      this.names.delete(name);
    } catch {
      // Windows keeps a file that a left-over compiler still has open. A later build removes it.
    }
  }

  clear(): void {
    for (const name of this.names) this.discard(name);
    this.known.clear();
    this.madeAhead.clear();
  }

  /** Drops the oldest results that this build did not use, beyond what the limit spares. */
  trim(): void {
    if (Math.abs(this.names.size - this.trimmedAt) < trimInterval) return;
    const spare = [...this.names]
      .filter((name) => !this.used.has(name.split('.')[0]))
      .map((name) => ({ name, stats: statSync(join(this.folder, name), { throwIfNoEntry: false }) }))
      .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0));
    let bytes = 0;
    for (const { name, stats } of spare) {
      bytes += Math.max(stats?.size ?? 0, 4096);
      if (bytes <= limits.spareCacheBytes) continue;
      this.discard(name);
      this.known.delete(name.split('.')[0]);
    }
    this.trimmedAt = this.names.size;
  }

  private load(key: string): StepResult | undefined {
    try {
      const record = String(readIfPresent(join(this.folder, `${key}.json`)));
      const { ok, diagnostics, size } = JSON.parse(record) as StepResult & { size: number };
      const whole =
        Array.isArray(diagnostics) &&
        (!ok || statSync(join(this.folder, this.outputName(key))).size === size);
      return whole ? { key, ok, diagnostics } : undefined;
    } catch {
      return undefined;
    }
  }
}
