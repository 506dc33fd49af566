import { cpSync, existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { runCli } from '../../support/cli';
import { scratchFolder, writeFiles } from '../../support/folders';
import { exampleProject } from '../../support/projects';
import { classic, kernelMain } from '../../toolchain/trees';

const rowsOf = (table) =>
  table
    .trim()
    .split('\n')
    .slice(2)
    .map((row) =>
      row
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );

test('each tree of a folder gets a row, and none is written to', async () => {
  const [folder, work] = [scratchFolder(), scratchFolder()];
  cpSync(exampleProject(), join(folder, 'example'), { recursive: true });
  renameSync(join(folder, 'example/.ide161'), join(work, 'example'));
  const conflicted = { ...classic, 'kern/conf/conf.kern': '<<<<<<< HEAD\n' };
  writeFiles(folder, {
    'conflicted.zip': zipSync(
      Object.fromEntries(
        Object.entries(conflicted).flatMap(([path, text]) =>
          path.startsWith('kern') ? [[path, Buffer.from(text)]] : [],
        ),
      ),
    ),
    'notes/todo.txt': '',
  });
  writeFiles(join(folder, 'silent/src'), { ...classic, 'kern/main/main.c': kernelMain('for (;;);') });

  const { stdout, code } = await runCli(['trees', folder, '--work', work, '--programs', 'palin,fault']);
  expect(rowsOf(stdout)).toEqual([
    ['conflicted.zip', '1.11', 'ASST0', '0 of 0', 'Does not build: merge markers in 1 file'],
    ['example', '1.11', 'ASST0', expect.stringMatching(/^(\d+) of \1$/), 'Passes; palin'],
    ['notes', '', '', '', expect.stringContaining('not an OS/161 source tree')],
    ['silent', '1.11', 'ASST0', '1 of 1', 'Fails: hangs before it prints anything'],
  ]);
  expect(code).toBe(1);
  expect(
    ['example', 'silent', 'silent/src'].filter((name) => existsSync(join(folder, name, '.ide161'))),
  ).toEqual([]);
});
