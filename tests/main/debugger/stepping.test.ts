import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { DebugInfo } from '../../../toolchain/debuginfo';
import { debuggee, lineOf, top } from './debuggee';
import { debuggerProject, handlers, walk } from './project';

const program = 'testbin/testA';
let ide;
beforeAll(async () => {
  ide = await debuggee(debuggerProject());
});

describe('stepping', () => {
  test('goes over calls and timer interrupts, and back over the same lines to the same moments', async () => {
    const stops = [await ide.debug(program, [walk, 'product = factorial'])];
    for (let count = 0; count < 5; count++) stops.push(await ide.move('over'));
    expect(stops.map(({ at }) => at)).toEqual([
      'main: product = factorial(4);',
      'main: spin();',
      'main: for (i = 0; i < 4; i++) {',
      'main: squares[i] = i * i;',
      'main: }',
      'main: for (i = 0; i < 4; i++) {',
    ]);
    // The timer ticks every 250,000 steps.
    expect(stops[2].time.now - stops[1].time.now).toBeGreaterThan(2_000_000);
    expect(await ide.value('total')).toBe('7');
    for (const earlier of stops.slice(0, -1).reverse()) {
      expect(await ide.move('backOver')).toMatchObject({ at: earlier.at, time: { now: earlier.time.now } });
    }
    expect(await ide.value('total')).toBe('0');
  });

  test('keeps to one call of a recursive function', async () => {
    await ide.debug(program, [walk, 'below = factorial', 'n == 3']);
    await ide.breakAt();
    expect(await ide.walk('over')).toEqual(['factorial: return n * below;']);
    expect([await ide.value('n'), await ide.value('below')]).toEqual(['3', '2']);
    expect(await ide.walk('backInto', 'backOver')).toEqual(['factorial: }', 'factorial: return n * below;']);
    expect(await ide.value('n')).toBe('2');
    expect(await ide.walk('backOut', 'into')).toEqual([
      'factorial: below = factorial(n - 1);',
      'factorial: if (n <= 1)',
    ]);
    expect(await ide.move('out', { ...top, frame: 2 })).toMatchObject({
      at: 'main: product = factorial(4);',
      message: '`factorial` returned `24`.',
    });
  });

  test('a loop on one line is one step, both ways', async () => {
    const before = await ide.debug(program, [walk, 'for (turn']);
    expect(await ide.walk('over')).toEqual(['spin: total = 7;']);
    await ide.breakAt();
    expect((await ide.move('backOver')).time.now).toBe(before.time.now);
    expect(await ide.walk('backOver')).toEqual(['main: spin();']);
  });

  test('goes into a system call and out again, forwards and backwards', async () => {
    await ide.debug(program, [walk, 'i = printint']);
    const inside = await ide.move('into');
    expect(inside.at).toBe('sys_printint: kprintf("%d\\n", number);');
    expect(inside.frames.find(({ trap }) => trap)).toMatchObject({ trap: 'system call', program });
    expect(await ide.value('number')).toBe('27');
    for (let count = 0; count < 3; count++) await ide.move('out');
    expect(await ide.walk('over', 'backInto')).toEqual(['main: return i;', 'sys_printint: return 0;']);
    expect(await ide.walk('backOut', 'backOut', 'backOut')).toContain('main: i = printint(total);');
    expect(await ide.walk('over')).toEqual(['main: return i;']);
    expect(ide.console.match(/^27\b/gm)).toHaveLength(1);
  });

  test('by instruction, an interrupt is passed in both directions', async () => {
    await ide.debug(program, [walk, 'for (turn']);
    await ide.breakAt(['kern/thread/hardclock.c', /^void hardclock/]);
    await ide.move('continue');
    await ide.breakAt();
    let stop;
    do stop = await ide.move('backOut');
    while (stop.names[0] !== 'spin');
    const before = await ide.move('backInstruction');
    const trail = [before];
    for (let count = 0; count < 3; count++) trail.push(await ide.move('instruction'));
    expect(trail.map(({ names }) => names[0])).toEqual(['spin', 'spin', 'spin', 'spin']);
    expect(trail[3].time.now - before.time.now).toBeGreaterThan(100);
    for (const earlier of trail.slice(0, -1).reverse()) {
      expect((await ide.move('backInstruction')).frames[0].address).toBe(earlier.frames[0].address);
    }
  });

  test('runs to a line', async () => {
    await ide.debug(program, [walk, 'product = factorial']);
    const line = lineOf(ide.folder, walk, 'total = product');
    expect((await ide.until('debugger.runToLine', { file: walk, line })).frames[0].source.line).toBe(line);
    await expect(ide.call('debugger.runToLine', { file: 'testbin/none.c', line: 1 })).rejects.toThrow(
      'No code',
    );
  });
});

describe('breakpoints', () => {
  test('stop once for each arrival, in both directions, until the recording runs out', async () => {
    await ide.debug(program, [walk, 'squares[i] =', 'i != 1']);
    const seen = [await ide.value('i')];
    for (const move of ['continue', 'continue', 'reverse', 'reverse']) {
      expect((await ide.move(move)).reason).toBe('breakpoint');
      seen.push(await ide.value('i'));
    }
    expect(seen).toEqual(['0', '2', '3', '2', '0']);
    expect(await ide.move('reverse')).toMatchObject({ reason: 'boundary', time: { now: 0 } });
    expect((await ide.move('continue')).at).toBe('main: squares[i] = i * i;');
  });

  test('do not fire in another program at the same address', async () => {
    const [own, other] = [program, 'testbin/testprint'].map(
      (path) => new DebugInfo(readFileSync(join(ide.folder, '.ide161/root', path))),
    );
    const everywhere = Array.from({ length: lineOf(ide.folder, walk, 'return i') }, (_, index) => ({
      file: walk,
      line: index + 1,
    }));
    const addresses = everywhere.flatMap(({ file, line }) => own.breakpointAddresses(file, line).addresses);
    expect(addresses.map((address) => other.functionAt(address)?.name)).toContain('main');
    await ide.call('debugger.setBreakpoints', everywhere);
    await ide.call('machine.run', { program: 'testbin/testprint', debug: true });
    await expect.poll(() => ide.console).toContain('exited with code 0');
    expect(ide.last('debugger.changed').phase).toBe('running');
    expect((await ide.until('console.type', { text: `p ${program}\r` })).frames[0].program).toBe(program);
  });

  test('a bad condition stops and says why, and a line without code says where it went', async () => {
    const stop = await ide.debug(
      program,
      [walk, 'int below', 'nonsense > 1'],
      ['kern/include/lib.h', 'kprintf'],
    );
    expect(stop.message).toBe('The condition `nonsense > 1` has no value. There is no "nonsense" here.');
    expect(ide.last('debugger.changed').placed.map(({ stopsAt }) => stopsAt)).toEqual([
      lineOf(ide.folder, walk, 'if (n <= 1)'),
      null,
    ]);
  });

  test('are stored with a version, and find their line again after a change outside', async () => {
    const file = 'kern/main/menu.c';
    const [source, stored] = [join(ide.folder, file), join(ide.folder, '.ide161/debug.json')];
    const line = lineOf(ide.folder, file, 'thread_fork(');
    const text = readFileSync(source, 'utf8');
    const breakpoint = { file, line, enabled: true, text: text.split('\n')[line - 1].trim() };
    await ide.call('debugger.setBreakpoints', [{ ...breakpoint, builtLine: 3 }]);
    expect(JSON.parse(readFileSync(stored, 'utf8'))).toEqual({ version: 1, breakpoints: [breakpoint] });
    writeFileSync(source, `\n\n${text}`);
    expect((await ide.call('debugger.setup')).breakpoints).toEqual([{ ...breakpoint, line: line + 2 }]);
    writeFileSync(source, text);
  });
});

test('a watchpoint stops after a write going forwards, and before it going back', async () => {
  await ide.debug(program, [walk, 'product = factorial']);
  await ide.breakAt();
  await ide.call('debugger.addWatchpoint', { focus: top, expression: 'squares[3]', kind: 'write' });
  expect((await ide.move('continue')).message).toBe('`squares[3]` changed from `0` to `9`.');
  await ide.move('over');
  expect(await ide.move('reverse')).toMatchObject({
    at: 'main: squares[i] = i * i;',
    message: '`squares[3]` is set to `9` here. Until now it was `0`.',
  });
  expect(await ide.value('squares')).toBe('{0, 1, 4, 0}');
  await expect(
    ide.call('debugger.addWatchpoint', { focus: top, expression: 'i + 1', kind: 'write' }),
  ).rejects.toThrow('not in memory');
});

test('a watched local is left alone once its call has returned', async () => {
  await ide.debug(program, [walk, 'below = factorial', 'n == 4']);
  await ide.breakAt([walk, 'return i']);
  await ide.call('debugger.addWatchpoint', { focus: top, expression: 'n', kind: 'access' });
  const places = await ide.walk('continue', 'continue', 'continue');
  expect(places.map((at) => at.split(':')[0])).toEqual(['factorial', 'factorial', 'main']);
});

test('shows values, threads, registers, instructions, memory and the TLB', async () => {
  const stop = await ide.debug(program, [handlers, 'commit_bug(number)']);
  const main = { ...top, frame: stop.names.indexOf('main') };
  const rows = await ide.values('locals', main, ['corner', 'corner/3']);
  expect(rows.map(({ expression, value }) => `${expression} = ${value}`)).toEqual(
    expect.arrayContaining([
      'product = 24',
      'corner.colour = BLUE',
      'corner.next->y = -2',
      'corner.next->name = "origin"',
    ]),
  );
  expect((await ide.values('fileGlobals', main)).map(({ name }) => name)).toEqual([
    'origin',
    'squares',
    'total',
  ]);
  expect((await ide.values(['1 +'], main))[0].failed).toBe(true);

  const threads = await ide.call('debugger.threads');
  expect(threads.find(({ current }) => current)).toMatchObject({ name: program, state: 'running' });
  const menu = { thread: threads.find(({ current }) => !current).address, frame: 0 };
  expect((await ide.call('debugger.stack', menu)).map(({ name }) => name)).toContain('common_prog');

  const { general, control } = await ide.call('debugger.registers', top);
  expect(general[0]).toMatchObject({
    name: 'pc',
    value: stop.frames[0].address,
    meaning: expect.stringMatching(/^sys_printint\+/),
  });
  expect(control[0].meaning).toMatch(/^kernel mode, interrupts on/);
  const { rows: code, current } = await ide.call('debugger.disassembly', top);
  expect(code.find(({ address }) => address === current).source).toEqual(stop.frames[0].source);
  expect(code.some(({ operands }) => operands.endsWith('<kprintf>'))).toBe(true);
  const memory = (expression) =>
    ide.call('debugger.memory', { focus: main, expression, offset: 4, length: 4 });
  expect((await memory('origin')).bytes).toEqual([255, 255, 255, 254]);
  expect((await memory('0')).bytes).toEqual([null, null, null, null]);
  expect(await ide.call('debugger.tlb', top)).toContainEqual(
    expect.objectContaining({ page: 0x400000, valid: true, writable: false }),
  );

  // A step in a sleeping thread waits for that thread.
  expect((await ide.move('over', menu)).names).toContain('common_prog');
});

test('an ordinary run ignores breakpoints until it is paused, and can be entered after it has ended', async () => {
  await ide.breakAt([walk, 'total = product']);
  await ide.call('machine.run', { program });
  await expect.poll(() => ide.console).toMatch(/exited with code 1[^]*menu\]: /);
  expect((await ide.until('debugger.pause')).names).toContain('menu');
  expect((await ide.move('reverse')).at).toBe('main: total = product + corner.x;');
  await ide.call('debugger.leave');
  await ide.call('console.type', { text: 'q\r' });
  await ide.ended();
  const printed = ide.console;
  await ide.until('debugger.pause');
  expect((await ide.move('reverse')).at).toBe('main: total = product + corner.x;');
  expect(await ide.move('continue')).toMatchObject({
    reason: 'boundary',
    message: 'This is where the run ended.',
  });
  expect(ide.console).toBe(printed);
});

describe('from a crash', () => {
  const crash = async (line) => {
    const diagnosed = ide.event('diagnose.changed', (all) => all.length > 0);
    await ide.breakAt();
    await ide.call('machine.run', { program: null });
    await ide.call('console.type', { text: `p ${line}\r` });
    return (await diagnosed)[0].moment;
  };
  const causeOf = async (line) => {
    const moment = await crash(line);
    return { moment, ...(await ide.until('debugger.visitCrash', { moment, cause: true })) };
  };

  test('follows a NULL argument back to the member that was cleared, after the machine has gone', async () => {
    const moment = await crash(`${program} 901`);
    await ide.ended();
    const site = await ide.until('debugger.visitCrash', { moment, cause: false });
    expect([site.at, await ide.value('entry')]).toEqual(['record: *entry = amount;', 'NULL']);
    const cause = await ide.until('debugger.visitCrash', { moment, cause: true });
    expect(cause.at).toBe('close_account: closing->ledger = NULL;');
    expect(cause.message).toMatch(
      /^`account.ledger` is set to `NULL` here. Until now it was `0x\w+ <ledger>`. `entry` gets it/,
    );
    expect(await ide.move('continue')).toMatchObject({ reason: 'crash', time: { now: site.time.now } });
  });

  test('goes on from an assignment to the return that gave its value', async () => {
    const cause = await causeOf(`${program} 902`);
    expect(cause.at).toBe('commit_bug: found = find_ledger(2);');
    expect(
      (await ide.until('debugger.follow', { lead: cause.leads.indexOf('Where That Came From') })).at,
    ).toBe('find_ledger: return NULL;');
  });

  test('finds the variables of a failed assertion', async () => {
    const cause = await causeOf(`${program} 903`);
    expect(cause).toMatchObject({
      at: 'withdraw: from->balance -= amount;',
      message: '`audited->balance` is set to `-15` here. Until now it was `10`.',
    });
    expect(
      await ide.until('debugger.follow', { lead: cause.leads.indexOf('Last Write of floor') }),
    ).toMatchObject({
      at: 'commit_bug: audit(&account, 0);',
      message: 'The `0` in `floor` comes from here.',
    });
  });

  test('says when a pointer was never set', async () => {
    expect((await causeOf(`${program} 904`)).message).toMatch(
      /^Nothing has written to `never_set` since the machine started/,
    );
  });

  test('finds the store that smashed a return address', async () => {
    expect((await causeOf(`${program} 905`)).at).toBe('smash: slots[i] = 0x161;');
  });

  test('works in a user program, while the kernel lives on', async () => {
    expect((await causeOf('testbin/fault write')).at).toBe('write_null: int *volatile pointer = NULL;');
    expect((await causeOf('testbin/fault divide')).message).toContain('`zero`');
    await expect(
      ide.until('debugger.visitCrash', { moment: { steps: 1e12, cpu: 0, frame: 0 }, cause: true }),
    ).resolves.toMatchObject({
      message: expect.stringContaining('no longer in the recording'),
    });
  });
});
