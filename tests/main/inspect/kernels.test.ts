import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { formatValue } from '../../../main/inspect';
import { courseTree, exampleProject, hasTree } from '../../support/projects';
import { built, plantBugs } from '../diagnose/planted';
import { namesOf, whenEntering } from './stopped';

const kernels = [
  ['the bundled OS', undefined, { config: 'ASST0', cpus: 1 }, 'mips_syscall'],
  ['smukherj1', 'smukherj1', { config: 'ASST3', cpus: 1 }, 'mips_syscall'],
  ['ssbl', 'ssbl', { config: 'ASST3', cpus: 2 }, 'syscall'],
];
const palin = ['p testbin/palin'];

/** The stacks that are seen by stopping after every instruction, with how often. */
function stacksWhileStepping(inspector, cpu, machine, steps, describe) {
  const seen = new Map();
  for (let step = 0; step < steps; step++) {
    machine.processors.hooks.stopAfterStep(cpu);
    while (machine.run(machine.cycle + 1e6).reason !== 'step');
    const text = describe(inspector.backtrace(cpu));
    seen.set(text, (seen.get(text) ?? 0) + 1);
  }
  return seen;
}

describe.each(kernels)('%s', (_, tree, options, dispatcher) => {
  describe.skipIf(tree && !hasTree(tree))('stopped', () => {
    let boot;
    beforeAll(async () => {
      boot = await built(plantBugs(tree ? courseTree(tree) : exampleProject()), {
        ...options,
        programs: ['testbin/palin'],
      });
    });

    it('shows a system call with the program that made it', () =>
      whenEntering(boot, palin, dispatcher, (inspector, cpu) => {
        const frames = inspector.backtrace(cpu);
        const user = frames.filter((frame) => frame.user);
        expect(namesOf(frames).slice(0, 4)).toEqual([
          dispatcher,
          'mips_trap',
          'common_exception',
          '__syscall',
        ]);
        expect(namesOf(user).slice(-2)).toEqual(['main', '__start']);
        expect(user[0].trap.code).toBe(8);
        expect(inspector.program(cpu).path).toBe('testbin/palin');
        expect(namesOf(inspector.kernelBacktrace(cpu, 24))).toEqual(namesOf(frames).slice(0, 3));
        expect(formatValue(frames[0].evaluate('curthread->t_name'))).toContain('palin');
        // The program's gp tells whether s7 and gp are the right way round.
        const gp = user[0].executable.info.symbols.find('_gp').address;
        expect([user[0].registers[28], frames[0].evaluate('tf->tf_gp').toNumber()]).toEqual([gp, gp]);
      }));

    it('finds the way out to __start from every instruction of traps and their returns', () =>
      whenEntering(
        boot,
        palin,
        'exception_return',
        (inspector, cpu, machine) => {
          const thread = inspector.currentThread(cpu);
          const ends = stacksWhileStepping(inspector, cpu, machine, 2500, (frames) => {
            const names = namesOf(frames);
            // Another thread has the CPU, or this one is in the act of giving it up.
            if (inspector.currentThread(cpu) !== thread || names.some((name) => /switch/.test(name)))
              return 'away';
            const isWhole =
              frames.at(-1).user && /(^|main,|exit,|exception,|vector,)__start$/.test(names.join());
            return isWhole ? (frames[0].user ? 'user' : 'kernel') : names.join();
          });
          expect([...ends.keys()].filter((end) => end !== 'away').sort()).toEqual(['kernel', 'user']);
        },
        (inspector, cpu) => inspector.interruptedCode(cpu)?.trap.code === 8,
      ));

    it('lists threads with their states and stacks', () =>
      whenEntering(boot, ['bug daemon', ...palin], dispatcher, (inspector, cpu) => {
        const threads = inspector.threads();
        const guests = threads.filter(({ name }) => name === 'guest');
        expect(guests).toMatchObject(
          Array(2).fill({ state: 'sleeping', wait: { kind: 'semaphore', text: 'semaphore "served"' } }),
        );
        expect(namesOf(inspector.backtrace(guests[0])).slice(guests[0].wait.caller - 1, -1)).toEqual([
          'P',
          'wait_for_dinner',
        ]);
        expect(threads.filter(({ state }) => state === 'running')).toMatchObject([
          { cpu, name: expect.stringContaining('palin') },
        ]);
        expect(namesOf(inspector.backtrace(threads.find(({ name }) => /menu|boot/.test(name))))).toContain(
          'kmain',
        );
        expect(inspector.program(guests[0])).toBeUndefined();
      }));

    it('leaves out threads that have exited', () =>
      whenEntering(boot, ['tt1', 'bug daemon'], 'cmd_bug', (inspector) => {
        const names = inspector.threads().map(({ name }) => name);
        expect(names.filter((name) => /menu|boot/.test(name))).toHaveLength(1);
        expect(names.filter((name) => /thread|test/i.test(name))).toEqual([]);
      }));

    it('reads user pages that the TLB lacks, and leaves the machine as it was', () =>
      whenEntering(boot, palin, dispatcher, (inspector, cpu, machine) => {
        const stack = inspector.backtrace(cpu).find(({ user }) => user).registers[29];
        const before = machine.processors.ram.words.slice();
        const [running] = inspector.threads().filter((thread) => thread.cpu === cpu);
        // Without a CPU, it is read as a thread that has been switched out.
        const memory = inspector.memory({ ...running, cpu: undefined });
        expect(memory.translate(stack)).toBe(inspector.cpus[cpu].translate(stack));
        expect(memory.read(stack, 64)).toEqual(inspector.cpus[cpu].read(stack, 64));
        expect(inspector.program({ ...running, cpu: undefined }).path).toBe('testbin/palin');
        expect(memory.read(0, 4)).toBeUndefined();
        expect(
          Buffer.compare(
            Buffer.from(before.buffer),
            Buffer.from(machine.processors.ram.words.slice().buffer),
          ),
        ).toBe(0);
      }));
  });
});

it('follows a thread through an interrupt into its program', async () => {
  const boot = await built(exampleProject(), { programs: ['testbin/sort'] });
  const hasUserFrames = (inspector, cpu) =>
    inspector.interruptedCode(cpu)?.user && inspector.backtrace(cpu).at(-2).name === 'main';
  await whenEntering(
    boot,
    ['p testbin/sort'],
    'thread_yield',
    (inspector) => {
      const frames = inspector.backtrace(inspector.threads().find(({ name }) => name === 'testbin/sort'));
      expect(frames.find(({ user }) => user).trap.code).toBe(0);
      expect(namesOf(frames).slice(-2)).toEqual(['main', '__start']);
      expect(formatValue(frames.at(-2).evaluate('__start'))).toMatch(/^0x4\w+ <__start>$/);
    },
    hasUserFrames,
  );
});

it.skipIf(!hasTree('FFieryL')).each([true, false])(
  'lists the threads of a gcc kernel (DWARF: %s)',
  async (dwarf) => {
    const folder = courseTree('FFieryL');
    const boot = await built(folder, { config: 'ASST2' });
    const image = readFileSync(join(folder, 'kern/compile/ASST0/kernel'), 'latin1');
    writeFileSync(
      join(boot.root, 'by-gcc'),
      dwarf ? image : image.replaceAll('.debug_', '.other_'),
      'latin1',
    );
    await whenEntering({ ...boot, kernel: 'by-gcc' }, ['sy1'], 'thread_exit', (inspector) => {
      expect(inspector.kernel.info.hasSourceInfo).toBe(dwarf);
      const threads = inspector.threads();
      expect(threads.filter(({ name }) => name === 'semtest')).toHaveLength(32);
      const menu = threads.find(({ name }) => name === '<boot/menu>');
      expect(namesOf(inspector.backtrace(menu)).slice(-3)).toEqual(['menu', 'kmain', '__start']);
    });
  },
);
