import { readFileSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { SourcePosition } from '../../toolchain/debuginfo';
import { decodeText } from '../../toolchain/text';
import type { SourcePlace } from '../protocol/diagnose';

const maxSourceBytes = 4 << 20;

/** Whether a file belongs to a library, whose faults are nearly always its caller's. */
export function isLibrary(file: string): boolean {
  return /^(kern\/|user\/|userland\/)?(lib|common)\//.test(file);
}

/** A project's source files, each read once. */
export class Sources {
  private readonly texts = new Map<string, string | undefined>();

  constructor(readonly folder: string) {}

  text(file: string): string | undefined {
    if (!this.texts.has(file)) this.texts.set(file, this.read(join(this.folder, file)));
    return this.texts.get(file);
  }

  /** The file with its comments blanked out, and its lines where they were. */
  code(file: string): string | undefined {
    return this.text(file)?.replace(/\/\*[^]*?(\*\/|$)|\/\/.*/g, (comment) =>
      comment.replace(/[^\n]+/g, ' '),
    );
  }

  line({ file, line }: SourcePlace): string {
    return this.text(file)?.split('\n')[line - 1]?.trim() ?? '';
  }

  /** Undefined unless the file is one that the editor can open. */
  placeOf(position: Pick<SourcePosition, 'file' | 'line'> | undefined): SourcePlace | undefined {
    if (!position) return undefined;
    const within = relative(this.folder, resolve(this.folder, position.file));
    const file = within.replaceAll(sep, '/');
    if (file.startsWith('../') || isAbsolute(within) || this.text(file) === undefined) return undefined;
    return { file, line: position.line };
  }

  private read(path: string): string | undefined {
    try {
      const status = statSync(path, { throwIfNoEntry: false });
      return status?.isFile() && status.size <= maxSourceBytes
        ? decodeText(readFileSync(path)).text
        : undefined;
    } catch {
      return undefined;
    }
  }
}
