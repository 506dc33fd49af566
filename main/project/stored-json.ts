import { mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';
import { decodeText } from '../../toolchain';
import { errorCode, UserError } from '../errors';
import { writeAtomically } from './write-atomically';

const versioned = z.looseObject({ version: z.int().positive() });

/** A small JSON file with a format version. Keys that this release does not know are kept. */
export class StoredJson<Content extends object> {
  constructor(
    readonly file: string,
    private readonly version: number,
    /** Must accept `{}`, which stands for a file that does not exist yet. */
    private readonly schema: z.ZodType<Content>,
  ) {}

  read(): Content {
    return this.check(this.readRaw());
  }

  /** Reads the file again first, since another window or a command line may have changed it. */
  update(change: (content: Content) => Partial<Content>): Content {
    const raw = this.readRaw();
    const next = { ...raw, ...change(this.check(raw)) };
    mkdirSync(dirname(this.file), { recursive: true });
    writeAtomically(this.file, `${JSON.stringify({ version: this.version, ...next }, null, 2)}\n`);
    return this.check(next);
  }

  private readRaw(): object {
    let json: unknown;
    try {
      json = JSON.parse(decodeText(readFileSync(this.file)).text);
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return {};
      throw error instanceof SyntaxError ? this.damaged(error.message) : error;
    }
    const stored = versioned.safeParse(json);
    if (!stored.success) throw this.damaged('it has no "version" number');
    if (stored.data.version > this.version) {
      throw new UserError(`"${this.file}" was written by a newer IDE/161. Update IDE/161 to open it.`);
    }
    return stored.data;
  }

  private check(raw: object): Content {
    const result = this.schema.safeParse(raw);
    if (result.success) return result.data;
    const [{ path, message }] = result.error.issues;
    throw this.damaged(`${path.join('.')}: ${message}`);
  }

  private damaged(cause: string): UserError {
    return new UserError(
      `"${this.file}" cannot be read (${cause}). Mend it, or delete it to go back to the defaults.`,
    );
  }
}
