import { expect, test } from 'vitest';
import { ConsoleRelay } from '../../../main/run/console-relay';

function relay() {
  const sent = [];
  return {
    sent,
    console: new ConsoleRelay((event, payload) => event === 'console.output' && sent.push(payload.text)),
  };
}

test('holds a flood back until the window has drawn, and keeps its end', () => {
  const { sent, console } = relay();
  for (let line = 0; line < 3000; line++) console.write(Buffer.from(`${String(line).padStart(999)}\n`));
  expect(sent).toHaveLength(1);
  console.shown();
  expect(sent[1].length).toBeLessThanOrEqual(1 << 20);
  expect(sent[1].endsWith(' 2999\n')).toBe(true);
});

test('joins a letter whose bytes arrive apart', () => {
  const { console } = relay();
  for (const byte of Buffer.from('Zoë')) {
    console.write(Uint8Array.of(byte));
    console.shown();
  }
  expect(console.text).toBe('Zoë');
});
