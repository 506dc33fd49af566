import { expect, test } from 'vitest';
import { Random } from '../../../emulator/random';
import { load, stateOf } from '../cpu/bare-cpu';
import { randomProgram } from '../cpu/random-program';

const seeds = Array.from({ length: +(process.env.IDE161_SEEDS ?? 24) }, (_, seed) => seed);
const lastCycle = 40_000;

/** Runs a program, cut at random cycles, and notes when each thing happened. */
function history(program, options, { cutSeed, withHooks }) {
  const events = [];
  const note = (...event) => void events.push([processors.steps, processors.cycle, ...event].join());
  const bus = { load: () => undefined, store: (cpu, offset, value) => (note(cpu, offset, value), true) };
  const processors = load(program, { ...options, bus });
  const { hooks } = processors;
  hooks.observe({ onException: (event) => note(...Object.values(event)), onUserReturn: note });
  if (withHooks) {
    for (const name of ['chunk7', 'chunk100', 'chunk250'])
      hooks.addBreakpoint(program.labels[name] + 4, note);
    const watchpoint = { address: 0x9004, length: 3, kind: 'access', physical: true };
    hooks.addWatchpoint(watchpoint, ({ pc, before, after }) => note(pc, before, after));
  }
  const cuts = new Random(cutSeed);
  while (processors.cycle < lastCycle && !processors.allIdle) {
    const { reason } = processors.run(Math.min(lastCycle, processors.cycle + 1 + (cuts.next() % 3000)));
    if (reason !== 'deadline' && reason !== 'idle') note(reason);
    if (cuts.next() % 4 === 0) processors.save();
  }
  return { events, state: stateOf(processors), translation: processors.translation };
}

test.each(seeds)('seed %d runs the same under all engines, wherever it is cut', (seed) => {
  const program = randomProgram(seed, { wild: true });
  const options = { seed, cpuCount: [1, 1, 2, 4][seed % 4] };
  const withHooks = seed % 3 === 0;
  const expected = history(program, { ...options, engine: 'interpreter' }, { cutSeed: 1, withHooks });
  expect(expected.state.statistics.exceptions).toBeGreaterThan(50);
  for (const engine of ['jit', 'jit-forced']) {
    const actual = history(program, { ...options, engine }, { cutSeed: 2, withHooks });
    expect(actual.events.join('\n')).toBe(expected.events.join('\n'));
    expect(actual.state).toEqual(expected.state);
    expect(actual.translation.steps).toBeGreaterThan(expected.state.steps / 2);
  }
});
