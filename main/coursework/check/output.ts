// Finds a value in what a kernel printed, whatever the student has put around it.
import type { Value } from '../assignment/rule';

/** Console bytes, held as latin1, as the text that a terminal would show. */
export function readable(output: string): string {
  return (
    Buffer.from(output, 'latin1')
      .toString('utf8')
      // eslint-disable-next-line no-control-regex
      .replace(/\x1b\[[\d;?]*[A-Za-z]|[\r\0]/g, '')
  );
}

/** A dash before a positive number may be decoration, but a negative number needs its sign. */
export function showsNumber(text: string, number: number): boolean {
  const start = number < 0 ? '-' : String.raw`(?<!\d|\d\.|\b0x)`;
  return new RegExp(String.raw`${start}0*${Math.abs(number)}(?!\d|\.\d|x[\da-f])`).test(text);
}

const withoutSpace = (text: string): string => text.replace(/\s/g, '');

export function shows(text: string, value: Value): boolean {
  if (typeof value === 'number') return showsNumber(text, value);
  return text.includes(value) || withoutSpace(text).includes(withoutSpace(value));
}

const leftoverLength = 4;

/**
 * What follows the text when its buffer has no terminating zero: bytes that are not text, or the end of
 * something that an earlier call left in the buffer.
 */
export function strayTail(text: string, wanted: string, earlier: string[]): string | undefined {
  const at = text.indexOf(wanted);
  if (wanted === '' || at < 0) return undefined;
  const [tail] = text.slice(at + wanted.length).split('\n');
  const isLeftover = earlier.some(
    (old) =>
      old.length >= wanted.length + leftoverLength &&
      tail.startsWith(old.slice(wanted.length, wanted.length + leftoverLength)),
  );
  return isLeftover || /^\S{0,3}(\ufffd|(?![\t\b])\p{Cc})/u.test(tail) ? tail : undefined;
}
