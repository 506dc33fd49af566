// From the starter to a hand-in, as a student goes.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { starterFiles } from '../../../main/coursework/starter';
import { Project } from '../../../main/project/project';
import { readSourceFiles } from '../../../main/project/source-files';
import { runCli } from '../../support/cli';
import { scratchFolder, writeFiles } from '../../support/folders';
import { dispatcher, handlers, solve, studentName } from './solution';
import {
  applyPatch,
  asText,
  check,
  expectPatchesToGive,
  hasProgram,
  patchTools,
  readZip,
  reportText,
  starterProject,
} from './support';

let root;
beforeAll(() => void (root = starterProject()));

test('`new --starter` gives the bundled OS with no trace of the solution', async () => {
  const folder = join(scratchFolder(), 'fresh');
  expect((await runCli(['new', folder, '--starter'])).code).toBe(0);
  const files = asText(readSourceFiles(folder));
  expect(files).toEqual(asText(starterFiles()));
  expect(
    Object.entries(files).filter((entry) =>
      /printint|reversestring|sys__exit|exitcode\)|simple_sys|Example St/.test(entry.join()),
    ),
  ).toEqual([]);
});

test('the starter builds without a warning, and earns nothing', async () => {
  expect(await Project.open(root).build({ programs: 'all' })).toMatchObject({
    ok: true,
    diagnostics: [],
    failedPrograms: [],
  });
  const { code, stdout } = await runCli(['check', root, '--json']);
  expect(code).toBe(1);
  const { parts, ...totals } = JSON.parse(stdout);
  expect(totals).toMatchObject({ version: 1, points: 0, maxPoints: 120 });
  expect(parts.map(({ id, passed, points, reason }) => [id, passed, points, reason])).toEqual([
    ['A', false, 0, expect.stringContaining('still says "Your Name Here"')],
    ['B', false, 0, expect.stringContaining('ENOSYS')],
    ['C', false, 0, expect.stringContaining('no stub')],
    ['D', false, 0, expect.stringContaining('no stub')],
    ['E', false, 0, expect.stringContaining('No program calls printint')],
    ['F', false, 0, expect.stringContaining('No program calls reversestring')],
  ]);
});

test.each([
  ['A', 10, 'BCDEF'],
  ['B', 40, 'CDEF'],
  ['C', 70, 'DEF'],
  ['D', 100, 'EF'],
  ['E', 110, 'F'],
  ['F', 120, ''],
])('Part %s brings it to %i points', async (id, points, failed) => {
  solve[id](root);
  const result = await check(root, { name: studentName });
  expect(result, result.reasons).toMatchObject({ points, failed });
  expect(result[id].advice).toEqual([]);
});

describe('the hand-in', () => {
  let zip, report, out;

  test('is written without touching the sources or what is in the root', async () => {
    out = join(root, 'to hand in');
    const own = { '.ide161/root/sys161.conf': 'not a configuration', '.ide161/root/DISK1.img': 'precious' };
    writeFiles(root, { ...own, 'kern/main/main.o': 'stale', 'testbin/parity/parity': '\x7fELF...' });
    const before = asText(readSourceFiles(root));
    const { code, stdout, stderr } = await runCli(['submit', root, '--name', studentName, '--out', out]);
    expect(code, stderr).toBe(0);
    [zip, report] = stdout.trim().split('\n');
    expect([zip, report]).toEqual([join(out, 'Zoë-Park-hand-in.zip'), join(out, 'Zoë-Park-report.docx')]);
    const after = [...readSourceFiles(root)].filter(([path]) => !path.startsWith('to hand in/'));
    expect(asText(after)).toEqual(before);
    for (const [path, text] of Object.entries(own)) expect(readFileSync(join(root, path), 'utf8')).toBe(text);
  });

  test('has the changed sources, and a patch for each part that gives the tree exactly', () => {
    const { files, patches } = readZip(zip);
    const tree = new Map([...readSourceFiles(root)].filter(([path]) => !path.startsWith('to hand in/')));
    const starter = asText(starterFiles());
    expect(asText(files)).toEqual(
      Object.fromEntries(Object.entries(asText(tree)).filter(([path, text]) => starter[path] !== text)),
    );
    expect([...patches.keys()]).toEqual([...'ABCDEF'].map((id, index) => `0${index + 1}-part-${id}.patch`));
    expectPatchesToGive(starterFiles(), [...patches.values()], tree);
  });

  test('proposes for each part just what solving that part changed', () => {
    const [patched, solved] = [0, 1].map(() =>
      writeFiles(scratchFolder(), Object.fromEntries(starterFiles())),
    );
    const withoutBlankLines = (folder) =>
      JSON.stringify(asText(readSourceFiles(folder))).replace(/(\\n)+/g, '\n');
    for (const [name, bytes] of readZip(zip).patches) {
      applyPatch(patchTools[0], patched, bytes);
      solve[/part-(.)/.exec(name)[1]](solved);
      expect(withoutBlankLines(patched), name).toBe(withoutBlankLines(solved));
    }
  });

  test('has a report with the states, the files and real output', () => {
    const text = reportText(report);
    expect(text).toContain(`${studentName}\n`);
    expect(text).toContain('C\nAdd printint\nComplete\n30 of 30\n');
    expect(text).toContain('120 of 120');
    expect(text.slice(text.indexOf('Part D:'), text.indexOf('Part E:'))).toMatch(
      new RegExp(`${dispatcher}[^]*${handlers}`),
    );
    expect(text).toContain(
      `${[-1, 1, 0, 0, 1, 1, 2, 0, 3, 1].map((n) => `value -> ${n}\n`).join('')}[done, status=0]`,
    );
    expect(text).toContain('Output: p testbin/mirror\ndlroWolleH\nvalue -> 0\n');
  });

  test.skipIf(!hasProgram('soffice') || spawnSync('pdftotext', ['-v']).error)(
    'has a report that LibreOffice opens, with a cover page',
    () => {
      const folder = scratchFolder();
      const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
      spawnSync('soffice', [profile, '--headless', '--convert-to', 'pdf', '--outdir', folder, report]);
      const pages = spawnSync('pdftotext', [
        '-layout',
        join(folder, basename(report).replace('.docx', '.pdf')),
        '-',
      ])
        .stdout.toString()
        .split('\f');
      expect(pages[0]).toMatch(/Zoë Park[^]*F +Write testreverse +Complete +10 of 10/);
      expect(pages[0]).not.toContain('Part A:');
      expect(pages[1]).toContain('Part A: Your name at boot');
    },
  );

  test('takes corrections, and shows what fails', async () => {
    const plan = (await runCli(['submit', root, '--plan', '--original', 'starter'])).stdout;
    const [, id] = /^A +(\w+) +kern\/main\/main\.c:\d+ +\+1 -1$/m.exec(plan);
    const { stdout } = await runCli([
      'submit',
      root,
      '--name',
      'Ann <&> Other',
      '--out',
      out,
      '--move',
      `${id}=other`,
      '--move',
      'testbin/Makefile=F',
    ]);
    const [second, secondReport] = stdout.trim().split('\n');
    const { patches, files } = readZip(second);
    expect([...files.keys()].filter((path) => path.startsWith('to hand in'))).toEqual([]);
    expect(Buffer.from(patches.get('06-other.patch')).toString()).toContain('Zoe Park');
    expect(Buffer.from(patches.get('04-part-E.patch')).toString()).not.toContain('testbin/Makefile');
    expect(reportText(secondReport)).toContain('A\nYour name at boot\nNot complete\n0 of 10\n');
  });

  test.each([
    [['--out', 'x'], /Give your name/],
    [['--plan', '--original', 'yesterday'], /names no original/],
    [['--plan', '--move', 'nothing=A'], /not a change/],
    [['--plan', '--assignment', 'nothing'], /There is no assignment "nothing"/],
  ])('refuses %j', async (args, message) => {
    expect(await runCli(['submit', root, ...args])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
