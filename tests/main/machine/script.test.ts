import { expect, it } from 'vitest';
import { run, start } from './guest';

it.each([
  ['types each line at the prompt', ['one', '', 'two'], '> one\n> \n> two\n> '],
  ['waits for a kernel that sleeps on its timer', ['sleep', 'next'], '> sleep\nwoke\n> next\n> '],
  ['waits for work that goes on behind the prompt', ['later', 'later'], '> later\n> late\nlater\n> late\n'],
  ['finds a reader with no prompt and no echo', ['secret', 'hush', 'next'], '> secret\nhush\n> next\n> '],
  ['types to a kernel that polls', ['poll', 'next'], '> poll\n> next\n> '],
  ['types to a kernel that spends much of its time on ticks', ['fast'], '> fast\n> '],
  ['types past a program that spins', ['spinner', 'next'], '> spinner\n> next\n> '],
  ['waits for a program that works only in memory', ['worker', 'next'], '> worker\n> worked\nnext\n> '],
])('%s', async (_what, lines, output) => {
  expect(await run({ lines })).toMatchObject({ output, reason: 'idle', linesTyped: lines.length });
});

it('ends when the guest halts, with lines left over', async () => {
  expect(await run({ lines: ['q', 'never'] })).toMatchObject({
    output: '> q\n',
    reason: 'halted',
    linesTyped: 1,
  });
});

it('waits for what the boot arguments began', async () => {
  expect((await run({ bootArguments: 'later', lines: ['next'] })).output).toBe('> late\nnext\n> ');
});

it.each([
  [['hang'], /Every thread is asleep/],
  [['loop'], /The kernel is going round a loop/],
  [['spinner', 'hang'], /A user program is going round a loop/],
])('finds the guest stuck after %j', async (lines, message) => {
  const outcome = await run({ lines: [...lines, 'never'] });
  expect(outcome).toMatchObject({
    reason: 'stuck',
    linesTyped: lines.length,
    message: expect.stringMatching(message),
  });
});

it('takes endless work for work, until the time-out', async () => {
  const outcome = await run({ lines: ['count', 'never'], timeoutSeconds: 1 });
  expect(outcome).toMatchObject({ reason: 'timeout', message: expect.stringContaining('after 1 second,') });
});

it('leaves no trace of looking ahead in the run, the root or the clock', async () => {
  const { output, statistics } = await run({ lines: ['log', 'bump', 'log', 'bump'] });
  expect(output).toBe('> log\n00000000\n> bump\n00000001\n> log\n00000004\n> bump\n00000002\n> ');
  expect(statistics).toMatchObject({ consoleReads: 18, diskWrites: 2 });
  expect(statistics.cycles).toBeLessThan(25_000_000);
});

it('gives the same run again, under either engine', async () => {
  const runs = [];
  for (const engine of ['jit', 'jit', 'interpreter']) {
    const { output, statistics } = await run({
      engine,
      startTime: 0x1000,
      lines: ['random', 'bump', 'sleep', 'ticks', 'time'],
    });
    runs.push({ output, statistics });
  }
  expect(runs[0].output).toMatch(/time\n00001014\n/);
  expect(runs).toEqual([runs[0], runs[0], runs[0]]);
});

it('feeds a paste of many lines, sent before the boot, without losing a key', async () => {
  const long = 'abcdefghij'.repeat(200);
  const { machine, seen } = start({ interactive: true });
  machine.type(`sleep\n${long}\rspinner\nnext\nq\n`);
  expect((await machine.finished).reason).toBe('halted');
  expect(seen.output).toBe(`> sleep\nwoke\n> ${long}\n> spinner\n> next\n> q\n`);
});

it('stays on after an interactive script, and then sleeps by the wall clock', async () => {
  const { machine, seen } = start({ interactive: true, lines: ['sleep'] });
  await expect.poll(() => seen.output).toBe('> sleep\n');
  // Skipping its 20 seconds would take a few milliseconds.
  await new Promise((resolve) => setTimeout(resolve, 400));
  await machine.stop();
  const { reason, statistics, realSeconds } = await machine.finished;
  expect([reason, seen.output]).toEqual(['stopped', '> sleep\n']);
  expect(statistics.cycles / 25e6).toBeLessThan(realSeconds + 0.2);
});
