// The range of students' solutions, right and wrong, each made by editing the worked example.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { parseAssignment } from '../../../main/coursework/assignment/assignment';
import { readSourceFiles } from '../../../main/project/source-files';
import { writeFiles } from '../../support/folders';
import { edit, exampleProject } from '../../support/projects';
import { addProgram, dispatcher, handlers, numbers, programFiles } from './solution';
import { adviceOf, check, setSources } from './support';

let root, example;
beforeAll(() => {
  root = exampleProject();
  rmSync(join(root, 'testbin/testA'), { recursive: true });
  edit(root, 'testbin/Makefile', /.*testA.*\n/, '');
  example = readSourceFiles(root);
});
beforeEach(() => setSources(root, example));

const body = (name) => (text) =>
  edit(
    root,
    handlers,
    new RegExp(`(\\b${name}\\(.*\\)\\n\\{\\n)[^]*?\\n\\}`),
    (_, head) => `${head}${text}\n}`,
  );
/** Their parameters are `exitcode`; `number` and `retval`; `string`, `length` and `retval`. */
const [exit, printint, reverse] = ['sys__exit', 'sys_printint', 'sys_reversestring'].map(body);
const program = (name) => (text) => writeFiles(root, programFiles(name, text));
const [testprint, testreverse] = ['testprint', 'testreverse'].map(program);
const silentThreadExit = () =>
  edit(root, 'kern/thread/thread.c', /kprintf\("Program exited.*/, '(void)exitcode;');
const include = (header) => edit(root, handlers, '#include <lib.h>', `$&\n#include <${header}>`);
const backwards = 'const char *s = (const char *)string; int i;';
const parity = '*retval = length % 2; return 0;';

describe('right solutions pass', () => {
  test('the worked example, with nothing to advise', async () => {
    const result = await check(root, { name: 'example student' });
    expect(result, result.reasons).toMatchObject({ points: 120 });
    expect(result.parts.flatMap(({ advice }) => advice)).toEqual([]);
  });

  test('terse ones, with unchecked pointers as advice and one program for all', async () => {
    edit(
      root,
      'kern/main/main.c',
      'kprintf("This kernel belongs to Example Student\\n")',
      'kprintf("** %s, %s **\\n", "O\'NEIL", "JOSE")',
    );
    printint('kprintf("%d", number); *retval = number & 1; return 0;');
    reverse(`${backwards} for (i = length; i >= 0; i--) putch(s[i]); ${parity}`);
    for (const name of ['testprint', 'testreverse']) rmSync(join(root, 'testbin', name), { recursive: true });
    edit(root, 'testbin/Makefile', /.*test(print|reverse).*\n/g, '');
    const all = `char s[] = "HelloWorld"; int i, r;
      printint(99); reversestring("odd", 3); printf("got %d\\n", reversestring(s, 10));
      for (i = -1; i <= 3; i++) { printf("next\\n"); r = printint(i); if (r) printint(1); else printint(0); }
      return 7;`;
    writeFiles(root, programFiles('everything', all));
    const result = await check(root, { name: 'José M. O’Neil' });
    expect(result, result.reasons).toMatchObject({ points: 120 });
    expect(adviceOf(result.D)).toMatch(/zero byte[^]*bad pointer.*panicked/);
    expect(adviceOf(result.E)).toContain('does not list everything');
  });

  test('wordy ones, done in the dispatcher, in place, or with a limit', async () => {
    edit(
      root,
      dispatcher,
      'err = sys_printint(tf->tf_a0, &retval);',
      'kprintf("\\033[1mcall 32 ---%05d---\\033[0m\\r\\n", tf->tf_a0); retval = tf->tf_a0 % 2 ? 1 : 0;',
    );
    reverse(`char *s = (char *)string, c; int i;
      if (length > 255) return ENAMETOOLONG;
      kprintf("Before: %s\\n", s);
      for (i = 0; i < length / 2; i++) { c = s[i]; s[i] = s[length - 1 - i]; s[length - 1 - i] = c; }
      kprintf("After: '%s' (%d letters)\\n", s, length); ${parity}`);
    // A thread's own way out, and a menu that reports the code.
    edit(
      root,
      'kern/thread/thread.c',
      /void thread_exit\(int exitcode\)\n\{/,
      'int last_code;\nvoid leave(int) NORETURN;\nvoid thread_exit(int code) { leave(code); }\nvoid leave(int exitcode)\n{',
    );
    edit(root, 'kern/thread/thread.c', /kprintf\("Program exited.*/, 'last_code = exitcode;');
    edit(
      root,
      'kern/main/menu.c',
      'thread_join(thread);',
      'extern int last_code; $& kprintf("status:%d\\n", last_code);',
    );
    exit('extern void leave(int); leave(exitcode);');
    const result = await check(root, { only: 'BCD' });
    expect(result, result.reasons).toMatchObject({ points: 90 });
    expect(adviceOf(result.D)).toMatch(/600 characters.*ENAMETOOLONG[^]*changes the program's string/);
  });
});

describe('a kernel that panics or hangs fails that part only', () => {
  test.each([
    [
      'C',
      () => printint('assert(number >= 0); kprintf("%d\\n", number); *retval = number % 2; return 0;'),
      /^printint\(-1\) should .* panicked: "Assertion failed/,
    ],
    [
      'D',
      () => reverse('for (;;) *retval += 1;'),
      /^reversestring\("HelloWorld", 10\) should print "dlroWolleH" and return 0, but (the kernel hung|it was still running)/,
    ],
    [
      'B',
      () => exit('panic("exit %d\\n", exitcode);'),
      /^_exit\(42\) should print 42 and end the program, but the kernel panicked: "exit 42"/,
    ],
  ])('%s', async (id, spoil, reason) => {
    spoil();
    const result = await check(root);
    expect(result.failed, result.reasons).toBe(id);
    expect(result[id].reason).toMatch(reason);
  });
});

// The mistakes of a round are in different parts, so one build serves them all.
const rounds = {
  'the usual slips': {
    A: [() => {}, /should show "Ann Lee", but that name is not in it/],
    B: [() => exit('kprintf("%d\\n", exitcode);'), /printed "42" and returned to the program/],
    C: [
      () => printint('kprintf("%d\\n", number); *retval = number % 2; return 0;'),
      /^printint\(-1\) should print -1 and return 1, but it returned -1\.$/,
      /negative remainder/,
    ],
    D: [
      () => reverse(`${backwards} for (i = length - 1; i > 0; i--) putch(s[i]); ${parity}`),
      /but it printed "dlroWolle"/,
    ],
    E: [
      () => testprint('int i; for (i = -1; i < 3; i++) printint(printint(i)); _exit(0);'),
      /should next call printint\(3\), but it made no more calls/,
    ],
    F: [
      () => testreverse('printint(reversestring("HelloWorld", sizeof("HelloWorld"))); _exit(0);'),
      /should call reversestring\("HelloWorld", 10\), but it called reversestring\("HelloWorld", 11\)/,
    ],
  },
  'answers that only look right': {
    B: [
      () => (
        include('machine/spl.h'),
        exit('kprintf("%d\\n", exitcode); splhigh(); thread_sleep(&exitcode);')
      ),
      /the thread never ended/,
    ],
    C: [
      () => printint('kprintf("%d\\n", number); *retval = 0; return number & 1;'),
      /printint\(7\) .* failed with EINVAL/,
      /belongs in `retval`/,
    ],
    D: [
      () =>
        reverse(
          `${backwards} static char b[6000]; for (i = 0; i < length; i++) b[i] = s[length - 1 - i]; kprintf("%s\\n", b); ${parity}`,
        ),
      /"Q".* printed "lenrekleH" after that/,
      /'\\0'/,
    ],
    E: [
      () => testprint('int i; for (i = -1; i < 4; i++) { printint(i); printint(i & 1); } _exit(0);'),
      /prints the same number when the call returns another/,
    ],
    F: [
      () => testreverse('reversestring("HelloWorld", 10); printf("0\\n"); _exit(0);'),
      /prints the same number/,
    ],
  },
  'edge cases': {
    B: [() => exit('(void)exitcode; thread_exit(0);'), /_exit\(42\) .* printed "Program exited with code 0"/],
    C: [
      () =>
        printint(
          'if (number < 0) { putch(\'-\'); number = -number; } kprintf("%d\\n", number > 0 ? number : 0); *retval = number & 1; return 0;',
        ),
      /printint\(-2147483648\) .* printed "-0"/,
    ],
    D: [
      () =>
        reverse(
          `${backwards} char b[64]; for (i = 0; i < length && i < 63; i++) b[i] = s[length - 1 - i]; b[i] = 0; kprintf("%s\\n", b); ${parity}`,
        ),
      /201 characters/,
    ],
    E: [
      () => testprint('int i; for (i = -1; i < 4; i++) printint(i); _exit(0);'),
      /should print the result of printint\(-1\), 1, with printint, but it called printint\(0\)/,
    ],
    F: [
      () => testreverse('printint(reversestring("HelloWorld", 10)); for (;;);'),
      /should then end with _exit, but it is stuck in a loop/,
    ],
  },
  'wiring and crashes': {
    B: [() => exit('kprintf("%d\\n", exitcode); sys_reboot(2);'), /turned the machine off/],
    C: [
      () => edit(root, dispatcher, /(sys_printint.*\n)\t\tbreak;/, '$1\t\treturn;'),
      /did not advance `tf_epc`/,
    ],
    D: [
      () => edit(root, dispatcher, /(sys_reversestring.*\n)\t\tbreak;/, '$1'),
      /failed with ENOSYS/,
      /has no `break`/,
    ],
    E: [() => testprint('printint(-1) oops'), /testbin\/testprint does not build/, /testprint\.c:6/],
    F: [
      () => testreverse('*(int *)0 = reversestring("HelloWorld", 10);'),
      /the program was ended.*Fatal user mode trap/,
    ],
  },
  output: {
    B: [() => (silentThreadExit(), exit('thread_exit(exitcode);')), /but it printed nothing/],
    C: [() => printint('for (;;) kprintf("%d\\n", number); *retval = 0;'), /kept printing without end/],
    D: [
      () =>
        reverse(
          `${backwards} char *b = kmalloc(length + 1); for (i = 0; i < length; i++) b[i] = s[length - 1 - i]; b[i] = 0; kprintf(b); ${parity}`,
        ),
      /"a%b d%c"/,
      /kprintf\("%s"/,
    ],
  },
  'calls that are not what they seem': {
    C: [
      () => {
        edit(root, numbers, 'SYS_printint', 'SYS_unused');
        edit(root, dispatcher, 'SYS_printint', 'SYS_unused');
        edit(
          root,
          'lib/libc/errno.c',
          /$/,
          '\n#include <stdio.h>\nint printint(int c) { printf("%d\\n", c); return c & 1; }\n',
        );
      },
      /the C library answered it without asking the kernel/,
    ],
    D: [
      () => edit(root, handlers, 'length < 0', 'length <= 0'),
      /^reversestring\("", 0\) should return 0, but it failed with EINVAL/,
    ],
  },
};

test.each(Object.keys(rounds))('wrong solutions fail for the right reason: %s', async (round) => {
  const mistakes = Object.entries(rounds[round]);
  for (const [, [spoil]] of mistakes) spoil();
  const result = await check(root, {
    name: 'Ann Lee',
    only: 'A' in rounds[round] ? '' : `BCD${Object.keys(rounds[round]).join('')}`,
  });
  for (const [id, [, reason, advice = /^/]] of mistakes) {
    expect
      .soft(result[id], id)
      .toMatchObject({ passed: false, points: 0, reason: expect.stringMatching(reason) });
    expect.soft(adviceOf(result[id]), id).toMatch(advice);
  }
});

test('with no name given, any new greeting passes, and a string elsewhere does not', async () => {
  const main = 'kern/main/main.c';
  edit(root, main, 'Example Student', 'Your Name Here');
  rmSync(join(root, '.ide161/original.zip'));
  const passes = async () => (await check(root, { only: 'A' })).A.passed;
  expect(await passes()).toBe(false);
  printint('kprintf("%d is %s", number, "kernel"); *retval = 0; return 0;');
  expect(await passes()).toBe(false);
  edit(root, main, /kprintf\("This kernel belongs.*/, '$& kprintf("By %s\\n", "Ann");');
  expect(await passes()).toBe(true);
  edit(root, main, /kprintf\("This kernel belongs.*/, '');
  expect(await passes()).toBe(false);
  setSources(root, example);
  rmSync(join(root, '.ide161/original.zip'));
  expect(await passes()).toBe(true);
});

test("the compiler's warning about a missing return is advice on that part alone", async () => {
  printint('*retval = number & 1; kprintf("%d\\n", number);');
  const result = await check(root, { only: 'BC' });
  expect([adviceOf(result.B), adviceOf(result.C)]).toEqual(['', expect.stringMatching(/return/)]);
});

test('a kernel that does not build fails every part with its first error', async () => {
  exit('thread_exit(exitcode)');
  const result = await check(root);
  expect(result.failed).toBe('ABCDEF');
  expect(result.E.advice).toEqual([
    { text: expect.stringContaining("expected ';'"), place: { file: handlers, line: 16 } },
  ]);
});

test('a teacher can ask for another call, without code', async () => {
  const cases = [
    ['banana', 2],
    ['xyz', -1],
  ];
  const rules = parseAssignment(
    JSON.stringify({
      version: 1,
      title: 'Vowels',
      parts: [
        {
          id: '1',
          title: 'The call',
          points: 2.5,
          task: '',
          check: {
            kind: 'call',
            prototype: 'int vowels(const char *s, int bonus)',
            prints: 'upper(s)',
            returns: 'count(s, "aeiou") + bonus',
            cases,
          },
        },
        {
          id: '2',
          title: 'Its test',
          points: 1,
          task: '',
          check: { kind: 'program', name: 'any', call: 'vowels', cases: [cases[0]], printsResults: true },
        },
      ],
    }),
    'vowels.json',
  );
  edit(root, numbers, '/*CALLEND*/', '#define SYS_vowels 50\n$&');
  const count = `case SYS_vowels: { char *s = (char *)tf->tf_a0; retval = tf->tf_a1; for (; *s; s++) { putch(*s - 32); retval += strchr("aeiou", *s) != NULL; } break; }\n`;
  edit(root, dispatcher, '\tdefault:', `${count}$&`);
  addProgram(root, 'count', 'printf("%d\\n", vowels("banana", 2)); return 0;');
  const result = await check(root, { rules });
  expect(result, result.reasons).toMatchObject({ points: 3.5, maxPoints: 3.5 });
});
