// Real kernels, with no change but the menu command that commits the bugs.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../../support/cli';
import { courseTree, edit, hasTree } from '../../support/projects';
import { itExplainsKernelBugs } from './kernel-bugs';
import { built, callsOf, diagnose, plantBugs } from './planted';

const healthy = { diagnoses: [], crashed: false };

describe.each([
  ['smukherj1', 'ASST3', 1, 'sy1'],
  ['ssbl', 'ASST3', 2, 'sem1'],
])('%s', (name, config, cpus, semaphoreTest) => {
  describe.skipIf(!hasTree(name))('with bugs planted', () => {
    let boot;
    beforeAll(async () => {
      const programs = ['testbin/forktest', 'testbin/crash'];
      boot = await built(plantBugs(courseTree(name)), { config, cpus, programs });
    });

    it('raises no alarm while it is healthy', async () => {
      for (const lines of [['tt1', semaphoreTest], ['p testbin/forktest']]) {
        expect(await diagnose(boot, lines)).toMatchObject({ ...healthy, reason: 'idle' });
      }
    });

    it('explains a fault in a forked child, once', async () => {
      const { diagnoses } = await diagnose(boot, ['p testbin/crash', 'c']);
      // The Enter that follows is a choice too, which may fault in turn.
      expect(diagnoses[0].summary).toMatch(/^testbin\/crash read from the kernel's address/);
      expect(diagnoses.filter(({ summary }) => !summary.startsWith('testbin/crash '))).toEqual([]);
      expect(callsOf(diagnoses[0].stacks[0]).slice(-2)).toEqual(['main', '__start']);
    });

    itExplainsKernelBugs(() => boot);
  });
});

describe.each([
  ['release', 'ASST0', 1],
  ['ops-class', 'DUMBVM', 4],
])('%s, which has almost no system calls', (name, config, cpus) => {
  it.skipIf(!hasTree(name))('is healthy until a program makes some', async () => {
    const boot = await built(courseTree(name), {
      config,
      cpus,
      programs: ['testbin/palin', 'testbin/faulter'],
    });
    expect(await diagnose(boot, ['tt1'])).toMatchObject({ ...healthy, reason: 'idle' });
    expect(await diagnose(boot, ['q'])).toMatchObject({ ...healthy, reason: 'halted' });
    const summariesOf = async (line) =>
      (await diagnose(boot, [line])).diagnoses.map(({ summary }) => summary);
    const unknownWrite = expect.stringMatching(/^Unknown syscall (6|55) is write/);
    expect(await summariesOf('p testbin/palin')).toEqual(
      expect.arrayContaining([
        unknownWrite,
        expect.stringMatching(/palin has finished, but .* the kernel has no _exit/),
      ]),
    );
    expect((await summariesOf('p testbin/faulter')).at(-1)).toBe(
      'testbin/faulter read from the unmapped address 0x40000000, in main.',
    );
  });
});

it.skipIf(!hasTree('release'))(
  'warns of a program that sleeps for ever behind the menu of 1.11',
  async () => {
    const folder = courseTree('release');
    const dispatcher = 'kern/arch/mips/mips/syscall.c';
    edit(folder, dispatcher, '#include <syscall.h>', '$&\n#include <synch.h>');
    edit(folder, dispatcher, 'case SYS_reboot:', 'case SYS_write: P(sem_create("never", 0)); $&');
    const boot = await built(folder, { config: 'ASST0', programs: ['testbin/palin'] });
    const { diagnoses } = await diagnose(boot, ['p testbin/palin']);
    expect(diagnoses).toMatchObject([
      { severity: 'warning', summary: expect.stringMatching(/^testbin\/palin is asleep/) },
    ]);
    expect(diagnoses[0].stacks[0].title).toContain('waits for semaphore "never"');
    expect(callsOf(diagnoses[0].stacks[0]).slice(-2)).toEqual(['main', '__start']);
  },
);

describe.each([
  ['erikfgarcia', 'ASST2-OPT'],
  ['tech4me', 'ASST3'],
])('%s', (name, config) => {
  it.skipIf(!hasTree(name))('raises no alarm', async () => {
    const boot = await built(courseTree(name), { config, programs: ['testbin/forktest'] });
    boot.overrides.ramBytes = 4 << 20;
    expect(await diagnose(boot, ['tt1', 'sy1', 'p testbin/forktest'])).toMatchObject({
      ...healthy,
      reason: 'idle',
    });
  });
});

it.skipIf(!hasTree('FFieryL'))('names functions in a kernel that gcc built without DWARF', async () => {
  const folder = courseTree('FFieryL');
  const boot = await built(folder, { config: 'ASST2', programs: ['testbin/testA'] });
  expect(await diagnose(boot, ['p testbin/testA'])).toMatchObject({ ...healthy, reason: 'idle' });
  copyFileSync(join(folder, 'kern/compile/ASST0/kernel'), join(boot.root, 'by-gcc'));
  const { diagnoses } = await diagnose({ ...boot, kernel: 'by-gcc' }, ['panic']);
  expect(diagnoses).toMatchObject([
    { kind: 'panic', summary: expect.stringContaining('User requested panic') },
  ]);
  expect(callsOf(diagnoses[0].stacks[0])).toEqual([
    'cmd_panic',
    'cmd_dispatch',
    'menu_execute',
    'menu',
    'kmain',
    '__start',
  ]);
});

it.skipIf(!hasTree('devon-thyne'))('points at pid.c:23 in a kernel that hangs before it prints', async () => {
  const { stdout, stderr, code } = await runCli(['run', courseTree('devon-thyne'), '--config', 'ASST2']);
  expect(stdout).toBe('');
  expect(stderr).toMatch(
    /wrote through a NULL pointer, in proc_table_create.\n +kern\/thread\/pid.c:23: .*\n +proc_table is NULL/,
  );
  expect(code).toBe(1);
});
