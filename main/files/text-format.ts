// Gives edited text the form that its file had.
import { diffArrays } from 'diff';
import { decodeText, encodeText, type DecodedText } from '../../toolchain';
import type { TextFile } from '../protocol/files';

export type TextFormat = Omit<DecodedText, 'text'>;

export const plainFormat: TextFormat = { encoding: 'utf-8', bom: false, lineEnd: '\n' };

const encodingNames = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16 LE',
  'utf-16be': 'UTF-16 BE',
  latin1: 'Latin-1',
};
const lineEndNames = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' } as const;
const diffTimeoutMs = 2000;

export function describeFormat({
  encoding,
  bom,
  lineEnd,
}: TextFormat): Pick<TextFile, 'encoding' | 'lineEnd'> {
  const mark = bom && encoding === 'utf-8' ? ' with BOM' : '';
  return { encoding: encodingNames[encoding] + mark, lineEnd: lineEndNames[lineEnd] };
}

export const outgrowsLatin1 = (text: string): boolean => /[\u0100-\uffff]/.test(text);

/** Null for what is not text. */
export function asText(bytes: Uint8Array): DecodedText | null {
  const decoded = decodeText(bytes);
  return decoded.text.includes('\0') ? null : decoded;
}

/** Each line with its end. Only the last may have none. */
const linesOf = (text: string): string[] => text.match(/[^\r\n]*(?:\r\r?\n|\r|\n)|[^\r\n]+/g) ?? [];

function byteLinesOf(body: Buffer, { encoding }: TextFormat): Buffer[] {
  const unit = encoding.startsWith('utf-16') ? 2 : 1;
  const whole = Buffer.from(body.subarray(0, body.length - (body.length % unit)));
  const units = (encoding === 'utf-16be' ? whole.swap16() : whole).toString(
    unit === 2 ? 'utf-16le' : 'latin1',
  );
  let offset = 0;
  return linesOf(units).map((line) => body.subarray(offset, (offset += line.length * unit)));
}

/** Lines that were not edited keep their very bytes, so mixed line ends and stray bytes stay as they were. */
export function encodeLike(before: Buffer, text: string): Buffer {
  const old = decodeText(before);
  const plain = encodeText({ ...old, text });
  const outgrowsEncoding = old.encoding === 'latin1' && outgrowsLatin1(text);
  if (outgrowsEncoding || encodeText(old).equals(before)) return plain;
  const changes = diffArrays(linesOf(old.text), linesOf(text), { timeout: diffTimeoutMs });
  if (!changes) return plain;

  const mark = encodeText({ ...old, text: '' });
  const oldLines = byteLinesOf(before.subarray(mark.length), old);
  let next = 0;
  const pieces = changes.flatMap(({ added, removed, value }) => {
    if (added) return [encodeText({ ...old, bom: false, text: value.join('') })];
    const lines = oldLines.slice(next, (next += value.length));
    return removed ? [] : lines;
  });
  const spliced = Buffer.concat([mark, ...pieces]);
  // A kept CR just before an empty line's LF would read as one line end.
  return decodeText(spliced).text === text ? spliced : plain;
}
