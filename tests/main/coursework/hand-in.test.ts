import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { compareTrees, partOrder, patchesOf } from '../../../main/coursework/hand-in/changes';
import { writeHandIn } from '../../../main/coursework/hand-in/hand-in';
import { compareWithOriginal } from '../../../main/coursework/hand-in/plan';
import { starterFiles } from '../../../main/coursework/starter';
import { loadCParser } from '../../../main/language/syntax/c-parser';
import { Project } from '../../../main/project/project';
import { scratchFolder, writeFiles } from '../../support/folders';
import { edit, exampleProject } from '../../support/projects';
import { assignment, expectPatchesToGive, hasProgram, readZip, reportText } from './support';

const parseC = await loadCParser();
const { parts } = assignment;
const tree = (texts) =>
  new Map(
    Object.entries(texts).flatMap(([path, text]) =>
      text === undefined ? [] : [[path, Buffer.from(text, 'latin1')]],
    ),
  );
const changesOf = (files) => files.flatMap(({ changes }) => changes);

/** Deals the changes out among the parts, as a student might, and applies the patches. */
function expectRoundTrip(before, after, deal) {
  const proposed = changesOf(compareTrees(before, after, parts, {}, parseC));
  const moves = Object.fromEntries(proposed.map(({ id }, index) => [id, partOrder(parts)[deal(index) % 7]]));
  const patches = patchesOf(compareTrees(before, after, parts, moves, parseC), parts);
  expectPatchesToGive(
    before,
    patches.map(({ bytes }) => bytes),
    after,
  );
}

describe('patches give the tree exactly', () => {
  const lines = (count, mark) => Array.from({ length: count }, (_, index) => `${mark}${index}\n`).join('');
  const awkward = {
    'crlf.c': ['a\r\nb\r\nc\r\n', 'a\r\nB\r\nc\r\nd\r\n'],
    'to crlf.c': ['a\nb\n', 'a\r\nb\r\n'],
    'old mac.c': ['a\rb\r', 'a\rc\r'],
    'loses its end.c': ['a\nb\n', 'a\nb'],
    'gains an end.c': ['a\nb', 'a\nb\nprintint\n'],
    'latin1.c': ['caf\xe9\n', 'caf\xe9\nna\xefve\n'],
    'utf16.c': ['\xff\xfea\0\n\0', '\xff\xfeb\0\n\0'],
    'new folder/new é "file".c': [undefined, 'x'],
    'new and empty': [undefined, ''],
    'gone/deleted file.c': ['x\r\n', undefined],
    'deleted and empty': ['', undefined],
    emptied: ['x\n', ''],
    filled: ['', 'x\n'],
    'looks like a patch': ['-- a\n++ b\n', '@@ -1 +1 @@\n\\ No newline at end of file\ndiff --git a b\n'],
    rewritten: [lines(1600, 'old'), lines(1600, 'new')],
    'was a file': ['x\n', undefined],
    'was a file/now a folder': [undefined, 'y\n'],
    'was a folder/file': ['x\n', undefined],
    'was a folder': [undefined, 'y\n'],
  };
  const side = (index) =>
    tree(
      Object.fromEntries(
        Object.entries(awkward)
          .filter(([path]) => process.platform !== 'win32' || !path.includes('"'))
          .map(([path, pair]) => [path, pair[index]]),
      ),
    );

  test('for awkward files, in one patch or in many', () => {
    expectRoundTrip(side(0), side(1), () => 0);
    expectRoundTrip(side(0), side(1), (index) => index);
    expectRoundTrip(side(0), side(1), (index) => 1000 - index);
  });

  test('for random edits, dealt out at random', () => {
    const text = fc.option(
      fc
        .array(
          fc.constantFrom('a\n', 'a\n', 'b\n', '\n', 'c\r\n', 'printint\n', 'exit\n', '\xe9', '\r', '\0'),
          { maxLength: 30, size: 'max' },
        )
        .map((all) => all.join('')),
      { nil: undefined },
    );
    const pairs = fc.sample(fc.tuple(text, text), { seed: 161, numRuns: 200 });
    const deals = fc.sample(fc.nat(6), { seed: 7, numRuns: 997 });
    const [before, after] = [0, 1].map((index) =>
      tree(Object.fromEntries(pairs.map((pair, number) => [`f ${number}.c`, pair[index]]))),
    );
    expectRoundTrip(before, after, (index) => deals[index % deals.length]);
  });
});

test('build products and earlier hand-ins stay out', () => {
  const before = tree({ 'testbin/a/depend.mk': '', 'testbin/a/a': '\x7fELF' });
  const after = tree({
    'testbin/a/depend.mk': 'x',
    'testbin/b/depend.mk': '',
    'defs.mk': 'x',
    'lib/libc/syscalls.S': 'x',
    'me.zip': 'x',
    'a.c.orig': 'x',
  });
  expect(compareTrees(before, after, parts, {}, parseC).map(({ path }) => path)).toEqual([
    'testbin/b/depend.mk',
  ]);
});

describe('the worked example against an original', () => {
  const project = Project.open(exampleProject());
  const compare = (original, moves) => compareWithOriginal(project, assignment, { original, moves });
  const summary = ({ files }) =>
    Object.fromEntries(files.map(({ path, changes }) => [path, changes.map(({ part }) => part).join('')]));
  const sharedOut = {
    'include/unistd.h': 'CD',
    'kern/arch/mips/mips/syscall.c': 'BCD',
    'kern/arch/mips/mips/trap.c': 'B',
    'kern/conf/conf.kern': 'B',
    'kern/include/kern/callno.h': 'CD',
    'kern/include/syscall.h': 'BCD',
    'kern/include/thread.h': 'B',
    'kern/main/main.c': 'A',
    'kern/thread/thread.c': 'BBB',
    'kern/userprog/simple_syscalls.c': 'BCD',
    'testbin/Makefile': 'FEF',
    ...Object.fromEntries(
      Object.entries({ testA: 'F', testprint: 'E', testreverse: 'F' }).flatMap(([name, part]) => [
        [`testbin/${name}/Makefile`, part],
        [`testbin/${name}/${name}.c`, part],
      ]),
    ),
  };

  test('as first opened, nothing differs', async () => {
    expect(await compare({ kind: 'opened' })).toMatchObject({
      files: [],
      warnings: [expect.stringContaining('Nothing differs')],
    });
  });

  test('the starter, and an archive of it', async () => {
    expect(summary(await compare({ kind: 'starter' }))).toEqual(sharedOut);
    const file = join(scratchFolder(), 'course.zip');
    writeFileSync(file, zipSync({ os161: Object.fromEntries(starterFiles()) }));
    expect(summary(await compare({ kind: 'archive', file }))).toEqual(sharedOut);
    writeFileSync(file, zipSync({ notes: Buffer.from('x') }));
    await expect(compare({ kind: 'archive', file })).rejects.toThrow('course.zip');
  });

  test.skipIf(!hasProgram('git'))('a git revision, with the tree in a folder of the repository', async () => {
    const root = writeFiles(join(scratchFolder(), 'src'), Object.fromEntries(starterFiles()));
    const git = (...args) =>
      execFileSync(
        'git',
        [
          '-c',
          'user.name=Test',
          '-c',
          'user.email=test@example.invalid',
          '-c',
          'core.autocrlf=false',
          ...args,
        ],
        { cwd: join(root, '..'), stdio: 'pipe' },
      );
    for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Start']]) git(...args);
    edit(root, 'kern/main/main.c', 'Your Name Here', 'Ann');
    edit(root, 'kern/vm/coremap.c', /\n/g, '\r\n');
    const against = (revision) =>
      compareWithOriginal(Project.open(root), assignment, { original: { kind: 'git', revision } });
    const comparison = await against('HEAD');
    expect(summary(comparison)).toEqual({ 'kern/main/main.c': 'A', 'kern/vm/coremap.c': 'other' });
    expect(comparison.warnings).toEqual([
      expect.stringContaining('Only the line ends have changed in kern/vm/coremap.c'),
    ]);
    await expect(against('nowhere')).rejects.toThrow('Git cannot read that revision');
    await expect(against('--help')).rejects.toThrow('not a git revision');
  });

  test('a correction outlives an edit elsewhere in the file', async () => {
    const caseOf = ({ files }) =>
      changesOf(files).find(({ preview }) => preview.join().includes('case SYS_printint'));
    const moves = { [caseOf(await compare({ kind: 'starter' })).id]: 'E' };
    edit(project.root, 'kern/arch/mips/mips/syscall.c', /^/, '/* By Ann. */\n');
    expect(caseOf(await compare({ kind: 'starter' }, moves)).part).toBe('E');
  });

  test("keeps users' text as text, and never replaces an earlier report", async () => {
    const results = parts.map(({ id, title }) => ({
      id,
      title,
      passed: false,
      points: 0,
      maxPoints: 1,
      reason: '',
      advice: [],
      runs: [{ title: 'p', output: 'bell\x07 </w:t> \ud800' }],
    }));
    const handIn = {
      folder: scratchFolder(),
      studentName: '../<b>Ann</b>',
      assignment,
      comparison: await compare({ kind: 'starter' }),
      check: { config: 'ASST0', points: 0, maxPoints: 6, parts: results },
      reasons: { 'A:kern/main/main.c': 'To greet <you>' },
    };
    const first = await writeHandIn(handIn);
    expect(first.report).toBe(join(handIn.folder, 'b-Ann-b-report.docx'));
    expect(reportText(first.report)).toMatch(
      /\.\.\/<b>Ann<\/b>[^]*To greet <you>[^]*bell\ufffd <\/w:t> \ufffd/,
    );
    writeFileSync(first.report, 'my own words');
    const second = await writeHandIn(handIn);
    expect(readFileSync(first.report, 'utf8')).toBe('my own words');
    expect(Buffer.from(readZip(second.zip).entries['README.txt']).toString()).toContain('01-part-A.patch');
  });
});
