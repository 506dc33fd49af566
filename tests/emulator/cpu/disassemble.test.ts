import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { disassemble, registerNames } from '../../../emulator';
import { instructions } from '../../../emulator/cpu/instructions';
import { Random } from '../../../emulator/random';
import { findCompiler } from '../../../toolchain';
import { scratchFolder, writeFiles } from '../../support/folders';
import { bytesOf } from './assembler';

test.each([
  [0x00000000, { mnemonic: 'nop', operands: '' }],
  [0x27bdffe8, { mnemonic: 'addiu', operands: 'sp,sp,-24' }],
  [0xafbf0014, { mnemonic: 'sw', operands: 'ra,20(sp)' }],
  [0x03a0f025, { mnemonic: 'move', operands: 's8,sp' }],
  [0x401a6800, { mnemonic: 'mfc0', operands: 'k0,$13' }],
  [0x42000010, { mnemonic: 'rfe', operands: '' }],
  [0xfc000000, { mnemonic: '.word', operands: '0xfc000000' }],
  [0x1440fffe, { mnemonic: 'bnez', operands: 'v0,0x80000ffc', flow: 'branch', target: 0x80000ffc }],
  [0x10000001, { mnemonic: 'b', operands: '0x80001008', flow: 'jump', target: 0x80001008 }],
  [0x0c000800, { mnemonic: 'jal', operands: '0x80002000', flow: 'call', target: 0x80002000 }],
  [0x0320f809, { mnemonic: 'jalr', operands: 't9', flow: 'call' }],
  [0x03e00008, { mnemonic: 'jr', operands: 'ra', flow: 'return' }],
])('disassembles %d', (word, expected) => {
  expect(disassemble(word, 0x80001000)).toEqual(expected);
});

test('any word has a disassembly', () => {
  const random = new Random(1);
  for (let count = 0; count < 20_000; count++) {
    const { mnemonic, operands } = disassemble(random.next(), random.next() & ~3);
    if (!/^[.\w]+ [-\w$,()]*$/.test(`${mnemonic} ${operands}`) || operands.includes('undefined'))
      expect.fail(operands);
  }
});

test("clang assembles each row's disassembly to the same word", () => {
  const samples = { rs: 5 << 21, rt: 9 << 16, rd: 17 << 11, shift: 3 << 6, signed: 0xfff4, unsigned: 0x8421 };
  Object.assign(samples, { cp0: 12 << 11, operation: 5 << 16, relative: 6, absolute: 0x1234 });
  // clang lacks rfe, and this machine lacks the coprocessors.
  const rows = instructions.filter(({ name }) => !/^(rfe|cop|lwc|swc|bc0|cfc|ctc)/.test(name));
  const words = rows.map(({ encoding, operands }) =>
    (operands.match(/\w+/g) ?? []).reduce((word, operand) => word | samples[operand], encoding),
  );
  const lines = words.map((word, index) => {
    const { mnemonic, operands } = disassemble(word, 0);
    const text = operands.replace(/\b[a-z]\w+/g, (name) => `$${registerNames.indexOf(name)}`);
    if (rows[index].operands.endsWith('relative')) return `${mnemonic} ${text.replace(/0x\w+$/, '.+$&')}`;
    return `${mnemonic} ${mnemonic.startsWith('div') ? '$0,' : ''}${text}`;
  });
  const folder = writeFiles(scratchFolder(), { 'rows.s': `.set noreorder\n${lines.join('\n')}\n` });
  const flags = ['clang', '--target=mips-none-elf', '-march=mips32', '-mno-abicalls', '-c', 'rows.s'];
  execFileSync(findCompiler(), flags, { cwd: folder });
  const object = readFileSync(join(folder, 'rows.o'));
  const text = object.subarray(object.indexOf(bytesOf(words.slice(0, 1))));
  expect(lines.filter((_, index) => text.readInt32BE(index * 4) !== words[index])).toEqual([]);
});
