// Opens and saves the files that the editor shows.
import { decodeText, encodeText } from '../../toolchain';
import { UserError } from '../errors';
import type { Draft, FileContent, SaveResult } from '../protocol/files';
import { maxTextBytes, versionOf, type ProjectFiles } from './project-files';
import {
  asText,
  describeFormat,
  encodeLike,
  outgrowsLatin1,
  plainFormat,
  type TextFormat,
} from './text-format';
import type { UndoHistory } from './undo-history';

export class Editing {
  /** For a file that is deleted while it is open, and then saved again. */
  private readonly lastFormats = new Map<string, TextFormat>();

  constructor(
    private readonly files: ProjectFiles,
    private readonly history: UndoHistory,
  ) {}

  async open(path: string): Promise<FileContent> {
    const bytes = await this.files.read(path);
    if (!bytes) {
      const stats = await this.files.stat(path);
      return stats ? { kind: 'huge', size: stats.size } : { kind: 'missing' };
    }
    const decoded = asText(bytes);
    if (!decoded) return { kind: 'binary', size: bytes.length };
    const { text, ...format } = decoded;
    this.lastFormats.set(path, format);
    const readOnly = await this.files.isReadOnly(path);
    return { kind: 'text', text, version: versionOf(bytes), readOnly, ...describeFormat(format) };
  }

  /** Replaces only the version that is named. With `overwrite`, a null version names what is not text. */
  async save({ path, text, version }: Draft, overwrite: boolean): Promise<SaveResult> {
    const before = await this.files.read(path);
    const exists = before !== null || (await this.files.stat(path)) !== null;
    const textBefore = before && asText(before) ? before : null;
    const isExpected = textBefore ? versionOf(textBefore) === version : overwrite && version === null;
    if (exists && !isExpected) return { status: 'conflict' };

    const format = this.lastFormats.get(path) ?? plainFormat;
    const bytes = textBefore ? encodeLike(textBefore, text) : encodeText({ ...format, text });
    if (bytes.length > maxTextBytes || text.includes('\0')) {
      throw new UserError(
        `The editor saves only text of up to ${maxTextBytes >> 20} MiB without NUL characters.`,
      );
    }
    // What was read as Latin-1 may have been another code page, which converting would garble.
    const converts = textBefore && decodeText(textBefore).encoding === 'latin1' && outgrowsLatin1(text);
    if (converts) await this.history.rewrite(`Convert ${path} to UTF-8`, [{ path, bytes }]);
    else if (exists && overwrite)
      await this.history.rewrite(`Save over the disk’s ${path}`, [{ path, bytes }]);
    else await this.files.write(path, bytes);
    const file = { version: versionOf(bytes), readOnly: false, ...describeFormat(decodeText(bytes)) };
    return { status: 'saved', file: { kind: 'text', ...file } };
  }
}
