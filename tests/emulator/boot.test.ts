import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SetupError } from '../../emulator';
import { planBoot } from '../../emulator/boot';
import { kernelOf } from './rig';

const ramBytes = 16384;
const kernel = kernelOf([1, 2], 0x80001000);
const changed = (at, byte) => Buffer.from(kernel).fill(byte, at, at + 1);

it('puts the kernel at its physical address, and the arguments at the top of RAM above the stack', () => {
  const { pieces, ...registers } = planBoot(kernel, 'p tt', ramBytes);
  expect(pieces.map(({ address, bytes }) => [address, Buffer.from(bytes).toString('hex')])).toEqual([
    [0x1000, '0000000100000002'],
    [ramBytes - 8, '70207474'],
  ]);
  expect(registers).toEqual({ entry: 0x80001000, argument: 0x80003ff8, stack: 0x80003ff4 });
});

it.each([
  ['a script', Buffer.from('#!/bin/sh'), /not an ELF file/],
  ['a cut file', kernel.subarray(0, 88), /cut short/],
  ['a host program', changed(5, 1), /big-endian MIPS/],
  ['an object file', changed(17, 1), /not a linked executable/],
  ['a user program', kernelOf([0], 0x400000), /If it is a user program/],
  ['a kernel too large for RAM', kernelOf(Array(5000).fill(0)), /needs 20K of RAM.*has 16K/],
])('refuses %s', (_what, file, message) => {
  expect(() => planBoot(file, '', ramBytes)).toThrow(message);
});

it('loads a damaged kernel within RAM, or refuses it', () => {
  const edits = fc.array(fc.tuple(fc.nat(kernel.length - 1), fc.nat(255)), { maxLength: 6 });
  const property = fc.property(edits, fc.nat(4 * kernel.length), (changes, length) => {
    const file = Uint8Array.from(kernel);
    for (const [at, byte] of changes) file[at] = byte;
    let pieces = [];
    try {
      ({ pieces } = planBoot(file.slice(0, length), 'q', ramBytes));
    } catch (error) {
      expect(error).toBeInstanceOf(SetupError);
    }
    for (const { address, bytes } of pieces) expect(address + bytes.length).toBeLessThanOrEqual(ramBytes);
  });
  fc.assert(property, { seed: 161, numRuns: 3000 });
});
