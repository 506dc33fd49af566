import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bareType, DebugInfo, findMember, sizeOf, typeName } from '../../../toolchain/debuginfo';
import { evaluateLocation } from '../../../toolchain/debuginfo/locations';
import { joinSourcePath } from '../../../toolchain/debuginfo/lines';
import { InputError } from '../../../toolchain/errors';
import { compileSample, lineOf } from './sample';

const builds = {
  '-O0': compileSample(['-gdwarf-4', '-O0']),
  '-O2': compileSample(['-gdwarf-4', '-O2']),
  'DWARF 2': compileSample(['-gdwarf-2', '-O0']),
};
const context = {
  register: (number) => 0x1000 * number,
  readUnsigned: (address) => address + 1,
  frameBase: () => 0x500,
  callFrameAddress: () => 0x600,
};

describe.each(Object.entries(builds))('a program built with %s', (_, { bytes }) => {
  const info = new DebugInfo(bytes);
  const addressOf = (comment) => info.breakpointAddresses('sample.c', lineOf(comment)).addresses[0];
  const typeOf = (name) => info.lookup(name).variable.type;

  it('maps lines to addresses and back', () => {
    expect(info.sourceFiles()).toEqual(['sample.c']);
    expect(info.sourceFramesAt(addressOf('recurses'))).toMatchObject([
      { name: 'descend', position: { file: 'sample.c', line: lineOf('recurses') } },
    ]);
    expect(info.breakpointAddresses('sample.c', lineOf('no code')).line).toBe(lineOf('loop head'));
    expect(info.breakpointAddresses('sample.c', 1000)).toBeUndefined();
  });

  it('gives an inlined call a frame of its own', () => {
    const frames = info.sourceFramesAt(addressOf('inlined'));
    expect(frames.map(({ name, position }) => [name, position.line])).toEqual([
      ['twice', lineOf('inlined')],
      ['leaf', lineOf('inlining call')],
    ]);
    expect(frames[0].scope.parameters.map(({ name }) => name)).toEqual(['value']);
    const locals = frames[1].scope.localsAt(addressOf('inlined'));
    expect(locals.map(({ name }) => name)).toEqual(['square', 'step', 'total']);
  });

  it('spells types as C does', () => {
    expect(typeName(typeOf('grid'))).toBe('short [2][3]');
    expect(typeName(typeOf('handler'))).toBe('int (*)(struct node *, int)');
    expect(typeName(findMember(typeOf('first'), 'name').type)).toBe('const char *');
    expect(bareType(typeOf('opaque')).target.members).toBeUndefined();
  });

  it('lays out structs, with bit-fields and anonymous members', () => {
    const node = info.taggedType('struct', 'node');
    expect(sizeOf(node)).toBe(32);
    expect(findMember(node, 'delta')).toMatchObject({ offset: 4, bits: { offset: 1, size: 5 } });
    expect(findMember(node, 'wide')).toMatchObject({ offset: 4, bits: { offset: 6, size: 20 } });
    expect(findMember(node, 'parts').offset).toBe(20);
    expect(info.lookup('BLUE')).toMatchObject({ kind: 'enumerator', value: -2n });
  });

  it('puts globals where the symbol table does', () => {
    const { address } = info.symbols.find('grid');
    expect(info.lookup('grid').variable.locate(0, context)).toEqual({ kind: 'memory', address });
    expect(info.symbols.label(address + 6)).toBe('grid+6');
  });

  it('knows where the return address is saved', () => {
    expect(info.frameRuleAt(info.symbols.find('descend').address)).toEqual({
      register: 29,
      offset: 0,
      saved: new Map(),
    });
    expect(info.frameRuleAt(addressOf('recurses')).saved.get(31)).toBe(-4);
    expect(info.problems).toEqual([]);
  });
});

it('follows a variable from register to register in optimised code', () => {
  const info = new DebugInfo(builds['-O2'].bytes);
  const { scope } = info.lookup('descend');
  const places = new Set();
  for (let pc = scope.start; pc < scope.ranges[0].end; pc += 4)
    places.add(scope.parameters[1].locate(pc, context).register);
  expect([...places].slice(0, 2)).toEqual([5, 16]);
});

it.each([
  ['no debug information', ['-g0'], [], 'leaf'],
  ['DWARF 5', ['-gdwarf-5'], [], 'leaf'],
  ['no symbols', ['-g0'], ['--strip-all'], undefined],
])('falls back to what a file with %s has', (_, flags, linkFlags, name) => {
  const address = new DebugInfo(builds['-O0'].bytes).symbols.find('leaf').address + 8;
  const info = new DebugInfo(compileSample(flags, linkFlags).bytes);
  expect(info.hasSourceInfo).toBe(false);
  expect(info.sourceFramesAt(address)).toEqual([{ name, position: undefined }]);
});

it('evaluates location expressions', () => {
  const locate = (...code) => evaluateLocation(Uint8Array.from(code), context);
  expect(locate(0x91, 0x7c)).toEqual({ kind: 'memory', address: 0x4fc });
  expect(locate(0x72, 8, 0x06, 0x33, 0x1e, 0x9f)).toEqual({ kind: 'constant', value: 0x2009n * 3n });
  expect(locate(0x93, 4, 0x53, 0x93, 4).pieces).toEqual([
    { location: { kind: 'absent' }, size: 4 },
    { location: { kind: 'register', register: 3 }, size: 4 },
  ]);
  expect(locate(0x31, 0x30, 0x1b, 0x9f)).toEqual({ kind: 'absent' });
});

it('joins source paths that were recorded on any system', () => {
  expect(joinSourcePath('.', 'kern/compile/ASST0/../../main', 'main.c')).toBe('kern/main/main.c');
  expect(joinSourcePath('/home/a', 'C:\\os 161\\kern', 'x.c')).toBe('C:/os 161/kern/x.c');
});

describe('bad input', () => {
  function askEverything(bytes) {
    const info = new DebugInfo(bytes);
    const { scope } = new DebugInfo(builds['-O2'].bytes).lookup('leaf');
    for (let pc = scope.start; pc < scope.start + 200; pc += 20) {
      info.frameRuleAt(info.afterPrologue(pc));
      info.symbols.label(pc);
      for (const frame of info.sourceFramesAt(pc)) {
        if (!frame.scope) continue;
        frame.scope.frameBase(pc, context);
        typeName(frame.scope.type);
        for (const variable of [...frame.scope.parameters, ...frame.scope.localsAt(pc)])
          variable.locate(pc, context);
      }
    }
    for (const { type } of info.globals()) void [typeName(type), sizeOf(type), findMember(type, 'parts')];
    void [info.lookup('BLUE'), info.breakpointAddresses('sample.c', 40), info.sourceFiles()];
    return info;
  }

  it('refuses what is not a MIPS executable', () => {
    expect(() => new DebugInfo(new TextEncoder().encode('#!/bin/sh\necho this is no kernel'))).toThrow(
      /not a big-endian MIPS/,
    );
    expect(() => new DebugInfo(builds['-O0'].bytes.subarray(0, 60))).toThrow(/damaged.*Build it again/);
  });

  it('survives damage anywhere in the file, and says what it left out', () => {
    const original = builds['-O2'].bytes;
    const damage = fc.array(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), {
      minLength: 1,
      maxLength: 40,
      size: 'max',
    });
    let noticed = 0;
    const property = fc.property(damage, (edits) => {
      const bytes = original.slice();
      for (const [offset, value] of edits) bytes[offset] = value;
      try {
        noticed += askEverything(bytes).problems.length;
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(() => new DebugInfo(bytes)).toThrow();
      }
    });
    fc.assert(property, { seed: 161, numRuns: Number(process.env.IDE161_FUZZ_RUNS ?? 600) });
    expect(noticed).toBeGreaterThan(50);
  });

  it('gives some location for any expression', () => {
    const property = fc.property(fc.uint8Array({ maxLength: 24 }), (code) => {
      expect(evaluateLocation(code, context)).toHaveProperty('kind');
    });
    fc.assert(property, { seed: 161, numRuns: 2000 });
  });
});
