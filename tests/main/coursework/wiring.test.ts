import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { findPlace } from '../../../main/coursework/landmarks';
import { Sources } from '../../../main/coursework/sources';
import { starterFiles } from '../../../main/coursework/starter';
import { findTours } from '../../../main/coursework/tours';
import { applyInsertions, previewInsertions } from '../../../main/coursework/wiring/insertions';
import { planNewCall } from '../../../main/coursework/wiring/new-call';
import { analyseWiring } from '../../../main/coursework/wiring/wiring';
import { Project } from '../../../main/project/project';
import { readSourceFiles } from '../../../main/project/source-files';
import { runCli } from '../../support/cli';
import { writeFiles } from '../../support/folders';
import { edit, exampleProject } from '../../support/projects';
import { addProgram, dispatcher, handlers, numbers, programFiles, read } from './solution';
import { applyFix, assignment, asText, setSources } from './support';

let root, project, example;
beforeAll(() => {
  project = Project.open((root = exampleProject()));
  example = readSourceFiles(root);
});
beforeEach(() => setSources(root, example));

const wiring = async (unsaved, wanted = []) =>
  analyseWiring(project, await Sources.read(root, unsaved), wanted);
const lineOf = ({ file, line }) => read(root, file).split('\n')[line - 1];
const change = (path, from, to) => () => edit(root, path, from, to);
const printintCase = /\tcase SYS_printint:\n.*\n.*\n/;
const unlistHandlers = change('kern/conf/conf.kern', /file.*simple_syscalls/, '# $&');

test('the worked example has its calls wired, and the rest reserved', async () => {
  const { rows, problems } = await wiring();
  expect(problems).toEqual([]);
  expect(rows).toHaveLength(34);
  const begun = rows.filter((row) => row.begun);
  expect(begun.map(({ name, number }) => `${name} ${number}`).join()).toBe(
    '_exit 0,read 5,write 6,reboot 8,__time 28,printint 32,reversestring 33',
  );
  for (const { name, cells } of begun) {
    for (const cell of Object.values(cells))
      expect([cell.state, lineOf(cell.place)]).toEqual(['done', expect.stringContaining(name)]);
  }
  expect(Object.values(rows[2].cells).map(({ state }) => state)).toEqual([
    'done',
    'done',
    'missing',
    'missing',
    'missing',
  ]);
});

describe('slips', () => {
  test.each([
    [
      'a number used twice',
      change(numbers, ' 33', ' 0x20'),
      'syscall-number-twice',
      /SYS_reversestring/,
      /32 is already the number of printint/,
    ],
    [
      'a define after the markers',
      change(numbers, /(.*33\n)(.*CALLEND.*\n)/, '$2$1'),
      'syscall-stub',
      /SYS_reversestring/,
      /Move it between/,
    ],
    [
      'a define before the markers',
      change(numbers, /(\/\*CALLBEGIN[^]*)(#define SYS_rev.*\n)/, '$2$1'),
      'syscall-stub',
      /SYS_reversestring/,
      /Move it between/,
    ],
    [
      'a trailing comment',
      change(numbers, ' 32', ' 32 /* mine */'),
      'syscall-stub',
      /SYS_printint/,
      /Move the comment/,
    ],
    [
      'an indented define',
      change(numbers, '#define SYS_printint', ' $&'),
      'syscall-stub',
      /SYS_printint/,
      /left margin/,
    ],
    [
      'a missing break',
      change(dispatcher, /(sys_printint.*\n).*break;/, '$1'),
      'syscall-break',
      /case SYS_printint/,
      /runs on into SYS_reversestring/,
    ],
    [
      'a break in one arm only',
      change(dispatcher, /(sys_printint.*\n).*break;/, '$1if (err) break;'),
      'syscall-break',
      /case SYS_printint/,
      /no break/,
    ],
    [
      'err never set',
      change(dispatcher, /int err = 0;([^]*)err = (sys_printint)/, 'int err;$1retval = $2'),
      'syscall-err',
      /case SYS_printint/,
      /left to chance/,
    ],
  ])('%s is a problem with a quick fix', async (_, slip, flag, line, message) => {
    slip();
    const { problems } = await wiring();
    expect(problems).toMatchObject([{ flag, severity: 'warning', message: expect.stringMatching(message) }]);
    expect(lineOf(problems[0])).toMatch(line);
    applyFix(root, problems[0]);
    expect((await wiring()).problems).toEqual([]);
  });

  const wrongHeader = () => {
    edit(root, 'include/unistd.h', 'int printint(int c);', '');
    edit(root, 'kern/include/kern/unistd.h', '#endif', 'int printint(int c);\n$&');
  };
  const copyOfPalin = () => (
    addProgram(root, 'mine', ''),
    edit(root, 'testbin/mine/Makefile', 'PROG=mine', 'PROG=palin')
  );

  test.each([
    ['the wrong unistd.h', wrongHeader, 'kern/include/kern/unistd.h', /Move it to include\/unistd.h/],
    [
      'a result thrown away',
      change(dispatcher, 'err = sys_printint', 'sys_printint'),
      dispatcher,
      /never sets err/,
    ],
    ['a file not in conf.kern', unlistHandlers, handlers, /Add the line file userprog\/simple_syscalls.c/],
    ['no number', change(numbers, /.*SYS_printint.*\n/, ''), dispatcher, /Add #define SYS_printint 34/],
    [
      'no user prototype',
      change('include/unistd.h', 'int printint(', '// $&'),
      dispatcher,
      /Declare printint for programs/,
    ],
    [
      'no kernel prototype',
      change('kern/include/syscall.h', /.*sys_printint.*/, ''),
      dispatcher,
      /Declare sys_printint/,
    ],
    ['no case', change(dispatcher, printintCase, '#if 0\n$&#endif\n'), handlers, /Add case SYS_printint/],
    ['no handler', change(handlers, 'sys_printint', 'sys_other'), dispatcher, /Write sys_printint/],
    [
      'an unlisted program',
      () => writeFiles(root, programFiles('mine', '')),
      'testbin/mine/mine.c',
      /does not list mine/,
    ],
    ["a copy of palin's Makefile", copyOfPalin, 'testbin/mine/Makefile', /Set PROG=mine/],
    [
      'a program with no Makefile',
      () => writeFiles(root, { 'testbin/mine/mine.c': '' }),
      'testbin/mine/mine.c',
      /has no Makefile/,
    ],
  ])('%s is a problem', async (_, slip, file, message) => {
    slip();
    expect((await wiring()).problems).toMatchObject([
      { file, severity: 'warning', message: expect.stringMatching(message) },
    ]);
  });

  test.each([
    [
      'a block',
      change(
        dispatcher,
        printintCase,
        'case SYS_printint: { int n = tf->tf_a0; err = sys_printint(n, &retval); break; }\n',
      ),
    ],
    [
      'a break in both arms',
      change(
        dispatcher,
        printintCase,
        'case SYS_printint: if (1) { err = sys_printint(0, &retval); break; } else break;\n',
      ),
    ],
    [
      'the work done in the case',
      change(dispatcher, printintCase, 'case 32: kprintf("%d", tf->tf_a0); err = 0; break;\n'),
    ],
    [
      'an if in place of a case',
      change(
        dispatcher,
        /(\tswitch[^]*)\tcase SYS_printint:\n(.*)\n.*\n/,
        'if (callno == SYS_printint) $2 else $1',
      ),
    ],
    [
      'an included file',
      () => (
        unlistHandlers(),
        edit(root, dispatcher, '#include <lib.h>', '$&\n#include "../../../userprog/simple_syscalls.c"')
      ),
    ],
    [
      'CRLF',
      () => [numbers, dispatcher, 'kern/conf/conf.kern'].forEach((path) => edit(root, path, /\n/g, '\r\n')),
    ],
  ])('%s is not one', async (_, style) => {
    style();
    expect((await wiring()).problems).toEqual([]);
  });

  test('unsaved and half-typed text is read', async () => {
    const { problems } = await wiring({ [numbers]: read(root, numbers).replace(' 33', ' 32') });
    expect(problems).toMatchObject([{ flag: 'syscall-number-twice' }]);
    const text = read(root, dispatcher);
    for (let end = 0; end < text.length; end += 211)
      expect((await wiring({ [dispatcher]: text.slice(0, end) })).rows.length).toBeGreaterThanOrEqual(34);
  });
});

describe('an undefined symbol names the missing step', () => {
  const errors = async () =>
    (await project.build({ programs: ['testbin/testprint'] })).diagnostics
      .filter(({ severity }) => severity === 'error')
      .map(({ message }) => message)
      .join('\n');

  test('in `ide161 build`', async () => {
    unlistHandlers();
    const { code, stdout, stderr } = await runCli(['build', root, '--json']);
    const step = 'Add the line file userprog/simple_syscalls.c to kern/conf/conf.kern';
    expect([code, stderr, JSON.parse(stdout).diagnostics[0].message]).toEqual([
      1,
      expect.stringContaining(step),
      expect.stringContaining(step),
    ]);
  });

  test('for a handler that is misspelt, static or not written', async () => {
    edit(root, handlers, 'sys__exit', 'sys_exit');
    edit(root, handlers, '#include <syscall.h>', '');
    edit(root, handlers, 'int sys_printint', 'static $&');
    edit(root, handlers, 'sys_reversestring', 'unrelated');
    const messages = await errors();
    expect(messages).toMatch(/sys__exit\. .* has sys_exit\. Use one name/);
    expect(messages).toMatch(/sys_printint\. It is static/);
    expect(messages).toMatch(/sys_reversestring\. Write sys_reversestring in/);
  });

  test('for a program that lacks a stub, or calls into the kernel', async () => {
    edit(root, 'include/unistd.h', 'int printint(', 'int shout(void);\n$&');
    edit(root, numbers, '/*CALLEND*/', '$&\n#define SYS_late 40');
    edit(
      root,
      'testbin/testprint/testprint.c',
      '_exit(0)',
      'shout(); late(); sys_printint(1); kprintf("x"); $&',
    );
    const messages = await errors();
    expect(messages).toMatch(/shout\. The call has no number.*#define SYS_shout 41/);
    expect(messages).toMatch(/late\. Its number is on line \d+ .* Move it between/);
    expect(messages).toMatch(/sys_printint\. .* by the name printint/);
    expect(messages).toMatch(/Only the kernel has kprintf/);
  });
});

describe('a new system call', () => {
  const plan = async (prototype) => planNewCall(await Sources.read(root), prototype);

  test('is wired as previewed, and answers a program', async () => {
    setSources(root, starterFiles());
    edit(root, dispatcher, /\n/g, '\r\n');
    edit(root, 'include/unistd.h', /^\/\*([^]*)\n$/, '/* caf\xe9 $1');
    const { insertions, handler } = await plan('int shout(const char *text, char *retval, size_t length)');
    const preview = previewInsertions(await Sources.read(root), insertions);
    expect(preview.map(({ path }) => path)).toEqual([
      numbers,
      'include/unistd.h',
      'kern/include/syscall.h',
      dispatcher,
      handlers,
      'kern/conf/conf.kern',
    ]);
    applyInsertions(root, insertions);
    const sources = await Sources.read(root);
    for (const { path, after } of preview) expect(sources.text(path)).toBe(after);
    expect(lineOf(handler)).toContain('Write shout here');
    expect(read(root, dispatcher)).not.toMatch(/[^\r]\n/);
    expect(asText(readSourceFiles(root))['include/unistd.h']).toContain('caf\xe9');

    const exit = await plan('void _exit(int code)');
    expect(exit.insertions.map(({ file }) => file)).toEqual(['kern/include/syscall.h', dispatcher, handlers]);
    applyInsertions(root, exit.insertions);
    expect(lineOf(exit.handler)).toContain('Write _exit here');
    addProgram(root, 'loud', 'printf("shout gave %d\\n", shout("a", 0, 1)); return reboot(RB_POWEROFF);');
    expect((await wiring()).problems).toEqual([]);
    const { stdout, stderr } = await runCli(['run', root, '--type', 'p testbin/loud']);
    expect(stdout).toContain('shout gave 0');
    expect(stderr).not.toContain('warning');
  });

  test('is refused when the name is taken', async () => {
    await expect(plan('int printint(int c)')).rejects.toThrow('The kernel already has printint');
    await expect(plan('int strlen(char *s)')).rejects.toThrow('The C library already has strlen');
  });

  test('changes nothing when one file cannot be written', async () => {
    setSources(root, starterFiles());
    const { insertions } = await plan('int shout(void)');
    mkdirSync(join(root, handlers));
    expect(() => applyInsertions(root, insertions)).toThrow();
    rmSync(join(root, handlers), { recursive: true });
    expect(asText(readSourceFiles(root))).toEqual(asText(starterFiles()));
  });
});

test('the tour and the hints find their lines in the starter, after an edit', async () => {
  setSources(root, starterFiles());
  edit(root, 'kern/main/menu.c', /^/, '/* menu_execute(x) { } */\n\n');
  const sources = await Sources.read(root);
  const tours = findTours(sources);
  expect(tours.map(({ stops }) => stops.length)).toEqual([11, 10]);
  const marks = { mips_trap: 'EX_SYS', mips_syscall: 'switch' };
  for (const { symbol, place } of tours.flatMap(({ stops }) => stops)) {
    expect(lineOf(place)).toContain(marks[symbol] ?? symbol);
    expect(lineOf(place)).not.toMatch(/^\s*\/?\*/);
  }
  const hints = assignment.parts.flatMap((part) =>
    part.hints.map(({ at }) => lineOf(findPlace(sources, at))),
  );
  expect(hints.slice(0, 2)).toEqual([expect.stringContaining('Your Name Here'), '\tdefault:']);
});
