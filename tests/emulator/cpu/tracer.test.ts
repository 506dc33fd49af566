import { expect, test } from 'vitest';
import { engines, enterUserMode, start } from './bare-cpu';

function trace(flags, code, engine = 'jit-forced') {
  const { processors } = start(code, { engine });
  const lines = [];
  processors.setTrace(flags, (_, line) => lines.push(line));
  processors.run(1000);
  return lines;
}

test.each(engines)('k shows kernel instructions with their values, under %s', (engine) => {
  expect(trace('k', 'addiu t0, zero, -6; xor t1, t0, t0; bltz t0, done; sll t1, t0, 1', engine)).toEqual([
    'at 80001000: mtc0 $z0, $12: 0x0 -> ...',
    'at 80001004: addiu $t0, $z0, 65530: 0 + -6 -> -6',
    'at 80001008: xor $t1, $t0, $t0: 0xfffffffa ^ 0xfffffffa -> 0x0',
    'at 8000100c: bltz $t0, 1: -6<0? yes',
    'at 8000100c: sll $t1, $t0, 1: 0xfffffffa << 1 -> 0xfffffff4',
    'at 80001014: wait',
  ]);
});

test('u shows only user instructions, and x ends the line of one that faults', () => {
  expect(trace('ux', `${enterUserMode} lw v0, 8(zero)`)).toEqual([
    'Return from exception: user mode, interrupts off, sp 0',
    'at 00401048: lw $v0, 8($z0): [0x8] -> exception: code 2 (TLB miss - load, miss), expc 401048, vaddr 8, sp 0',
  ]);
});

test('j shows jumps, t the TLB and i interrupts', () => {
  expect(trace('j', 'j done; nop')).toEqual(['jump: 80001004 -> 8000100c']);
  expect(trace('t', `${enterUserMode} sw v0, 8(zero)`)).toEqual([
    'tlbwi: [ 0] 81000/000 -> 00000 ---- ==> 00401/000 -> 00001 -V-- ',
    'tlblookup:  00401/000 -> 00001 -V--: [0] - OK',
    'tlblookup:  00000/000 -> no match',
  ]);
  const code = 'li t0, 20; mtc0 t0, compare; li t0, 0x8001; mtc0 t0, status; spin: b spin; nop';
  expect(trace('i', code).slice(0, 2)).toEqual(['Timer irq ON', 'Taking interrupt: timer']);
});
