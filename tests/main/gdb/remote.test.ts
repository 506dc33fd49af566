import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { frame, PacketReader } from '../../../main/gdb/packets';
import { runCli } from '../../support/cli';
import { exampleProject } from '../../support/projects';
import { debuggee, lineOf } from '../debugger/debuggee';
import { expectAgreement } from './agreement';
import { hasGdb, runGdb, startSys161 } from './gdb';

const folder = exampleProject();
const root = join(folder, '.ide161', 'root');
const handlers = 'kern/userprog/simple_syscalls.c';

async function rawClient({ address }) {
  const socket = connect(Number(address.split(':')[1]), '127.0.0.1')
    .setEncoding('latin1')
    .setNoDelay();
  await once(socket, 'connect');
  const [reader, waiting] = [new PacketReader(), []];
  socket.on('data', (text) => reader.read(text).forEach(({ data }) => waiting.shift()?.(data)));
  const ask = (packet) =>
    new Promise((resolve) => (waiting.push(resolve), socket.write(frame(packet), 'latin1')));
  return { socket, ask };
}

describe.skipIf(!hasGdb)('with gdb', () => {
  test.skipIf(process.platform === 'win32')(
    'watches, goes back, changes the present, and sees the machine halt',
    async () => {
      const machine = await startSys161(root, '-w', 'kernel', 'p testbin/testprint; q');
      expect([machine.address, machine.stdout]).toEqual(['.sockets/gdb', '']);
      const printed = await runGdb(
        root,
        machine.address,
        ...[
          'break sys_printint if number == 3',
          'continue',
          'delete',
          'watch -l *retval',
          'continue',
          'reverse-continue',
        ],
        ...[
          'x/i $pc',
          'set var number = 9',
          'delete',
          'reverse-finish',
          'print tf->tf_v0',
          'tbreak sys_printint',
          'continue',
        ],
        ...[
          'print number',
          'tbreak sys_printint',
          'reverse-continue',
          'reverse-continue',
          'tbreak sys__exit',
          'continue',
        ],
        ...['print strlen(curthread->t_name)', 'set var exitcode = 7', 'continue'],
      );
      expect(printed).toMatch(
        /Old value = 0\nNew value = 1\n[^]*Old value = 1\nNew value = 0\n[^]*=> .*<sys_printint\+\d+>:\tsw\t/,
      );
      expect(printed).toMatch(
        /\$1 = 32\n[^]*\$2 = 3\n[^]*No more reverse-execution history[^]*\$3 = 17\n[^]*exited normally/,
      );
      expect(await machine.code).toBe(0);
      expect(machine.stderr).toContain('The past cannot be changed');
      expect(machine.stdout.match(/^-?\d$/gm).join(' ')).toBe('-1 1 0 0 1 1 2 0 3 1');
      expect(machine.stdout).toContain('exited with code 7');
      expect(existsSync(join(root, '.sockets', 'gdb'))).toBe(false);
    },
  );

  test('lines, frames and values agree with the window’s', async () => {
    const ide = await debuggee(folder);
    const line = lineOf(folder, handlers, 'kprintf("%c", ch)');
    await expectAgreement(ide, {
      file: handlers,
      line,
      condition: 'i == 5',
      program: 'testbin/testreverse',
      steps: 5,
    });
  });
});

test('a running machine can be interrupted and left, and takes one gdb at a time', async () => {
  const machine = await startSys161(root, '-p', '0', 'kernel');
  expect(machine.address).toMatch(/^127\.0\.0\.1:\d+$/);
  const { socket, ask } = await rawClient(machine);
  expect(await ask('?')).toBe('T05thread:1;');
  await once((await rawClient(machine)).socket, 'close');
  const stopped = ask('c');
  await expect.poll(() => machine.stdout).toContain('menu]: ');
  socket.write('\x03');
  expect(await stopped).toBe('T02thread:1;');
  expect(await ask('bc')).toBe('T05replaylog:begin;thread:1;');

  const second = await runCli(['sys161', '-p', machine.address.split(':')[1], 'kernel'], { cwd: root });
  expect([second.code, second.stderr]).toEqual([2, expect.stringContaining('is in use')]);
  expect(await ask('D')).toBe('OK');
  machine.child.stdin.write('q\r');
  expect(await machine.code).toBe(0);
  expect(machine.stdout.match(/teaching kernel/g)).toHaveLength(1);
});

test('any packet gets an answer, and a web request gets none', async () => {
  const machine = await startSys161(root, '-w', '-p', '0', 'kernel');
  const { socket, ask } = await rawClient(machine);
  const number = fc.constantFrom(
    '0',
    '1',
    '4',
    '25',
    '48',
    '80001000',
    'ffffffff80001000',
    'fffffffe',
    '-1',
    'f'.repeat(40),
    '',
    'zz',
  );
  const piece = fc.oneof(
    number,
    number,
    fc.constantFrom(',', ',', ':', ';', '='),
    fc.string({ maxLength: 3 }),
  );
  const start = fc.constantFrom(
    ...'gGpPmMzZHTqQvX?!',
    'Hg',
    'Z0,',
    'Z2,',
    'z3,',
    'bs',
    'qXfer:features:read:target.xml:',
    'qThreadExtraInfo,',
  );
  const packets = fc.sample(fc.tuple(start, fc.array(piece, { maxLength: 5 })), { seed: 161, numRuns: 1500 });
  const replies = new Set();
  for (const [first, rest] of packets)
    replies.add((await ask(first + rest.join(''))).replace(/^[\da-f]{8,}$/, 'data'));
  expect([...replies]).toEqual(expect.arrayContaining(['', 'OK', 'E16', 'data']));
  expect(replies).not.toContain('E05');
  socket.end(frame('k'));
  expect(await machine.code).toBe(3);

  const other = await startSys161(root, '-w', '-p', '0', 'kernel');
  const page = await rawClient(other);
  page.socket.write(`POST / HTTP/1.1\r\n\r\n${frame('k')}`);
  await once(page.socket, 'close');
  await expect.poll(() => other.stdout).toContain('menu]: ');
});
