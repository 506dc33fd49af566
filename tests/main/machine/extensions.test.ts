import { expect, it } from 'vitest';
import { Runner } from '../../../main/machine/runner';
import { guestRoot } from './guest';

/** Runs on this thread, with one extension. */
function runWith(create, options) {
  const heard = [];
  const report = (message) => {
    heard.push(...(message.deliveries ?? [message]));
    if (message.deliveries) setImmediate(() => runner.obey({ kind: 'taken' }));
  };
  const load = async (_wanted, contextFor, loaded) => void loaded.set('test', create(contextFor('test')));
  const runner = new Runner({ root: guestRoot(), kernel: 'kernel', ...options }, report, load);
  const transcript = () =>
    heard.map(({ bytes, event }) => (bytes ? Buffer.from(bytes) : event ? `[${event}]` : '')).join('');
  const request = (id, request) => runner.obey({ kind: 'request', id, extension: 'test', request });
  return { finished: runner.run(), heard, transcript, request };
}

it('tells an extension of lulls, lines and stops, and keeps its events in order with the output', async () => {
  const { finished, transcript } = runWith(
    ({ emit }) => ({
      onIdle: ({ readerWaiting, spinning }) => emit(`idle ${readerWaiting} ${spinning}`),
      onLine: (line, index) => emit(`${index} ${line}`),
      onStop: ({ reason }) => emit(reason),
      onEnd: ({ reason }) => `it ${reason}`,
    }),
    { lines: ['spinner', 'panic'] },
  );
  expect(await finished).toMatchObject({ debuggerRequested: true, results: { test: 'it halted' } });
  expect(transcript()).toBe(
    '> [idle true false][0 spinner]spinner\n> [idle true true][1 panic]panic\n[debugger-request][power-off]',
  );
});

it('tells of a hang at once in an interactive run, and only once', async () => {
  const lulls = [];
  const { finished } = runWith(
    ({ machine, finish }) => ({
      onIdle: (lull) => lulls.push(lull.readerWaiting),
      onSlice: () => machine.cycle > 10_000_000 && finish({ reason: 'stopped' }),
    }),
    { lines: ['hang'], interactive: true },
  );
  await finished;
  expect(lulls).toEqual([true, false]);
});

it('lets an extension go back from power-off, and repeats no line, output or write on the way forward', async () => {
  const halts = [];
  const { finished, heard, transcript, request } = runWith(
    ({ machine, pause, resume }) => {
      machine.startRecording();
      const boot = machine.snapshot();
      return {
        onStop: () => void (halts.push(machine.statistics()) === 1 && pause()),
        onRequest(wish) {
          if (wish !== 'again') throw new Error('No such wish');
          machine.restore(boot);
          resume();
          return machine.cycle;
        },
      };
    },
    { lines: ['bump', 'log', 'q'] },
  );
  await expect.poll(() => halts.length).toBe(1);
  request(1, 'other');
  request(2, 'again');
  expect(await finished).toMatchObject({ reason: 'halted', linesTyped: 3 });
  expect(halts).toEqual([halts[0], halts[0]]);
  expect(transcript()).toBe('> bump\n00000001\n> log\n00000000\n> q\n');
  expect(heard.filter(({ kind }) => kind === 'reply')).toMatchObject([
    { error: expect.stringContaining('No such wish') },
    { reply: 0 },
  ]);
});

it('ends the run in good order when an extension throws', async () => {
  const create = () => ({ onOutput: () => null.oops, onEnd: () => 'ended' });
  expect(await runWith(create, {}).finished).toMatchObject({
    reason: 'worker-died',
    results: { test: 'ended' },
  });
});
