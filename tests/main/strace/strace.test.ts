import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { Sources } from '../../../main/inspect';
import { Memory } from '../../../main/inspect/memory/memory';
import { Arguments } from '../../../main/strace/arguments';
import { Catalog } from '../../../main/strace/catalog';
import { unwatchedCalls } from '../../../main/strace/extension';
import { keptCalls } from '../../../main/strace/trace-log';
import { runCli } from '../../support/cli';
import { scratchFolder, writeFiles } from '../../support/folders';
import { courseTree, edit, exampleProject, hasTree } from '../../support/projects';
import { serve } from '../../support/server';
import { placeIn } from '../diagnose/planted';

const caller = 'testbin/testA/testA.c';
const handlers = 'kern/userprog/simple_syscalls.c';
const dispatcher = 'kern/arch/mips/mips/syscall.c';
const program = `#include <stdio.h>
#include <unistd.h>
static char untouched[9000] = { [8500] = 'f', 'a', 'r' };
int main(void) {
	char line[8];
	char *args[] = { "a", "b c", NULL };
	greet("Ann\\n", 'x', -4);
	reversestring(NULL, 2);
	open(untouched + 8500, O_WRONLY | O_CREAT);
	execv("/bin/sh", args);
	read(0, line, sizeof(line));
	putchar('!');
	return 3;
}
`;

async function trace(folder, ...flags) {
  const { stderr } = await runCli(['run', folder, '--strace', ...flags]);
  return [...stderr.matchAll(/^ide161: \[(\S+) (\d+)\] (.*?)(?: {2}from (\S+))?(?: +to (\S+))?$/gm)].map(
    ([, program, process, call, from, to]) => ({ program, process, call, from, to }),
  );
}

describe('on the bundled OS', () => {
  let folder;
  beforeAll(() => {
    folder = exampleProject();
    edit(folder, 'kern/include/kern/callno.h', '/*CALLEND*/', '#define SYS_greet 40\n$&');
    edit(folder, 'include/unistd.h', 'int printint(', 'int\ngreet(char *who, char mark, int age);\n$&');
    edit(folder, dispatcher, '\tdefault:', '\tcase SYS_greet:\n\t\tretval = 7;\n\t\tbreak;\n$&');
    writeFileSync(join(folder, caller), program);
    edit(
      folder,
      'testbin/testprint/testprint.c',
      '_exit(0);',
      `{ int n; for (n = 0; n < ${2 * keptCalls}; n++) write(1, "", 0); } $&`,
    );
  });

  it('lists each call with its arguments, result, caller and handler', async () => {
    const calls = await trace(folder, '--type', 'p testbin/testA', '--type', 'yes');
    expect(calls.map(({ call }) => call)).toEqual([
      `greet("Ann\\n", 'x', -4) = 7`,
      'reversestring(NULL, 2) = -1 EFAULT',
      'open("far", O_WRONLY|O_CREAT) = -1 ENOSYS',
      'execv("/bin/sh", ["a", "b c"]) = -1 ENOSYS',
      'read(0, "yes\\n", 8) = 4',
      'write(1, "!", 1) = 1',
      '_exit(3) = ?',
    ]);
    const at = (file, part) => Object.values(placeIn(folder, file, part)).join(':');
    expect(calls[0]).toMatchObject({
      program: 'testbin/testA',
      from: at(caller, 'greet('),
      to: at(dispatcher, 'case SYS_greet'),
    });
    expect(calls[1].to).toBe(at(handlers, 'int sys_reversestring'));
    expect(calls[2].to).toBeUndefined();
    expect(calls[5].from).toBe(at(caller, 'putchar'));
  });

  it('keeps the first calls for a closed panel, and only the last for an open one', async () => {
    const client = await serve([folder]);
    async function run() {
      await client.call('machine.run', { program: 'testbin/testprint' });
      await expect.poll(() => client.console).toContain('Program exited');
    }
    await run();
    await expect.poll(() => client.call('strace.list')).toMatchObject({ total: unwatchedCalls, gaps: true });
    expect((await client.call('strace.list')).calls[0]).toMatchObject({
      name: 'printint',
      arguments: '-1',
      result: '1',
    });

    await client.call('strace.watch', { on: true });
    await run();
    await expect.poll(async () => (await client.call('strace.list')).calls.at(-1)?.name).toBe('_exit');
    const { calls, total, gaps } = await client.call('strace.list');
    expect([calls.length, total, gaps]).toEqual([keptCalls, 2 * keptCalls + 11, false]);
  });
});

describe('headers', () => {
  const memory = new Memory(() => ({ words: new Int32Array(1024).fill(2) }));
  const catalogOf = (files) => new Catalog(new Sources(writeFiles(scratchFolder(), files)));
  const argumentsOf = (catalog, number, ...words) =>
    new Arguments(
      catalog.signatureOf(number),
      catalog,
      Object.assign(Array(32).fill(0), [0, 0, 0, 0, ...words]),
      memory,
    );

  it('of 2.x give 64-bit offsets their pair of registers, and the rest the stack', () => {
    const catalog = catalogOf({
      'kern/include/kern/syscall.h':
        '//#define SYS_wait4 5\r\n#define SYS_lseek 59\r\n#define SYS_mine 120\r\n',
      'userland/include/unistd.h': '/* see lseek(2) */\noff_t lseek(int filehandle, off_t pos, int code);',
    });
    const given = argumentsOf(catalog, 59, 3, 0xdead, 0xffffffff, 0xfffffffe);
    expect(given.text).toBe('3, -2, 2');
    expect(given.complete([0, 0, 1, 0, 0, 0, 0, 0], () => memory).result).toBe(String(2 ** 32));
    expect(argumentsOf(catalog, 120, 1, 2, 3, 255).text).toBe('0x1, 0x2, 0x3, 0xff');
    expect(catalog.signatureOf(5).name).toBe('syscall_5');
  });

  it('may hold anything', () => {
    const piece = fc.constantFrom(
      ...'f ( ) , * [ char void int long ... ; /* */ // \n #define SYS_f 1 0x'.split(' '),
      ' ',
    );
    const text = fc.array(piece, { maxLength: 30 }).map((pieces) => pieces.join(' '));
    const property = fc.property(text, text, (numbers, prototypes) => {
      const texts = {
        'kern/include/kern/callno.h': `#define SYS_f 1\n${numbers}`,
        'include/unistd.h': `int f(${prototypes}`,
      };
      const sources = Object.assign(new Sources('.'), { text: (file) => texts[file] });
      const catalog = new Catalog(sources);
      expect(catalog.nameOf(1)).toBe('f');
      expect(argumentsOf(catalog, 1, 4096, 9, 1, 2).text).not.toMatch(/undefined|NaN/);
    });
    fc.assert(property, { seed: 161, numRuns: 500 });
  });
});

describe.each([
  ['smukherj1', ['--config', 'ASST3']],
  ['ssbl', ['--config', 'ASST3', '--cpus', '4']],
])('on %s', (tree, flags) => {
  it.skipIf(!hasTree(tree))('tells the children of a fork apart', async () => {
    const calls = await trace(courseTree(tree), ...flags, '--type', 'p testbin/forktest');
    const named = (name) => calls.filter(({ call }) => call.startsWith(`${name}(`));
    expect(named('fork').map(({ call }) => call)).toEqual(
      Array(15).fill(expect.stringMatching(/^fork\(\) = [1-9]\d*$/)),
    );
    expect(new Set(named('_exit').map(({ process }) => process)).size).toBe(16);
    expect(named('waitpid')[0]).toMatchObject({
      program: 'testbin/forktest',
      call: expect.stringMatching(/^waitpid\(\d+, \[0\], 0\) = \d+$/),
      from: expect.stringContaining('forktest.c'),
      to: expect.stringMatching(/^kern\//),
    });
  });
});
