import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { edit, exampleProject } from '../support/projects';
import { printfCases } from './printf-cases';
import { addProgram, boot, build, exited, fixture, rootOf, seededPicker, type } from './system';

const formats = printfCases(200);
let project;
let built;

beforeAll(async () => {
  project = exampleProject();
  for (const name of ['calls', 'shout', 'strings']) addProgram(project, name, fixture(name));
  addProgram(project, 'formats', formats.source);
  built = await build(project);
});

const runPrograms = (...lines) =>
  boot(
    project,
    lines.map((line) => `p testbin/${line}`),
  );

test('builds without a warning', () => {
  expect(built).toMatchObject({ ok: true, config: 'ASST0', diagnostics: [] });
});

describe('the assignment', () => {
  test('its programs print what it asks for', async () => {
    expect(await runPrograms('testprint', 'testreverse', 'testA')).toEqual([
      [...'-1 1 0 0 1 1 2 0 3 1'.split(' '), exited(0)],
      ['dlroWolleH', '0', exited(0)],
      ['42', '7', '-3', 'desserts', 'revel', 'testA: passed', exited(0)],
    ]);
  });

  test('reversestring takes any pointer and any length', async () => {
    const [edges, long] = await runPrograms('calls edges', 'calls long');
    expect(edges).toEqual([
      '',
      'empty: 0',
      '%s%n',
      'percent: 0',
      'past the data: -1 Bad address',
      'into the kernel: -1 Bad address',
      'wrapping: -1 Bad address',
      'most negative: -1 Invalid argument',
      exited(-7),
    ]);
    const letters = Array.from({ length: 9001 }, (_, index) => String.fromCharCode(97 + (index % 23)));
    expect(long).toEqual([letters.reverse().join(''), 'long: 1', exited(-7)]);
  });

  test('without a handler for _exit, a program complains once and spins', async () => {
    const unsolved = exampleProject();
    edit(unsolved, 'kern/arch/mips/mips/syscall.c', /case SYS__exit:[^]*?break;/, '');
    const shown = await type(unsolved, ['p testbin/testreverse'], ['--timeout', '4']);
    expect(shown).toMatch(/\ndlroWolleH\n0\nUnknown syscall 0\n$/);
  });
});

describe('programs', () => {
  test('get their arguments, and the workloads pass their own checks', async () => {
    const [palin, ...workloads] = await runPrograms(
      'palin abba abca',
      'matmult',
      'matmult 2',
      'sort',
      'sort 2',
    );
    expect(palin).toEqual(['abba is a palindrome', 'abca is not a palindrome', exited(0)]);
    for (const lines of workloads) {
      expect(lines).toEqual([expect.stringMatching(/: passed, checksum \w{8}$/), exited(0)]);
    }
    expect(new Set(workloads.map(([line]) => line)).size).toBe(4);
  });

  test('get results and errors from the other calls', async () => {
    const [lines] = await runPrograms('calls others');
    expect(lines).toEqual([
      'time agrees: 1',
      'time into code: -1 Bad address',
      'abc',
      'write: 4',
      'write null: -1 Bad address',
      'write closed: -1 Bad file descriptor',
      'read closed: -1 Bad file descriptor',
      'reboot: -1 Invalid argument',
      'Unknown syscall 2',
      'fork: -1 No such system call',
      '-2147483648',
      'printint: 0',
      exited(-7),
    ]);
  });

  test('have a C library that formats and copies by the standard', async () => {
    expect(await runPrograms('formats', 'strings')).toEqual([[...formats.lines, exited(0)], [exited(0)]]);
  });

  test('read a line that can be corrected while it is typed', async () => {
    const shown = await type(project, ['p testbin/shout', 'junk\x15hellx\x7fo\x1b[A there']);
    expect(shown).toContain(`\nHELLO THERE\n${exited(0)}\n`);
  });

  test('are ended by a fault, and leave no memory behind', async () => {
    const faults = Object.entries({
      null: 'read from unmapped address 0x00000000',
      write: 'write to unmapped address 0x00000000',
      readonly: 'write to read-only address 0x004',
      kernel: 'read from misaligned or forbidden address 0x80000000',
      align: 'read from misaligned or forbidden address 0x1000',
      jump: 'read from unmapped address 0x40000000',
      stack: 'write to unmapped address 0x7fff3',
      divide: 'division by zero',
      overflow: 'arithmetic overflow',
      illegal: 'illegal instruction',
      privileged: 'coprocessor instruction',
    });
    const commands = faults.map(([kind]) => `p testbin/fault ${kind}`);
    const [before, ...rest] = await boot(project, ['kh', ...commands, 'kh']);
    const reports = faults.map(([, cause]) => [
      expect.stringContaining(`Fatal user mode trap in testbin/fault: ${cause}`),
      exited(-1),
    ]);
    expect(rest).toEqual([...reports, before]);
  });

  test('can run a thousand times in 512 KiB', async () => {
    const forty = 'p testbin/testreverse;'.repeat(40);
    const shown = await type(project, ['kh', ...Array(25).fill(forty), 'kh']);
    expect(shown.split(`dlroWolleH\n0\n${exited(0)}\n`)).toHaveLength(1001);
    const [before, after] = shown.match(/^Pages: .*\n.*/gm);
    expect(after).toBe(before);
  });

  test('with damaged headers never harm the kernel', async () => {
    const pick = seededPicker(161);
    const original = readFileSync(join(rootOf(project), 'testbin/testreverse'));
    const [entryAt, segmentTableAt] = [24, 28];
    const tableEnd = original.readUInt32BE(segmentTableAt) + 32 * original.readUInt16BE(44);
    const words = Array.from({ length: tableEnd / 4 }, (_, index) => 4 * index);
    const values = [0, 1, 0x1000, 0x400000, 0x10000000, 0x7ffff000, 0x80000000, 0xffffffff];
    const commands = Array.from({ length: 80 }, (_, index) => {
      const damaged = Buffer.from(original);
      for (let count = 0; count < 3; count++) damaged.writeUInt32BE(pick(values), pick(words));
      // One that still loads must stop at once, rather than run damaged code for ever.
      damaged.writeUInt32BE(pick([0x40000000, 0x40000000, 0x400001, 0x80001000]), entryAt);
      writeFileSync(join(rootOf(project), `d${index}`), damaged.subarray(0, pick([40, 1e6, 1e6, 1e6, 1e6])));
      return `p d${index}`;
    });
    const [before, ...outputs] = await boot(project, ['kh', ...commands, 'kh']);
    expect(outputs.pop()).toEqual(before);
    const endings = new Set(outputs.map(([line]) => /^(Cannot run|Fatal user mode trap) /.exec(line)?.[1]));
    expect(endings).toEqual(new Set(['Cannot run', 'Fatal user mode trap']));
  });
});

describe('the menu', () => {
  test('runs the self-tests, which leave no memory behind', async () => {
    const [before, ...rest] = await boot(project, ['kh', 'tt1', 'sy1', 'sy2', 'sy3', 'km1', 'kh']);
    expect(before[0]).toMatch(/^Pages: \d+ in use, \d+ free$/);
    expect(rest).toEqual([
      [[...'01234567'].map((digit) => digit.repeat(8)).join(''), 'Thread test done.'],
      ['Semaphore test done.'],
      ['Lock test done.'],
      ['CV test done.'],
      ['kmalloc test done.'],
      before,
    ]);
  });

  test('says what is wrong with a command', async () => {
    const answers = {
      nope: 'nope: no such command. Type ? for a list.',
      p: 'Name a program, for example: p testbin/palin',
      'p nope': 'Cannot run nope: No such file or directory',
      'p testbin': 'Cannot run testbin: Is a directory',
      'p small.conf': 'Cannot run small.conf: Not an executable for this machine',
      'p lhd0:x': 'Cannot run lhd0:x: No such device',
      [`p${' x'.repeat(33)}`]: 'A command can have at most 33 words.',
      panic: 'panic: Asked for at the menu',
    };
    expect(await boot(project, Object.keys(answers))).toEqual(Object.values(answers).map((line) => [line]));
  });
});
