import { beforeAll, expect, it } from 'vitest';
import { placeIn, plantBugs } from '../main/diagnose/planted';
import { edit, exampleProject } from '../support/projects';
import { openWindow } from './harness';

const handlers = 'kern/userprog/simple_syscalls.c';
let ide;

beforeAll(async () => {
  const folder = plantBugs(exampleProject());
  edit(
    folder,
    'testbin/testprint/testprint.c',
    '_exit(0);',
    '{ int n; for (n = 0; n < 400; n++) write(1, "", 0); } $&',
  );
  ide = await openWindow(folder);
});

const banner = () => ide.role('region', 'What went wrong');
const rows = () => ide.role('table', 'System calls').locator('tbody').getByRole('row');
const cellsOf = (row) => row.getByRole('cell').allTextContents();

async function expectEditorAt({ file, line }) {
  await ide.editor(file).waitFor();
  await ide.see(new RegExp(`^Ln ${line},`));
}

it('lists the system calls of a run that began with the panel closed, and links both ends', async () => {
  await ide.run('testbin/testA');
  await ide.waitForConsole(/testA: passed/);
  expect(await banner().count()).toBe(0);
  await ide.click('System Calls', 'tab');
  await ide.see('no return');
  const row = rows().filter({ hasText: '"stressed"' });
  const [from, to] = [
    placeIn(ide.folder, 'testbin/testA/testA.c', 'stressed'),
    placeIn(ide.folder, handlers, 'int sys_reversestring'),
  ];
  expect(await cellsOf(row)).toEqual([
    '1 testA',
    'reversestring("stressed", 8)',
    '0',
    `testA.c:${from.line}`,
    'view',
  ]);
  await row.getByRole('link').last().click();
  await expectEditorAt(to);
  await row.getByRole('link').first().click();
  await expectEditorAt(from);
  expect(await ide.accessibilityProblems()).toEqual([]);

  await ide.role('textbox', 'Filter system calls').fill('efault -null');
  await expect
    .poll(() => rows().allTextContents())
    .toEqual([expect.stringContaining('reversestring(0x80000000, 4)-1 EFAULT')]);
  await ide.role('textbox', 'Filter system calls').fill('');
  await ide.screenshots('strace');
});

it('follows a long trace to its end, and scrolls back to its start', async () => {
  await ide.command('Show System Calls');
  await ide.run('testbin/testprint');
  await rows()
    .filter({ hasText: /testprint_exit/ })
    .waitFor();
  expect(await rows().count()).toBeLessThan(200);
  await ide.page.locator('.trace-scroller').evaluate((scroller) => scroller.scrollTo(0, 0));
  await ide.see('printint(-1)');
});

it('explains a NULL store in a handler, with links that lead to it', async () => {
  await ide.openFile(handlers);
  await ide.edit('kprintf("%d\\n", number);', 'retval = NULL;');
  await ide.run('testbin/testA');
  await ide.see('The kernel wrote through a NULL pointer, in sys_printint.', banner());
  await ide.see('retval is NULL.', banner());
  await ide.see('The kernel crashed.');
  await ide.see('unfinished');
  const frames = banner().getByRole('listitem');
  expect(await frames.first().textContent()).toMatch(/^sys_printint/);
  await frames.filter({ hasText: /^main/ }).getByRole('link').click();
  await expectEditorAt(placeIn(ide.folder, 'testbin/testA/testA.c', 'printint(42)'));
  await banner().getByRole('link').first().click();
  await expectEditorAt(placeIn(ide.folder, handlers, '*retval = number'));
  expect(await ide.accessibilityProblems()).toEqual([]);
  await ide.screenshots('crash');

  await banner()
    .getByRole('button', { name: /inner frames/ })
    .click();
  expect(await frames.first().textContent()).toMatch(/^panic/);
  await ide.click('Dismiss Explanation');
  expect(await banner().count()).toBe(0);
  await ide.openPage();
  await ide.see('retval is NULL.', banner());
});

it('forgets the crash at the next run, and keeps each failure of that one', async () => {
  await ide.run('');
  await ide.waitForConsole(/menu\]:$/m);
  expect(await banner().count()).toBe(0);
  await ide.call('console.type', { text: 'bug scribble\rbug cycle\r' });
  await ide.see('Thread "Ann" waits for lock "right fork", held by "Bob":', banner());
  await ide.screenshots('deadlock');
  await ide.click('Earlier Explanation');
  await ide.see(/overwrote its own code/, banner());
});
