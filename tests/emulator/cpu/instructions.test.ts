import { describe, expect, test } from 'vitest';
import { deviceRegister, engines, run } from './bare-cpu';

const min = 0x80000000;

/** Each is `[code, t0, t1, expected v0]`. */
const computations = [
  ['add v0, t0, t1', 0x7ffffffe, 1, 0x7fffffff],
  ['add v0, t0, t1', -1, min + 1, min],
  ['addi v0, t0, -32768', 5, 0, -32763],
  ['addu v0, t0, t1', 0x7fffffff, 2, min + 1],
  ['addiu v0, t0, -1', min, 0, 0x7fffffff],
  ['sub v0, t0, t1', -1, min, 0x7fffffff],
  ['subu v0, t0, t1', 0, min, min],
  ['slt v0, t0, t1', -1, 1, 1],
  ['slt v0, t0, t1', 1, 1, 0],
  ['sltu v0, t0, t1', -1, 1, 0],
  ['slti v0, t0, -1', -2, 0, 1],
  ['sltiu v0, t0, -1', 0x10000, 0, 1],
  ['and v0, t0, t1', 0xff00ff00, 0x0ff00ff0, 0x0f000f00],
  ['or v0, t0, t1', 0xff00ff00, 0x0ff00ff0, 0xfff0fff0],
  ['xor v0, t0, t1', 0xff00ff00, 0x0ff00ff0, 0xf0f0f0f0],
  ['nor v0, t0, t1', 0xff00ff00, 0x0ff00ff0, 0x000f000f],
  ['andi v0, t0, 0x8001', -1, 0, 0x8001],
  ['ori v0, t0, 0x8000', 1, 0, 0x8001],
  ['xori v0, t0, 0x8001', -1, 0, 0xffff7ffe],
  ['lui v0, 0x8001', 0, 0, 0x80010000],
  ['sll v0, t0, 31', 3, 0, min],
  ['srl v0, t0, 4', min, 0, 0x08000000],
  ['sra v0, t0, 4', min, 0, 0xf8000000],
  ['sllv v0, t0, t1', 1, 33, 2],
  ['srlv v0, t0, t1', min, 63, 1],
  ['srav v0, t0, t1', min, 63, -1],
  ['addu zero, t0, t1; or v0, zero, zero', 1, 2, 0],
  ['mthi t0; mtlo t1; mfhi v0; mflo v1; subu v0, v0, v1', 9, 2, 7],
];

/** Each is `[name, t0, t1, hi, lo]`. */
const products = [
  ['mult', -2, 3, -1, -6],
  ['mult', min, min, 0x40000000, 0],
  ['mult', 0x7fffffff, min + 1, 0xc0000000, -1],
  ['multu', -1, -1, -2, 1],
  ['multu', 0x12345678, 0x9abcdef0, 0x0b00ea4e, 0x242d2080],
  ['div', -7, 2, -1, -3],
  ['div', 7, -2, 1, -3],
  ['div', min, -1, 0, min],
  ['div', 5, 0, 0, 0x7fffffff],
  ['div', -5, 0, 0, -1],
  ['divu', -7, 2, 1, 0x7ffffffc],
  ['divu', -1, -1, 0, 1],
  ['divu', 5, 0, 0, -1],
];

/** With the word 0x8192a3b4 at t0, and 0x11223344 in v0. Each is `[code, expected v0]`. */
const accesses = [
  ['lb v0, 0(t0)', 0xffffff81],
  ['lbu v0, 3(t0)', 0xb4],
  ['lh v0, 2(t0)', 0xffffa3b4],
  ['lhu v0, 0(t0)', 0x8192],
  ['addiu t0, t0, 4; lw v0, -4(t0)', 0x8192a3b4],
  ['lw zero, 0(t0); move v0, zero', 0],
  ...[0x8192a3b4, 0x92a3b444, 0xa3b43344, 0xb4223344].map((value, at) => [`lwl v0, ${at}(t0)`, value]),
  ...[0x11223381, 0x11228192, 0x118192a3, 0x8192a3b4].map((value, at) => [`lwr v0, ${at}(t0)`, value]),
  ...[
    ['sb v0, 1(t0)', 0x8144a3b4],
    ['sh v0, 0(t0)', 0x3344a3b4],
    ['sh v0, 2(t0)', 0x81923344],
    ...[0x11223344, 0x81112233, 0x81921122, 0x8192a311].map((value, at) => [`swl v0, ${at}(t0)`, value]),
    ...[0x4492a3b4, 0x3344a3b4, 0x223344b4, 0x11223344].map((value, at) => [`swr v0, ${at}(t0)`, value]),
    ['ll t1, 0(t0); sc v0, 0(t0)', 0x11223344],
    ['sc v0, 0(t0)', 0x8192a3b4],
    ['ll t1, 4(t0); sc v0, 0(t0)', 0x8192a3b4],
    ['ll t1, 0(t0); sw zero, 0(t0); sc v0, 0(t0)', 0],
  ].map(([store, value]) => [`${store}; lw v0, 0(t0)`, value]),
  ['ll t1, 0(t0); sync; sc v0, 0(t0)', 1],
  ['sc v0, 0(t0)', 0],
];

/** Whether each branch is taken for -1, 0 and 1. */
const conditions = {
  'beq t0, zero,': '010',
  'bne t0, zero,': '101',
  'blez t0,': '110',
  'bgtz t0,': '001',
  'bltz t0,': '100',
  'bgez t0,': '011',
  'bltzal t0,': '100',
  'bgezal t0,': '011',
};

describe.each(engines)('under %s', (engine) => {
  test.each(computations)('%s of %d and %d', (code, left, right, expected) => {
    const { get } = run(`li t0, ${left}; li t1, ${right}; li v0, 0x55; ${code}`, { engine });
    expect([get('v0'), get('k0')]).toEqual([expected >>> 0, 0]);
  });

  test.each(products)('%s of %d and %d', (name, left, right, hi, lo) => {
    const { cpu } = run(`li t0, ${left}; li t1, ${right}; ${name} t0, t1`, { engine });
    expect([cpu.hi, cpu.lo]).toEqual([hi >>> 0, lo >>> 0]);
  });

  // The first store to a page is the interpreter's, so the jump is there to get back into translated code.
  test.each(accesses)('%s', (code, expected) => {
    const setUp = 'li t0, 0x80003000; li v0, 0x8192a3b4; sw v0, 0(t0); b go; nop; go: li v0, 0x11223344';
    expect(run(`${setUp}; ${code}`, { engine }).get('v0')).toBe(expected);
  });

  test.each(Object.entries(conditions))('%s runs its delay slot, taken or not', (branch, pattern) => {
    [-1, 0, 1].forEach((value, index) => {
      const code = `li t0, ${value}; ${branch} done; addiu v0, v0, 1; after: addiu v0, v0, 10`;
      const { get, labels } = run(code, { engine });
      expect(get('v0')).toBe(pattern[index] === '1' ? 1 : 11);
      expect(get('ra')).toBe(branch.includes('al') ? labels.after : 0);
    });
  });

  test('a jump decides before its delay slot changes the register', () => {
    const code = 'li t0, there; jalr s0, t0; move t0, zero; back: j done; nop; there: jr s0; ori v0, zero, 7';
    const { get, labels } = run(code, { engine });
    expect([get('v0'), get('s0'), get('k0')]).toEqual([7, labels.back, 0]);
  });

  test('a call and its delay slot may lie in different pages', () => {
    const { get } = run('j edge; nop; .org 0x80001ffc; edge: jal done; move v0, ra; move v0, zero', {
      engine,
    });
    expect(get('v0')).toBe(0x80002004);
  });

  test('a jump in a delay slot takes effect one instruction after the first', () => {
    const code = 'j first; j done; nop; first: addiu v0, v0, 1; addiu v0, v0, 10';
    expect(run(code, { engine }).get('v0')).toBe(1);
  });

  test('kseg0 and kseg1 reach the same big-endian RAM', () => {
    const code = 'li t0, 0xa0003000; li t1, 0x01020304; sw t1, 0(t0); li t0, 0x80003000; lbu v0, 1(t0)';
    const { get, processors } = run(code, { engine });
    expect(get('v0')).toBe(2);
    expect([...processors.ram.read(0x3001, 3)]).toEqual([2, 3, 4]);
  });

  test('a narrow store to a device keeps the rest of its word', () => {
    const code = `li t0, ${deviceRegister}; li t1, 0x01020304; sw t1, 0(t0); sb zero, 2(t0); lw v0, 0(t0)`;
    expect(run(code, { engine }).get('v0')).toBe(0x01020004);
  });

  test('each instruction takes one cycle', () => {
    const { processors } = run('li t0, 100; loop: addiu t0, t0, -1; bne t0, zero, loop; nop', { engine });
    expect([processors.cycle, processors.steps]).toEqual([304, 304]);
    if (engine !== 'interpreter') expect(processors.translation.steps).toBeGreaterThan(300);
  });
});
