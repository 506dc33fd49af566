import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { UserError } from '../../../main/errors';
import { childrenOf, formatValue, frameRulesOf } from '../../../main/inspect';
import { typeName } from '../../../toolchain/debuginfo';
import { scratchFolder } from '../../support/folders';
import { compileSample, lineOf } from '../../toolchain/debuginfo/sample';
import { namesOf, runBare } from './stopped';

const atLine = (comment) => (info) => info.breakpointAddresses('sample.c', lineOf(comment)).addresses[0];
const builds = {
  '-O0': compileSample(['-gdwarf-4', '-O0']).bytes,
  '-O2': compileSample(['-gdwarf-4', '-O2']).bytes,
};

describe.each(Object.entries(builds))('a program built with %s', (level, bytes) => {
  const inspector = runBare(bytes, atLine('inlined'));
  const frames = inspector.backtrace(0);
  const show = (text, frame = 0) => formatValue(frames[frame].evaluate(text));

  it('has a frame for each call, inlined or not', () => {
    expect(frames.map(({ name, position }) => [name, position.line])).toEqual([
      ['twice', lineOf('inlined')],
      ['leaf', lineOf('inlining call')],
      ['descend', lineOf('calls leaf')],
      ['descend', lineOf('recurses')],
      ['__start', lineOf('starts')],
    ]);
  });

  it('gives each frame its own variables', () => {
    expect([1, 2, 3].map((frame) => show('depth', frame))).toEqual(['3', '3', '2']);
    expect(frames[1].locals().map(({ name, value }) => `${name} = ${formatValue(value)}`)).toContain(
      'total = 5',
    );
    expect(show('node', 1)).toMatch(level === '-O0' ? /^0x8\w+ <last>$/ : /^<optimized out>$/);
  });

  it.each([
    ['first.delta', '-3'],
    ['first.wide == 0xabcde && first.ready', '1'],
    ['first.colour', 'GREEN'],
    ['first.next->colour', 'BLUE'],
    ['(enum colour)7', '7'],
    ['first.parts[1]', "2 '\\002'"],
    ['first.big', '1099511627776'],
    ['*first.name@6', '"first\\n"'],
    ['grid', '{{1, 2, 3}, {4, 5, -6}}'],
    ['&grid[1][2] - &grid[0][0]', '5'],
    ['*(grid[1] + 1)', '5'],
    ['word', '"hi"'],
    ['ratio * 2 + 0.25', '3.25'],
    ['(byte)-1', "255 '\\377'"],
    ['sizeof(struct node) + sizeof grid', '44'],
    ['((struct node *)&last)->id', '2'],
    ['last.next', 'NULL'],
    ['last.next && last.next->id', '0'],
    ['*last.next', '<cannot read memory at 0x00000000>'],
    ['$zero', '0x0'],
  ])('shows %s as %s', (text, expected) => expect(show(text)).toBe(expected));

  it('labels pointers, and says where a value is', () => {
    expect(show('handler')).toMatch(/^0x8\w+ <leaf>$/);
    expect(show('first')).toMatch(/^\{id = 1, ready = 1, delta = -3, .*next = 0x8\w+ <last>/);
    const value = frames[0].evaluate('grid[1]');
    expect([value.address, value.size, typeName(value.type)]).toEqual([
      inspector.kernel.addressOf('grid') + 6,
      6,
      'short [3]',
    ]);
  });

  it('unfolds a value into children whose expressions give them again', () => {
    for (const parent of ['first', '&first', 'grid', '*grid', 'first.name', '*(int *)&first@250']) {
      const children = childrenOf(frames[0].evaluate(parent)).flatMap((child) =>
        child.name.includes('…') ? childrenOf(child.value) : child.name === '<anonymous>' ? [] : [child],
      );
      expect(children.length).toBeGreaterThan(0);
      for (const { value, expression } of children) expect(show(expression(parent))).toBe(formatValue(value));
    }
  });

  it.each([
    ['nobody', 'There is no "nobody" here.'],
    ['first.age', 'struct node has no member named age.'],
    ['sink = 1', 'cannot change anything'],
    ['leaf(0, 1)', 'cannot call a function'],
    ['1 / (sink - sink)', 'Division by zero.'],
    ['grid[1', 'Expected "]" at the end.'],
    ['(struct nothing *)0', 'There is no struct nothing'],
    ['('.repeat(5000), 'too long'],
  ])('refuses a mistake clearly (%#)', (text, message) => expect(() => show(text)).toThrow(message));

  it('reads from a function’s code the frame that the compiler recorded', () => {
    const { info } = inspector.kernel;
    for (const { address } of frames) {
      const rules = frameRulesOf(info, info.symbols.functionAt(address));
      expect(rules.get(address)).toEqual(info.frameRuleAt(address));
    }
  });
});

it('unwinds without debug information', () => {
  const inspector = runBare(
    compileSample(['-g0', '-O0']).bytes,
    (info) => info.symbols.find('leaf').address + 20,
  );
  expect(namesOf(inspector.backtrace(0))).toEqual(['leaf', 'descend', 'descend', '__start']);
  expect(formatValue(inspector.evaluate('*(int *)&first'))).toBe('1');
});

describe('expressions', () => {
  it('have the value and the size that the compiler gives them', () => {
    const { expression } = fc.letrec((tie) => ({
      expression: fc.oneof(
        { maxDepth: 4, depthSize: 'xlarge' },
        fc.constantFrom(
          '0',
          '1',
          '7',
          '017',
          '2147483647',
          '0x80000000',
          '4000000000u',
          '5000000000',
          '3ull',
          "'a'",
        ),
        fc
          .tuple(
            fc.constantFrom('-', '~', '!', '(char)', '(unsigned short)', '(unsigned)', '(long long)'),
            tie('expression'),
          )
          .map(([operator, a]) => `${operator} (${a})`),
        fc
          .tuple(
            tie('expression'),
            fc.constantFrom(...'+ - * & | ^ < >= == != && ||'.split(' ')),
            tie('expression'),
          )
          .map((parts) => parts.join(' ')),
        fc
          .tuple(tie('expression'), fc.constantFrom('/ 3', '% -5', '/ 2u', '<< 3', '>> 31'))
          .map(([a, rest]) => `((${a}) ${rest})`),
      ),
    }));
    const texts = fc.sample(expression, { seed: 161, numRuns: 600 });
    const source = join(scratchFolder(), 'expressions.c');
    const rows = texts.map((text) => `{${text}, sizeof(+(${text}))}`);
    writeFileSync(source, `long long answers[][2] = {${rows.join(',\n')}};\nvoid __start(void) {}\n`);
    const inspector = runBare(
      compileSample(['-gdwarf-4', '-fwrapv', '-fsigned-char', '-Wno-parentheses'], [], source).bytes,
      (info) => info.elf.entry,
    );
    const [frame] = inspector.backtrace(0);
    const ours = (text) => [
      text,
      frame.evaluate(`(long long)(${text})`).scalar(),
      frame.evaluate(`sizeof(+(${text}))`).toNumber(),
    ];
    const theirs = (text, row) => [
      text,
      frame.evaluate(`answers[${row}][0]`).scalar(),
      frame.evaluate(`answers[${row}][1]`).toNumber(),
    ];
    expect(texts.map(ours)).toEqual(texts.map(theirs));
  });

  it('give a value or a clear error, whatever is typed', () => {
    const [frame] = runBare(builds['-O0'], atLine('leaf body')).backtrace(0);
    const words =
      'first grid word node ratio handler opaque constructor toString $sp $99 . -> * & ( ) [ ] @ + - / << ? : id next sizeof struct int void byte 0 1 0x7fffffff 1.5 \' "';
    const text = fc.array(fc.constantFrom(...words.split(' ')), { maxLength: 6, size: 'max' });
    let values = 0;
    const property = fc.property(text, (tokens) => {
      try {
        const value = frame.evaluate(tokens.join(' '));
        values +=
          [value, ...childrenOf(value).map((child) => child.value)].map((each) => formatValue(each)).length >
          0;
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
      }
    });
    fc.assert(property, { seed: 161, numRuns: 6000 });
    expect(values).toBeGreaterThan(150);
  });
});
