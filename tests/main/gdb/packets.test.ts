import fc from 'fast-check';
import { expect, test } from 'vitest';
import { frame, maxPacketLength, PacketReader } from '../../../main/gdb/packets';

const seeded = { seed: 161, numRuns: 300 };
const bytes = fc.uint8Array({ maxLength: 60 }).map((array) => Buffer.from(array).toString('latin1'));
const plain = bytes.map((text) => text.replace(/[$#}*]/g, ''));
const noise = fc
  .array(fc.oneof(bytes, fc.constantFrom('$', '#', '#0', '}', '-', '+', '\x03')))
  .map((parts) => parts.join(''));

test('frames as the protocol says', () => {
  expect([frame(''), frame('OK'), frame('a#')]).toEqual(['$#00', '$OK#9a', '$a}\x03#e1']);
});

test('reads every packet, however the stream is cut', () => {
  fc.assert(
    fc.property(fc.array(plain), fc.integer({ min: 1, max: 9 }), (packets, size) => {
      const reader = new PacketReader();
      const pieces =
        packets
          .map((data) => `+${frame(data)}`)
          .join('')
          .match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [];
      expect(pieces.flatMap((piece) => reader.read(piece))).toEqual(
        packets.map((data) => ({ kind: 'packet', data })),
      );
    }),
    seeded,
  );
});

test('finds its feet at the next packet after any noise', () => {
  fc.assert(
    fc.property(noise, plain, (before, data) => {
      expect(new PacketReader().read(before + frame(data)).at(-1)).toEqual({ kind: 'packet', data });
    }),
    seeded,
  );
});

test('refuses a wrong checksum and a packet that is too long, and hears Ctrl-C only between packets', () => {
  const kinds = (text) => new PacketReader().read(text).map(({ kind }) => kind);
  expect(kinds(`$OK#9b${frame('g'.repeat(maxPacketLength + 1))}`)).toEqual(['damaged', 'damaged']);
  expect(kinds(`\x03${frame('\x03-')}-`)).toEqual(['interrupt', 'packet', 'resend']);
});
