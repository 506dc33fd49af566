import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { runCli } from '../../support/cli';
import { edit, exampleProject } from '../../support/projects';
import { itExplainsKernelBugs } from './kernel-bugs';
import { built, callsOf, diagnose, placeIn, plantBugs } from './planted';

const dispatcher = 'kern/arch/mips/mips/syscall.c';
const handlers = 'kern/userprog/simple_syscalls.c';
const testprint = 'testbin/testprint/testprint.c';
const programs = ['fault', 'testA', 'testprint', 'palin', 'sort'].map((name) => `testbin/${name}`);
let folder, boot;

beforeAll(async () => {
  folder = plantBugs(exampleProject());
  boot = await built(folder, { programs });
});

describe('a healthy kernel', () => {
  it('raises no alarm, even when it turns bad pointers away', async () => {
    const lines = ['tt1', 'sy1', 'sy2', 'sy3', 'km1', 'p testbin/testA', 'p testbin/palin', 'p nothing'];
    expect(await diagnose(boot, lines)).toMatchObject({ diagnoses: [], reason: 'idle', crashed: false });
    expect(await diagnose(boot, ['q'])).toMatchObject({ diagnoses: [], reason: 'halted', crashed: false });
  });
});

describe('a bug in the kernel', () => itExplainsKernelBugs(() => boot));

describe('a bug in a program', () => {
  it('is put in the programmer’s words, and the kernel lives', async () => {
    const deeds = {
      null: 'read through a NULL pointer, in read_null',
      write: 'wrote through a NULL pointer, in write_null',
      readonly: 'wrote to read-only memory at 0x004\\w+, in write_code',
      kernel: "read from the kernel's address 0x80000000, in read_kernel",
      align: 'read from the misaligned address 0x100\\w+, in read_misaligned',
      jump: 'jumped to 0x40000000, where there is no code, in call_nowhere',
      stack: 'ran out of stack, in exhaust_stack',
      divide: 'divided by zero, in divide_by_zero',
      overflow: 'overflowed a signed addition or subtraction, in overflow',
      illegal: 'ran an illegal instruction, in illegal_instruction',
      privileged: 'ran a kernel-only or floating-point instruction, in read_status_register',
    };
    const run = await diagnose(
      boot,
      Object.keys(deeds).map((kind) => `p testbin/fault ${kind}`),
    );
    expect(run).toMatchObject({ reason: 'idle', crashed: false });
    expect(run.diagnoses.map(({ summary }) => summary)).toEqual(
      Object.values(deeds).map((deed) => expect.stringMatching(`^testbin/fault ${deed}\\.$`)),
    );
    for (const { stacks } of run.diagnoses) expect(callsOf(stacks[0]).slice(-2)).toEqual(['main', '__start']);
    expect(run.diagnoses[1].culprit).toMatchObject(
      placeIn(folder, 'testbin/fault/fault.c', '*pointer = 161'),
    );
  });

  it('shows where it was when the time ran out', async () => {
    const { diagnoses } = await diagnose(boot, ['p testbin/sort 100000'], { timeoutSeconds: 2 });
    expect(diagnoses).toMatchObject([
      { kind: 'hang', summary: expect.stringMatching(/was still running in \w+/) },
    ]);
  });
});

describe('on the command line', () => {
  /** Runs testprint with one edit, which lasts for the test. */
  function runWith(file, from, to) {
    const original = readFileSync(join(folder, file));
    onTestFinished(() => writeFileSync(join(folder, file), original));
    edit(folder, file, from, to);
    return runCli(['run', folder, '--type', 'p testbin/testprint']);
  }
  const at = (file, part) => Object.values(placeIn(folder, file, part)).join(':');

  it('carries a backtrace through the fault and the system call, and exits with 1', async () => {
    const { stderr, stdout, code } = await runWith(handlers, 'kprintf("%d\\n", number);', 'retval = NULL;');
    expect(code).toBe(1);
    expect(stdout).toContain('panic: Fatal kernel mode trap');
    const lines = stderr
      .slice(stderr.indexOf('ide161: '))
      .split('\n')
      .map((line) => line.trim().replace(/ +/g, ' '));
    expect(lines.slice(0, 3)).toEqual([
      'ide161: The kernel wrote through a NULL pointer, in sys_printint.',
      `${at(handlers, '*retval = number')}: *retval = number % 2 != 0;`,
      'retval is NULL.',
    ]);
    expect(lines.slice(lines.indexOf('-- fault in the kernel --') + 1, -1)).toEqual([
      `> sys_printint ${at(handlers, '*retval = number')}`,
      `mips_syscall ${at(dispatcher, 'err = sys_printint')}`,
      expect.stringMatching(/^mips_trap /),
      expect.stringMatching(/^common_exception /),
      '-- system call printint from testbin/testprint --',
      expect.stringMatching(/^__syscall /),
      expect.stringMatching(`^main ${testprint}:\\d+$`),
      expect.stringMatching(/^__start /),
    ]);
  });

  it('names an unknown call once, which is no failure', async () => {
    const { stderr, code } = await runWith(dispatcher, 'case SYS_printint:', 'case 1000:');
    expect(stderr.match(/Unknown syscall 32 is printint: testbin\/testprint called it/g)).toHaveLength(1);
    expect(stderr).toContain(`Add "case SYS_printint:" to the switch in ${dispatcher}.`);
    expect(code).toBe(0);
  });

  it.each([
    [
      'a missing _exit',
      dispatcher,
      'case SYS__exit:',
      'case 1000:',
      /testprint has finished, but spins for ever because the kernel has no _exit/,
    ],
    [
      'an _exit that returns',
      handlers,
      'thread_exit(exitcode);',
      '',
      /the kernel's _exit returned.\n +kern\/userprog\/simple_syscalls.c:\d+: void sys__exit/,
    ],
    [
      'a program that never ends',
      testprint,
      /_exit\(0\);/,
      'for (;;) {}',
      /testprint is stuck in an endless loop in main.\n.*for \(;;\)/,
    ],
    [
      'a call that is made again and again',
      dispatcher,
      /(switch \(callno\) \{)/,
      'if (callno == SYS_printint) return; $1',
      /makes the same system call for ever[^]*add 4 to tf_epc/,
    ],
    [
      'a fault that is never mended',
      'kern/arch/mips/mips/dumbvm.c',
      'TLB_Random(page, entry);',
      '',
      /faults on the same instruction for ever[^]*put that page in the TLB/,
    ],
    [
      'a fault before anything is printed',
      'kern/main/main.c',
      '\tgreet();',
      '*(volatile int *)0 = 1; greet();',
      /NULL pointer, in boot[^]*before the console was ready/,
    ],
    [
      'a fault before there are handlers',
      'kern/arch/mips/mips/start.S',
      '\tla\t$t0, vector_jump',
      '\tsw $0, 0($0)\n$&',
      /Exception loop: the kernel wrote through a NULL pointer, in __start[^]*not installed its exception handlers/,
    ],
  ])('explains %s', async (_, file, from, to, explanation) => {
    const { stderr, code } = await runWith(file, from, to);
    expect(stderr).toMatch(explanation);
    expect(stderr.match(/^ide161: /gm)).toHaveLength(1);
    expect(code).toBe(1);
  });
});
