import { join } from 'node:path';
import { create } from 'tar';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/folders';
import { courseTree, hasTree } from '../support/projects';
import { openWindow } from './harness';

async function typeAtMenu(ide, line, expected) {
  await ide.waitForConsole(/menu\]:\s*$/);
  await ide.type(`${line}\n`);
  await ide.waitForConsole(expected);
}

test.skipIf(!hasTree('release'))(
  'the 1.11 release opens from an archive, boots and passes its tests',
  async () => {
    const folder = scratchFolder();
    await create({ gzip: true, file: join(folder, 'course.tar.gz'), cwd: process.env.IDE161_TREES }, [
      'release',
    ]);
    const ide = await openWindow();
    await ide.click(/^From an archive/);
    await ide.role('textbox', 'Location').fill(folder);
    await ide.role('textbox', 'Archive').fill(join(folder, 'course.tar.gz'));
    await ide.click('Create');
    await ide.editor('kern/main/main.c').waitFor();
    await ide.run();
    await typeAtMenu(ide, 'tt1', 'Thread test done');
    await typeAtMenu(ide, 'sy1', 'Semaphore test done');
    await typeAtMenu(ide, 'km1', 'kmalloc test done');
    expect(await ide.role('combobox', 'Config').inputValue()).toBe('ASST0');
    await ide.screenshots('release');
  },
);

test.skipIf(!hasTree('FFieryL'))('a finished course tree runs its own program', async () => {
  const ide = await openWindow(courseTree('FFieryL'));
  await ide.run('testbin/testA');
  await ide.waitForConsole(/1\s+2\s+3\s+4\s+5/);
});

test.skipIf(!hasTree('ops-class'))('OS/161 2.0 boots on the CPUs that were set', async () => {
  const ide = await openWindow(courseTree('ops-class'));
  await ide.click('Machine Settings');
  await ide.role('combobox', 'CPUs').selectOption('3');
  await ide.click('Save');
  await ide.see('3 CPUs');
  await ide.run('');
  await ide.waitForConsole('3 CPUs online');
});
