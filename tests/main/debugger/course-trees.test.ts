import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { courseTree, edit, hasTree } from '../../support/projects';
import { expectAgreement } from '../gdb/agreement';
import { hasGdb, runGdb, startSys161 } from '../gdb/gdb';
import { debuggee, lineOf, top } from './debuggee';

async function open(name, settings, change = () => {}) {
  const folder = courseTree(name);
  change(folder);
  const ide = await debuggee(folder);
  await ide.call('project.configure', settings);
  return ide;
}

/** Steps over some lines, and then back through the very same moments. */
async function expectRetraced(ide, start, count) {
  const stops = [start];
  while (stops.length <= count) stops.push(await ide.move('over'));
  expect(new Set(stops.map(({ names }) => names[0])).size).toBe(1);
  for (const { at, time } of stops.slice(0, -1).reverse())
    expect(await ide.move('backOver')).toMatchObject({ at, time: { now: time.now } });
}

async function causeAfter(ide, program, line) {
  await ide.breakAt();
  const diagnosed = ide.event('diagnose.changed', (all) => all.length > 0);
  await ide.call('machine.run', { program });
  if (line) await ide.call('console.type', { text: `${line}\r` });
  const [{ moment }] = await diagnosed;
  return ide.until('debugger.visitCrash', { moment, cause: true });
}

test.skipIf(!hasTree('release'))(
  'OS/161 1.11: steps, a call without a handler, threads, and gdb',
  async () => {
    const ide = await open('release', { config: 'ASST0' });
    const file = 'kern/userprog/runprogram.c';
    const start = await ide.debug('sbin/reboot', [file, '= vfs_open(']);
    await ide.breakAt();
    await expectRetraced(ide, start, 8);
    expect((await ide.call('debugger.threads')).map(({ name }) => name)).toContain('sbin/reboot');
    await ide.breakAt(['sbin/reboot/reboot.c', 'reboot(RB_']);
    await ide.move('continue');
    expect((await ide.move('into')).names[0]).toBe('sys_reboot');
    await ide.debug('bin/sync', ['bin/sync/sync.c', /^\s+sync\(\)/]);
    expect((await ide.move('into')).names[0]).toBe('mips_syscall');
    const line = lineOf(ide.folder, 'kern/thread/synch.c', 'kstrdup(namearg)');
    if (hasGdb) await expectAgreement(ide, { file: 'kern/thread/synch.c', line, steps: 3 });
  },
);

test.skipIf(!hasTree('devon-thyne'))('a fault before the console exists leads to its variable', async () => {
  const ide = await open('devon-thyne', { config: 'ASST2' });
  const cause = await causeAfter(ide, null);
  expect(cause.message).toMatch(/`NULL`/);
  expect((await ide.move('continue')).frames[0].source).toMatchObject({
    file: expect.stringMatching(/pid\.c$/),
    line: 23,
  });
});

test.skipIf(!hasTree('smukherj1'))(
  'going back over paging neither repeats nor undoes a write to the disk',
  async () => {
    const ide = await open('smukherj1', { config: 'ASST3', ramBytes: 512 * 1024 });
    await ide.debug('testbin/huge', ['testbin/huge/huge.c', 'stage [1] done']);
    const disks = (await ide.call('machine.disks')).map(({ file }) =>
      join(ide.folder, '.ide161', 'root', file),
    );
    const written = () =>
      disks.map((disk) => [statSync(disk).mtimeMs, readFileSync(disk).includes(Buffer.of(0, 0, 0, 161))]);
    const [before, present] = [written(), await ide.call('debugger.registers', top)];
    expect(before.flat()).toContain(true);
    expect(
      (await ide.until('debugger.lastWrite', { focus: top, expression: 'sparse[161][0]' })).message,
    ).toContain('`161`');
    expect(await ide.value('i')).toBe('161');
    await ide.move('continue');
    expect([written(), await ide.call('debugger.registers', top)]).toEqual([before, present]);
  },
);

test.skipIf(!hasTree('ssbl'))(
  'OS/161 2.x on four CPUs: steps, system calls, a failed assertion, and gdb',
  async () => {
    const tests = 'kern/test/threadtest.c';
    const ide = await open('ssbl', { config: 'ASST3', cpus: 4 }, (folder) => {
      edit(
        folder,
        tests,
        /^int\r?\nthreadtest\(.*\r?\n\{/m,
        'int spoiled = 1;\nvoid spoil(void);\n__attribute__((noinline)) void spoil(void)\n{\n\tspoiled = 0;\n}\n$&\n\tspoil();\n\tthread_yield();\n\tKASSERT(spoiled);',
      );
    });
    // Only threads that keep the CPU busy are moved to another.
    const afterWork = lineOf(ide.folder, tests, 'i<200000') + 1;
    await ide.call('debugger.setBreakpoints', [
      { file: tests, line: afterWork, condition: 'curcpu->c_number == 2' },
    ]);
    const stopped = ide.until('machine.run', { program: null, debug: true });
    await ide.event('console.output', () => /menu\]: /.test(ide.console));
    await ide.call('console.type', { text: 'tt2\r' });
    expect((await stopped).cpu).toBe(2);
    await ide.breakAt();
    const own = await ide.value('curthread');
    await expectRetraced(ide, await stopped, 2);
    expect(await ide.value('curthread')).toBe(own);
    expect(
      (await ide.call('debugger.threads')).filter(({ name }) => name.startsWith('threadtest')).length,
    ).toBeGreaterThan(1);

    await ide.debug('testbin/forktest', ['userland/testbin/forktest/forktest.c', 'pid = fork()']);
    await ide.breakAt();
    const inside = await ide.move('into');
    expect([inside.names[0], inside.names.at(-2)]).toEqual(['sys_fork', 'main']);
    expect((await causeAfter(ide, null, 'tt1')).at).toBe('spoil: spoiled = 0;');
    if (!hasGdb) return;

    const file = 'kern/thread/synch.c';
    await ide.call('project.configure', { cpus: 1 });
    await expectAgreement(ide, { file, line: lineOf(ide.folder, file, 'sem->sem_name = kstrdup'), steps: 2 });
    const root = join(ide.folder, '.ide161', 'root');
    const machine = await startSys161(root, '-p', '0', '-C', '31:cpus=4', 'kernel', 'tt1');
    await expect.poll(() => machine.stderr).toContain('Waiting for debugger');
    const printed = await runGdb(
      root,
      machine.address,
      'info threads',
      'watch spoiled',
      'reverse-continue',
      'backtrace 1',
    );
    expect(printed).toMatch(/CPU 3: [^]*Old value = 0\nNew value = 1\n[^]*#0 .*spoil \(/);
  },
);
