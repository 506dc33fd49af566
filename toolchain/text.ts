// Reads text as students' editors save it.
import { isUtf8 } from 'node:buffer';

export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin1';

export interface DecodedText {
  /** Without a byte-order mark, and with `\n` line ends. */
  text: string;
  encoding: TextEncoding;
  bom: boolean;
  /** The line end that most lines had. */
  lineEnd: '\n' | '\r\n' | '\r';
}

/** Source text is nearly all ASCII, so UTF-16 without a mark shows as a zero in every other byte. */
function sniffUtf16(bytes: Buffer): TextEncoding | undefined {
  const pairs = Math.min(bytes.length >> 1, 512);
  const zeros = [0, 0];
  for (let index = 0; index < pairs * 2; index++) if (bytes[index] === 0) zeros[index & 1]++;
  if (zeros[1] > pairs / 2 && zeros[0] <= pairs / 16) return 'utf-16le';
  if (zeros[0] > pairs / 2 && zeros[1] <= pairs / 16) return 'utf-16be';
  return undefined;
}

function detectEncoding(bytes: Buffer): { encoding: TextEncoding; markLength: number } {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { encoding: 'utf-16le', markLength: 2 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { encoding: 'utf-16be', markLength: 2 };
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf)
    return { encoding: 'utf-8', markLength: 3 };
  return { encoding: sniffUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'latin1'), markLength: 0 };
}

export function decodeText(content: Uint8Array): DecodedText {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const { encoding, markLength } = detectEncoding(bytes);
  const body = bytes.subarray(markLength);
  const raw =
    encoding === 'utf-16be'
      ? Buffer.from(body.subarray(0, body.length & ~1))
          .swap16()
          .toString('utf-16le')
      : body.toString(encoding);
  const bom = markLength > 0;
  if (!raw.includes('\r')) return { text: raw, encoding, bom, lineEnd: '\n' };
  const text = raw.replace(/\r\r?\n|\r/g, '\n');
  const count = (within: string, what: string): number => within.split(what).length - 1;
  const half = count(text, '\n') / 2;
  const lineEnd = count(raw, '\r\n') > half ? '\r\n' : count(raw, '\n') < half ? '\r' : '\n';
  return { text, encoding, bom, lineEnd };
}

/** Gives text the form that its file had. Latin-1 gives way to UTF-8 when it cannot hold the text. */
export function encodeText({ text, encoding, bom, lineEnd }: DecodedText): Buffer {
  const raw = (bom ? '\ufeff' : '') + (lineEnd === '\n' ? text : text.replaceAll('\n', lineEnd));
  if (encoding === 'utf-16be') return Buffer.from(raw, 'utf-16le').swap16();
  return Buffer.from(raw, encoding === 'latin1' && /[\u0100-\uffff]/.test(raw) ? 'utf-8' : encoding);
}
