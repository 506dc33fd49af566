import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { dispatcher, handlers, numbers, read, solve, studentName } from '../main/coursework/solution';
import { readZip, reportText, starterProject } from '../main/coursework/support';
import { openWindow } from './harness';

let ide;
beforeAll(async () => void (ide = await openWindow(starterProject())));

const part = (id) => ide.role('listitem', `Part ${id}`);
const score = (text) => ide.see(text, ide.role('status', 'Score'));

async function inspect(name) {
  expect(await ide.accessibilityProblems()).toEqual([]);
  await ide.screenshots(name);
}

test('a hint leads to the greeting, and Check saves it and gives its points', async () => {
  await ide.press('Mod+Shift+A');
  await ide.role('textbox', 'Your name').fill(studentName);
  await part('A').getByRole('link').click();
  await ide.editor('kern/main/main.c').waitFor();
  await ide.edit('Your Name Here', 'Zoe Park');
  await ide.click('Check');
  await score('10 of 120 points');
  await part('A').getByRole('img', { name: 'Passed' }).waitFor();
  await ide.see('failed with ENOSYS', part('B'));
  expect(await ide.call('coursework.checkState')).toMatchObject({ stale: false });
  await inspect('assignment');
});

test('the tour opens each stop', async () => {
  await ide.click('Guided tour');
  await ide.click('Start the tour');
  await ide.editor('kern/main/menu.c').waitFor();
  await ide.click('common_exception');
  await ide.click('Next');
  await ide.editor('kern/arch/mips/mips/trap.c').waitFor();
  await ide.see('Interrupts, faults and system calls all arrive here');
  await inspect('tour');
  await ide.click('Guided tour');
});

test('New system call shows its changes, and then fills a row of the table', async () => {
  solve.B(ide.folder);
  await score('before your last changes');
  await ide.click('Show the table');
  await ide.see('#define SYS_printint 32', ide.role('list', 'What printint needs'));
  await inspect('wiring');
  await ide.command('New System Call');
  await ide.type('int printint(double c)');
  await ide.see('32-bit register');
  await ide.role('textbox', 'Prototype, as programs will call it').fill('int printint(int c)');
  await ide.see('case SYS_printint', ide.role('region', dispatcher));
  expect(read(ide.folder, numbers)).not.toContain('printint');
  await inspect('new-call');
  await ide.click('Make these changes');
  await ide.editor(handlers).waitFor();
  await expect.poll(() => ide.editorText()).toContain('Write printint here');
  await ide.edit('*retval = 0;', 'kprintf("%d\\n", c); *retval = c & 1;');
  await ide.command('System Call Table');
  await ide.role('table', 'Wired').getByRole('rowheader', { name: 'printint' }).waitFor();
});

test('a slip is a problem as it is typed, and a failed link names the step', async () => {
  await ide.openFile(numbers);
  await ide.edit(' 32', ' 0x1f');
  await ide.command('Show Problems');
  await ide.see('31 is already the number of lstat');
  await ide.edit(' 0x1f', ' 32');
  await ide.page.getByText('31 is already the number').first().waitFor({ state: 'detached' });
  await ide.openFile('kern/conf/conf.kern');
  await ide.edit('file\tuserprog/simple', '#file\tuserprog/simple');
  await ide.click('Build');
  await ide.see(/undefined symbol: sys_printint\. .* Add the line file userprog\/simple_syscalls\.c/);
  await ide.openFile('kern/conf/conf.kern');
  await ide.edit('#file\tuserprog/simple', 'file\tuserprog/simple');
});

test('the hand-in takes a correction and a reason, and says what is not complete', async () => {
  solve.E(ide.folder);
  await ide.click('Hand in');
  const partA = ide.role('region', 'Part A: Your name at boot');
  await partA.getByRole('textbox', { name: 'Reason for kern/main/main.c' }).fill('So that it greets me');
  await ide.page.getByRole('combobox', { name: 'Part of testbin/Makefile' }).selectOption('other');
  await ide.see('testbin/Makefile', ide.role('region', 'Other changes'));
  await ide.click('Check and write the zip and report');
  await ide.see('Written, with 80 of 120 points. The cover page shows as not complete: D, F.');
  await inspect('hand-in');
  const folder = join(ide.folder, 'hand-in');
  expect([...readZip(join(folder, 'Zoë-Park-hand-in.zip')).patches.keys()].join()).toBe(
    '01-part-A.patch,02-part-B.patch,03-part-C.patch,04-part-E.patch,05-other.patch',
  );
  expect(reportText(join(folder, 'Zoë-Park-report.docx'))).toContain('So that it greets me');

  await ide.role('combobox', 'The patches apply to').selectOption('git');
  await ide.press('Enter');
  await ide.see(/Git cannot read that revision|Git is not installed/);
  await ide.role('combobox', 'The patches apply to').selectOption('starter');
  await partA.waitFor();
});

test("the result outlives a restart, and not a change to another year's rules", async () => {
  await ide.restart();
  await ide.command('Show Assignment');
  await score('80 of 120 points');
  await ide.click("Another year's rules");
  await ide.role('combobox', 'Assignment').selectOption('multiples-of-5');
  await score('Check boots your kernel');
  await Promise.all([ide.call('coursework.check'), ide.call('coursework.cancelCheck')]);
  expect(await ide.call('coursework.checkState')).toMatchObject({ progress: null, last: null });
});
