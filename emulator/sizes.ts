import { sectorBytes } from './host';

const units: Record<string, number> = { '': 1, b: 1, s: sectorBytes, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };

/** A whole number as C writes it: decimal, 0x hexadecimal or 0 octal. */
export function parseInteger(text: string): number | undefined {
  if (!/^(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(text)) return undefined;
  const value = /^0\d/.test(text) ? parseInt(text, 8) : Number(text);
  return Number.isSafeInteger(value) ? value : undefined;
}

/** Bytes from `524288`, `512K`, `4M`, `1G` or `10240s` (sectors). `4MB` and `4MiB` mean `4M`. */
export function parseSize(text: string): number | undefined {
  const [, digits = '', unit = ''] = /^(0x[\da-f]+|\d+)([bs]?|[kmg](?:i?b)?)$/i.exec(text) ?? [];
  const count = parseInteger(digits);
  return count === undefined ? undefined : count * units[unit.slice(0, 1).toLowerCase()];
}

/** The shortest exact form that `parseSize` and System/161 both read. */
export function formatSize(bytes: number): string {
  const unit = ['g', 'm', 'k'].find((name) => bytes > 0 && bytes % units[name] === 0) ?? '';
  return `${bytes / units[unit]}${unit.toUpperCase()}`;
}

export function hex(word: number): string {
  return `0x${(word >>> 0).toString(16).padStart(8, '0')}`;
}
