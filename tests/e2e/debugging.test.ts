import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { exampleProject } from '../support/projects';
import { openWindow } from './harness';

const handlers = 'kern/userprog/simple_syscalls.c';
const program = 'testbin/testprint/testprint.c';
let ide;
beforeAll(async () => {
  ide = await openWindow(exampleProject());
});

const stoppedAt = (text) =>
  expect
    .poll(() => ide.page.locator('.stop-line').allTextContents())
    .toEqual([expect.stringContaining(text)]);
const row = (tree, name) => ide.role('tree', tree).getByRole('treeitem', { name });
const note = () => ide.role('status', 'Debugger');
const stored = () => JSON.parse(readFileSync(join(ide.folder, '.ide161/debug.json'), 'utf8'));

async function clickGutter(text, options) {
  const line = await ide.editor().getByText(text).first().boundingBox();
  const gutter = await ide.page.locator('.breakpoint-gutter').boundingBox();
  await ide.page.mouse.click(gutter.x + gutter.width / 2, line.y + line.height / 2, options);
}

test('a breakpoint with a condition, steps both ways through a system call, and what is shown there', async () => {
  await ide.openFile(program);
  await clickGutter('int result', { button: 'right' });
  await ide.role('textbox', 'Stop only when').fill('number == 2');
  await ide.press('Enter');
  await ide.page.locator('.dialog').waitFor({ state: 'detached' });
  await ide.press('F5');
  await stoppedAt('int result = printint(number);');
  await row('Variables', 'number 2').waitFor();

  await ide.press('F11');
  await stoppedAt('kprintf("%d\\n", number);');
  await row('Call stack', 'system call in testbin/testprint').waitFor();
  await row('Threads', 'testbin/testprint running').waitFor();
  await ide.press('F10');
  await stoppedAt('*retval = number % 2');
  await ide.click('Add Watch');
  await ide.role('textbox', 'C expression').fill('curthread->t_name');
  await ide.press('Enter');
  await row('Watches', '"testbin/testprint"').waitFor();
  await ide.page.locator('.stop-line').hover({ position: { x: 95, y: 10 } });
  await row('Value', /^retval 0x/).waitFor();
  await ide.click('Disassembly');
  await ide.page.locator('.machine-table tr[aria-current]').waitFor();
  await ide.screenshots('stepping');
  expect(await ide.accessibilityProblems()).toEqual([]);

  for (const [view, text] of [
    ['Registers', /kernel mode, interrupts on/],
    ['Memory', /^8[\da-f]{7}$/],
    ['TLB', '0x00400000'],
  ]) {
    await ide.command(`Show ${view}`);
    await ide.see(text, ide.role('tabpanel', view));
    await ide.screenshots(view);
  }

  await ide.press('Alt+F10');
  await stoppedAt('kprintf("%d\\n", number);');
  await ide.see(/instructions ago/, note());
  await row('Call stack', 'main testprint.c').click();
  await stoppedAt('int result');
  await row('Variables', 'number 2').click({ button: 'right' });
  await ide.click('Break on Write', 'menuitem');
  await row('Breakpoints', 'number on write').waitFor();
  await ide.press('F5');
  await ide.see('number changed from 2 to 3.', note());

  const slider = ide.role('slider', 'Moment in the recording');
  const share = async () => {
    const time = (await ide.call('debugger.state')).stop?.time;
    return time && time.now / time.last;
  };
  await slider.click();
  await expect.poll(share).toBeCloseTo(0.5, 1);
  await slider.press('Home');
  await expect.poll(share).toBe(0);
  await row('Call stack', '__start').waitFor();
  await slider.press('End');
  await expect.poll(share).toBe(1);
  await row('Variables', 'number 3').waitFor();
  await ide.press('Shift+F5');
  await ide.role('button', 'Rewind the Last Run').waitFor();
  await ide.screenshots('idle');
});

test('breakpoints follow edits, in a paused run too, and come back after a restart', async () => {
  await ide.openFile(program);
  const [{ line }] = stored().breakpoints;
  await ide.click('Debug');
  await stoppedAt('int result');
  await ide.edit('#include', '\n\n#include');
  await row('Breakpoints', `testprint.c:${line + 2} if number == 2`).waitFor();
  await ide.select('printint(result)');
  await ide.press('F9', 'F5');
  await stoppedAt('printint(result);');
  await ide.press('Mod+S');
  await expect.poll(() => readFileSync(join(ide.folder, program), 'utf8')).toContain('\n\n#include');
  await expect.poll(() => stored().breakpoints.map((each) => each.line)).toEqual([line + 2, line + 4]);
  await ide.restart();
  await ide.command('Show Debug');
  await row('Breakpoints', `testprint.c:${line + 4}`).waitFor();
  await row('Watches', 'curthread->t_name').waitFor();
});

test('from a NULL store in a handler, in an ordinary run, back to the assignment that caused it', async () => {
  await ide.command('Remove All Breakpoints');
  await ide.openFile(handlers);
  await ide.edit(
    '/* Prints a number.',
    'static int calls;\nstatic int *counter = &calls;\n\nstatic void reset_counter(void)\n{\n\tcounter = NULL;\n}\n\n/* Prints a number.',
  );
  await ide.edit(
    '\tkprintf("%d\\n", number);',
    '\t*counter = number;\n\tif (number == 2) {\n\t\treset_counter();\n\t}\n\tkprintf("%d\\n", number);',
  );
  await ide.openFile(program);
  await ide.run('testbin/testprint');
  const explanation = ide.role('region', 'What went wrong');
  await ide.see(/wrote through a NULL pointer/, explanation);
  await explanation
    .getByRole('link', { name: /^simple_syscalls\.c:/ })
    .first()
    .click();
  await expect
    .poll(() => ide.editor(handlers).locator('.cm-activeLine').textContent())
    .toContain('*counter = number;');

  await ide.click('Go Back to the Cause');
  await stoppedAt('counter = NULL;');
  await ide.see(/counter is set to NULL here\. Until now it was 0x\w+ <calls>\./, note());
  await row('Call stack', 'reset_counter').waitFor();
  await ide.screenshots('cause');
  expect(await ide.accessibilityProblems()).toEqual([]);
  await ide.press('F5');
  await stoppedAt('*counter = number;');
  await ide.see('Just before the crash', note());
  await ide.screenshots('crash');

  // A run that is being debugged goes to its crash by itself.
  const { run } = await ide.call('machine.state');
  await ide.press('Mod+Shift+F5');
  await expect.poll(async () => (await ide.call('machine.state')).run).toBe(run + 1);
  await expect
    .poll(async () => (await ide.call('debugger.state')).stop)
    .toMatchObject({ id: 1, reason: 'crash' });
  await stoppedAt('*counter = number;');
});
