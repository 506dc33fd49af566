import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asText, encodeLike } from '../../../main/files/text-format';
import { decodeText } from '../../../toolchain';

const bytes = (text) => Buffer.from(text, 'latin1');
const edited = (before, from, to) => encodeLike(before, decodeText(before).text.replace(from, to));

test.each([
  ['mixed line ends', 'a\r\nb\nold\r\nc\r\nd\r', 'a\r\nb\nnew\r\nc\r\nd\r'],
  ['doubled carriage returns', 'a\r\r\nold\r\r\n', 'a\r\r\nnew\r\n'],
  ['no final line end', 'a\r\nold', 'a\r\nnew'],
  ['old Mac line ends', 'a\rold\r', 'a\rnew\r'],
  ['Windows-1252 quotes', '\x93a\x94\nold\n', '\x93a\x94\nnew\n'],
  ['a stray byte after a UTF-8 mark', '\xef\xbb\xbfcaf\xe9\nold\n', '\xef\xbb\xbfcaf\xe9\nnew\n'],
  [
    'mixed line ends in UTF-16 BE',
    '\xfe\xff\0a\0\r\0\n\0b\0\n\0o\0l\0d\0\n',
    '\xfe\xff\0a\0\r\0\n\0b\0\n\0n\0e\0w\0\n',
  ],
])('an edit leaves the other lines as they were, with %s', (_name, before, after) => {
  expect(edited(bytes(before), 'old', 'new')).toEqual(bytes(after));
});

test('text that Latin-1 cannot hold is saved as UTF-8', () => {
  expect(edited(bytes('caf\xe9\r\nold\n'), 'old', '→').toString()).toBe('café\n→\n');
});

test('whatever the file was, it reads back as the text that was saved', () => {
  const pieces = (...choices) =>
    fc.array(fc.constantFrom(...choices), { maxLength: 30 }).map((list) => list.join(''));
  const encodings = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(text, 'latin1'),
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  ];
  const property = fc.property(
    pieces('a', 'b;', 'é', '\n', '\r\n', '\r'),
    fc.constantFrom(...encodings),
    pieces('a', 'é', '😀', '\n'),
    fc.nat(),
    (raw, encode, typed, place) => {
      const before = encode(raw);
      const { text } = asText(before);
      const at = place % (text.length + 1);
      const next = text.slice(0, at) + typed + text.slice(at + 1);
      expect(encodeLike(before, text)).toEqual(before);
      expect(asText(encodeLike(before, next)).text).toBe(next);
    },
  );
  fc.assert(property, { seed: 161, numRuns: 1500 });
});
