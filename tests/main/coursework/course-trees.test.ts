import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadAssignment } from '../../../main/coursework/assignment/load';
import { patchesOf } from '../../../main/coursework/hand-in/changes';
import { compareWithOriginal } from '../../../main/coursework/hand-in/plan';
import { findPlace } from '../../../main/coursework/landmarks';
import { Sources } from '../../../main/coursework/sources';
import { findTours } from '../../../main/coursework/tours';
import { applyInsertions } from '../../../main/coursework/wiring/insertions';
import { planNewCall } from '../../../main/coursework/wiring/new-call';
import { analyseWiring } from '../../../main/coursework/wiring/wiring';
import { Project } from '../../../main/project/project';
import { readSourceFiles } from '../../../main/project/source-files';
import { courseTree, edit, hasTree } from '../../support/projects';
import { addProgram, handlers, solve, studentName } from './solution';
import { adviceOf, applyFix, assignment, check, expectPatchesToGive, setSources } from './support';

const problemsOf = async (root) =>
  (await analyseWiring(Project.open(root), await Sources.read(root), [])).problems;

describe.skipIf(!hasTree('release'))('the 1.11 release', () => {
  let root;

  test('earns nothing, and has no wiring problems', async () => {
    root = courseTree('release');
    expect(await problemsOf(root)).toEqual([]);
    const result = await check(root);
    expect(result.points).toBe(0);
    expect(result.B.reason).toContain('ENOSYS');
  });

  test('has every stop of the tour and a place for every hint', async () => {
    const sources = await Sources.read(join(process.env.IDE161_TREES, 'release'));
    expect(findTours(sources).map(({ stops }) => stops.length)).toEqual([11, 10]);
    for (const { at } of assignment.parts.flatMap(({ hints }) => hints))
      expect(findPlace(sources, at)?.line).toBeGreaterThan(0);
  });

  test('earns 120 points with the solution that passes on the starter', async () => {
    for (const step of Object.values(solve)) step(root);
    const result = await check(root, { name: studentName });
    expect(result, result.reasons).toMatchObject({ points: 120 });
    expect(result.parts.flatMap(({ advice }) => advice)).toEqual([]);
    // The menu prints at the same time, and none of that is the program's.
    expect(result.F.runs[0].output).toBe('dlroWolleH\nvalue -> 0\n[done, status=0]');
    expect(await problemsOf(root)).toEqual([]);
  });

  test('gets a patch for each part', async () => {
    const project = Project.open(root);
    const patches = patchesOf((await compareWithOriginal(project, assignment, {})).files, assignment.parts);
    expect(patches.map(({ part }) => part).join('')).toBe('ABCDEF');
    expectPatchesToGive(
      project.original.files(),
      patches.map(({ bytes }) => bytes),
      readSourceFiles(root),
    );
  });

  test.each([
    ['sleeps', 'clocksleep(2);', ''],
    ['spins until the program ends', '{ extern volatile int ended; while (!ended); ended = 0; }', ''],
    [
      'never comes back',
      'for (;;) thread_yield();',
      "After a program ends, the kernel's menu does not come back.",
    ],
  ])('passes with a menu that %s', async (_, wait, advice) => {
    const solved = readSourceFiles(root);
    onTestFinished(() => setSources(root, solved));
    edit(root, 'kern/main/menu.c', /(\ncommon_prog\([^]*?\n)(\treturn 0;)/, `$1${wait}\n$2`);
    edit(root, handlers, /(int sys_exit[^]*?)(thread_exit)/, 'volatile int ended;\n$1ended = 1; $2');
    const result = await check(root, { name: studentName });
    expect(result, result.reasons).toMatchObject({ points: 120 });
    expect(adviceOf(result.B)).toBe(advice);
  });

  test('takes a new system call, and explains its own traps', async () => {
    applyInsertions(
      root,
      planNewCall(await Sources.read(root), 'int shout(const char *text, size_t length, int *count)')
        .insertions,
    );
    edit(root, handlers, 'copyinstr(text, copy, n + 1, NULL)', 'copyin(text, copy, n)');
    edit(root, handlers, 'thread_exit(status);', 'for (;;) thread_yield();');
    edit(root, 'testbin/mirror/mirror.c', 'printint(rev', 'printf("%d\\n", rev');
    addProgram(root, 'loud', 'return shout("a", 1, 0) + printint(0);');
    const result = await check(root, { name: studentName });
    expect(result.failed).toBe('BDF');
    expect(result.B.reason).toContain('the thread never ended');
    expect(adviceOf(result.D)).toContain('`copyin` refuses a length of 0');
    expect(adviceOf(result.F)).toContain('no `write` call');
    expect(await Project.open(root).build({ programs: ['testbin/loud'] })).toMatchObject({ ok: true });
  });
});

describe.skipIf(!hasTree('FFieryL'))("another year's answer", () => {
  let root;
  const underItsOwnRules = () => check(root, { name: 'Mark Lu', rules: loadAssignment('multiples-of-5') });

  // Its own programs ignore results, which hid this. The kernel that gcc built from it fails in the same way.
  test('has calls that fail, because its cases never set `err`', async () => {
    root = courseTree('FFieryL');
    const result = await underItsOwnRules();
    expect(result.failed).toBe('CD');
    expect(result.C.reason).toContain('stray error code');
    expect(adviceOf(result.C)).toContain('never sets `err`');
  });

  test("passes its own year's rules after the editor's quick fixes, and not ours", async () => {
    for (const problem of (await problemsOf(root)).filter(({ flag }) => flag === 'syscall-err').reverse())
      applyFix(root, problem);
    const own = await underItsOwnRules();
    expect(own, own.reasons).toMatchObject({ points: 120 });
    expect(adviceOf(own.D)).toContain('bad pointer');
    const ours = await check(root);
    expect(ours.failed).toBe('CDEF');
    expect(ours.C.reason).toBe('printint(4) should print 4 and return 0, but it returned 1.');
  });
});

describe.skipIf(!hasTree('ops-class'))('a 2.x tree', () => {
  test('has its calls in the table, and takes a new one', async () => {
    const root = courseTree('ops-class');
    const project = Project.open(root);
    applyInsertions(
      root,
      planNewCall(await Sources.read(root), 'int shout(const char *text, size_t length)').insertions,
    );
    const { rows, problems } = await analyseWiring(project, await Sources.read(root), []);
    expect(rows.filter(({ begun }) => begun).map(({ name }) => name)).toEqual(['__time', 'reboot', 'shout']);
    expect(problems).toEqual([]);
    expect(await project.build({ programs: [] })).toMatchObject({ ok: true });
  });
});
