import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { referenceEntries } from '../../../main/language/reference/entries';
import { writeFiles } from '../../support/folders';
import { openSample, places, saved, typed } from './sample-tree';

const { root, navigator } = await openSample();
const inKernel = (body) =>
  typed(
    'kern/main/new.c',
    `#include <lib.h>\n#include <task.h>\nvoid f(struct task *t, void *p)\n{\n\t${body}\n}\n`,
  );
const names = (request) => navigator.complete(request)?.items.map(({ name }) => name);

describe('go to definition', () => {
  test.each([
    ['kern/thread/task.c', 'task_|switch(task)', 'kern/arch/mips/mips/switch.S:3'],
    ['kern/arch/mips/mips/switch.S', 'jal task_|find', 'kern/thread/task.c:7'],
    ['kern/arch/mips/mips/switch.S', '-FRAME|_SIZE', 'kern/arch/mips/include/frame.h:2'],
    ['kern/arch/mips/mips/switch.S', 'j ag|ain', 'kern/arch/mips/mips/switch.S:6'],
    ['kern/thread/task.c', 'task_|find(int', 'kern/include/task.h:17'],
    ['kern/thread/task.c', 'struct ta|sk *task', 'kern/include/task.h:5'],
    ['kern/thread/task.c', 'return ta|sk', 'kern/thread/task.c:9'],
    ['kern/thread/task.c', 'task->ne|xt', 'kern/include/task.h:7'],
    ['kern/thread/task.c', 'co|unt++', 'kern/thread/task.c:10'],
    ['kern/thread/task.c', 'check(co|unt)', 'kern/thread/task.c:4'],
    ['kern/thread/task.c', 'ch|eck(count)', 'kern/include/lib.h:5'],
    ['kern/include/task.h', '<machine/fr|ame.h>', 'kern/arch/mips/include/frame.h:1'],
    ['kern/include/lib.h', '"opt-|checks.h"', '.ide161/cache/opt-checks.h:1'],
    ['testbin/one/one.c', '<uni|std.h>', 'include/unistd.h:1'],
    ['include/unistd.h', '<kern/uni|std.h>', 'kern/include/kern/unistd.h:1'],
    ['testbin/one/one.c', 's|ay()', 'lib/libc/say.c:2'],
    ['testbin/two/two.c', '{ hel|per', 'testbin/two/two.c:1'],
    ['include/unistd.h', 'wr|ite', 'kern/thread/task.c:17'],
  ])('in %s, %s is at %s', (path, marked, place) => {
    expect(places(navigator.definition(saved(root, path, marked)))).toEqual([place]);
  });

  test('the config chooses between two sources', () => {
    expect(places(navigator.definition(inKernel('vm_|start();')))).toEqual(['kern/vm/simple.c:1']);
  });

  test("the kernel does not see the user's unistd.h", () => {
    expect(navigator.definition(typed('kern/main/new.c', '#include <uni|std.h>\n'))).toEqual([]);
    expect(navigator.definition(inKernel('wr|ite(1);'))).toEqual([]);
  });

  test('what a macro call declares is at the call', () => {
    expect(places(navigator.definition(inKernel('tasklist_|at(p, 0);')))).toEqual(['kern/include/task.h:16']);
    expect(navigator.hover(inKernel('tasklist_|at(p, 0);')).declaration).toBe(
      'struct task *tasklist_at(struct tasklist *l, int i)',
    );
  });

  test('unsaved text of another file counts, until it is gone', () => {
    const unsaved = [{ path: 'kern/include/lib.h', text: '\n\n#define FRESH 1\n' }];
    expect(places(navigator.definition({ ...inKernel('FR|ESH;'), unsaved }))).toEqual([
      'kern/include/lib.h:3',
    ]);
    expect(navigator.definition(inKernel('FR|ESH;'))).toEqual([]);
  });

  test('follows the disk, whatever the encoding', () => {
    writeFiles(root, {
      'kern/lib/late.c': Buffer.from('\ufeff/* é */\r\nvoid late(void) {}\r\n', 'utf16le'),
    });
    navigator.refresh();
    expect(navigator.definition(inKernel('la|te();'))).toMatchObject([
      { path: 'kern/lib/late.c', line: 2, column: 6 },
    ]);
    rmSync(join(root, 'kern/lib/late.c'));
    navigator.refresh();
    expect(navigator.definition(inKernel('la|te();'))).toEqual([]);
  });
});

describe('references', () => {
  test('cross C and assembly, and leave out comments and strings', () => {
    expect(places(navigator.references(saved(root, 'kern/include/task.h', 'task_|find')).locations)).toEqual([
      'kern/arch/mips/mips/switch.S:5',
      'kern/include/task.h:17',
      'kern/thread/task.c:7',
    ]);
  });

  test.each([
    ['kern/thread/task.c', 'int co|unt;', ['kern/thread/task.c:4', 'kern/thread/task.c:12']],
    ['testbin/two/two.c', '{ hel|per', ['testbin/two/two.c:1', 'testbin/two/two.c:2']],
    ['kern/thread/task.c', 's|ay(', ['kern/include/lib.h:13', 'kern/thread/task.c:13']],
  ])('in %s, %s is told from its namesakes', (path, marked, expected) => {
    expect(places(navigator.references(saved(root, path, marked)).locations)).toEqual(expected);
  });
});

describe('completion', () => {
  const taskMembers = ['name', 'next', 'frame', 'code', 'cause', 'base', 'start', 'kbase'];

  test.each([
    't->|',
    'if (t->next->ne|',
    'current->|',
    'task_find(say("(")) -> |',
    'tasklist_at(p, 1)->|',
    '((struct task *)p)->|',
    '(*t).|',
    't[1].|',
    'struct task mine = { .name = 0, .|\n};',
    'struct task all[] = { { 0 }, { .|} };',
    '*t = (struct task){ .|};',
  ])('%s offers the members', (body) => {
    expect(names(inKernel(body))).toEqual(taskMembers);
  });

  test.each(['t->frame.|', 'frame_t f; f.|', '*t = (struct task){ .frame = { .| } };'])(
    '%s goes through a typedef',
    (body) => {
      expect(names(inKernel(body))).toEqual(['pc', 'sp']);
    },
  );

  test('names come nearest first, each side with its own', () => {
    const { items } = navigator.complete(inKernel('int local; |'));
    expect(items).toContainEqual(expect.objectContaining({ name: 'local', nearness: 3 }));
    expect(items).toContainEqual(expect.objectContaining({ name: 'task_find', nearness: 1 }));
    expect(items).toContainEqual(expect.objectContaining({ name: 'EFAULT', include: 'kern/errno.h' }));
    const all = items.map(({ name }) => name);
    expect(all).toEqual(expect.arrayContaining(['stop', 'halt', 'word', 'while']));
    for (const foreign of ['write', 'count', '_TASK_H_', 'argument']) expect(all).not.toContain(foreign);
    expect(names(typed('testbin/one/one.c', 'int main(void) { | }'))).not.toContain('task_find');
  });

  test('headers, tags, and nothing in prose', () => {
    expect(names(typed('testbin/one/one.c', '#include <|')).sort()).toEqual([
      'kern/callno.h',
      'kern/errno.h',
      'kern/unistd.h',
      'unistd.h',
    ]);
    expect(names(inKernel('struct |')).sort()).toEqual(['task', 'tasklist']);
    for (const body of ['/* t->| */', 'say("t->|");', '// t|', '12|', '#end|', '#define TA|'])
      expect(names(inKernel(body))).toBeUndefined();
  });
});

describe('hover', () => {
  test.each([
    ['task_f|ind(1);', 'struct task *task_find(int id)', ['Gives NULL when there is none.']],
    ['t->na|me;', 'char *name', ['for messages']],
    ['s|ay("");', 'int say(const char *text, ...) __PF(1,2)', ['say  - prints a line\nand flushes it.']],
    ['task_sw|itch(t);', 'void task_switch(struct task *to)', []],
  ])('%s', (body, declaration, comments) => {
    expect(navigator.hover(inKernel(body))).toMatchObject({ declaration, comments });
  });

  test('adds the reference to a call or a code, but not to a local of that name', () => {
    const call = navigator.hover(saved(root, 'testbin/one/one.c', 'wr|ite'));
    expect(call).toMatchObject({ reference: { name: 'write' }, handler: { path: 'kern/thread/task.c' } });
    expect(navigator.hover(inKernel('return EFA|ULT;')).reference.name).toBe('EFAULT');
    expect(navigator.hover(inKernel('int link; li|nk++;')).reference).toBeUndefined();
  });
});

test('the outline lists what a file defines, with its lines', () => {
  const entries = navigator.outline(saved(root, 'kern/thread/task.c', '|'));
  expect(entries.map(({ name }) => name)).toEqual(['running', 'count', 'task_find', 'sys_write']);
  expect(entries[2].lines).toEqual({ line: 6, endLine: 16 });
});

test('symbols are found by a few letters, as definitions', () => {
  expect(places(navigator.symbols({ query: 'tskfnd', unsaved: [] }).map(({ location }) => location))).toEqual(
    ['kern/thread/task.c:7'],
  );
});

test("the reference has 32 calls, explains every code that they name, and takes the tree's numbers", () => {
  const calls = referenceEntries.filter(({ kind }) => kind === 'call');
  expect(calls).toHaveLength(32);
  expect(referenceEntries.map(({ name }) => name)).toEqual(
    expect.arrayContaining(calls.flatMap(({ errors }) => errors)),
  );
  const listed = navigator.reference({ unsaved: [] }).filter(({ number }) => number);
  expect(listed).toMatchObject([
    { name: 'write', number: { value: 55 }, handler: { line: 17 } },
    { name: 'EFAULT', number: { value: 6 } },
  ]);
});
