import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { writeFiles } from '../support/folders';
import { courseTree, exampleProject, hasTree } from '../support/projects';
import { openWindow } from './harness';

const scratch = 'kern/main/scratch.c';
const scratchText = `#include <types.h>
#include <lib.h>
#include <thread.h>
#include <curthread.h>
#include "opt-dumbvm.h"

#if OPT_DUMBVM
int simple_memory;
#else
int paged_memory;
#endif

void scratch(void);

void
scratch(void)
{
	HERE
}
`;

const part = (ide, selector) => ide.page.locator(selector);
const textOf = (ide, selector) => () => part(ide, selector).allTextContents();
const options = (ide) => textOf(ide, '.completions .cm-completionLabel');

async function jump(ide, from, path) {
  await ide.select(from);
  await ide.press('F12');
  await ide.editor(path).waitFor();
}

/** The list ignores keys for a moment after it opens, so that a new line is not taken for a choice. */
async function accept(ide, name) {
  await expect.poll(textOf(ide, '.completions [aria-selected] .cm-completionLabel')).toEqual([name]);
  await ide.page.waitForTimeout(100);
  await ide.press('Tab');
}

describe('on the bundled OS', () => {
  let ide;
  beforeAll(async () => {
    ide = await openWindow(writeFiles(exampleProject(), { [scratch]: scratchText }));
  });
  beforeEach(async () => {
    await ide.openFile(scratch);
    await ide.edit(await ide.editorText(), scratchText);
    await ide.edit('HERE', '');
  });

  test('an error shows while typing, and its fix-it mends it', async () => {
    await ide.type('thread_yield()');
    await part(ide, '.cm-lintRange-error').first().hover();
    await ide.see("expected ';' after expression", part(ide, '.cm-tooltip'));
    await ide.screenshots('language-error');
    await part(ide, '.cm-lintRange-error').first().hover();
    await part(ide, '.cm-diagnosticAction').click();
    expect(await ide.editorText()).toContain('thread_yield();');
    await expect.poll(() => part(ide, '.cm-lintRange-error').count()).toBe(0);
  });

  test('what the config leaves out is marked', async () => {
    await expect.poll(textOf(ide, '.code-inactive')).toEqual(['int paged_memory;']);
    await ide.see('Not built in ASST0');
    await ide.edit('#if OPT', '#if !OPT');
    await expect.poll(textOf(ide, '.code-inactive')).toEqual(['int simple_memory;']);
  });

  test('members are completed', async () => {
    await ide.type('curthread->');
    await expect.poll(options(ide)).toContain('t_vmspace');
    expect(await options(ide)()).not.toContain('kprintf');
    await ide.type('t_vm');
    await ide.see('its user memory', part(ide, '.cm-completionInfo'));
    await ide.screenshots('language-completion');
    await accept(ide, 't_vmspace');
    expect(await ide.editorText()).toContain('curthread->t_vmspace\n');
  });

  test('Enter after a whole word or a directive starts a new line', async () => {
    await ide.type('int');
    await expect.poll(options(ide)).toContain('int');
    await ide.page.waitForTimeout(100);
    await ide.type('\n#endif\nx');
    expect(await ide.editorText()).toMatch(/\tint\n\s*#endif\n\s*x/);
  });

  test('a completed name brings its header, and its parameters are shown', async () => {
    await ide.type('sem_crea');
    await accept(ide, 'sem_create');
    expect(await ide.editorText()).toContain('"opt-dumbvm.h"\n#include <synch.h>\n');
    await ide.type('("a", ');
    await expect.poll(textOf(ide, '.parameter-hint strong')).toEqual([expect.stringMatching(/int \w*count/)]);
    await ide.screenshots('language-parameters');
    await ide.type('1);');
    await part(ide, '.parameter-hint').waitFor({ state: 'detached' });
  });

  test('hover gives the declaration, its comment and the reference', async () => {
    await ide.page.keyboard.insertText('thread_fork(EFAULT);');
    await ide.editor().getByText('thread_fork').hover();
    await ide.see('Starts a thread', part(ide, '.hover-card'));
    await ide.see('thread_fork(const char *name', part(ide, '.hover-card'));
    await ide.screenshots('language-hover');
    expect(await ide.accessibilityProblems()).toEqual([]);
    await ide.page.mouse.move(0, 0);
    await ide.select('EFAULT');
    await ide.press('Mod+K');
    await ide.see('A pointer from the program leads outside its memory', part(ide, '.hover-card'));
  });

  test('definitions cross C, assembly and headers, and Back returns', async () => {
    await ide.page.keyboard.insertText('mi_threadstart();');
    await ide
      .editor()
      .getByText('mi_threadstart')
      .click({ modifiers: ['ControlOrMeta'] });
    await ide.editor('kern/thread/thread.c').waitFor();
    await ide.command('Back');
    await ide.editor(scratch).waitFor();
    await jump(ide, 'opt-dumbvm', '.ide161/cache/config-headers/opt-dumbvm.h');
    await ide.openFile('kern/arch/mips/mips/exception.S');
    await jump(ide, 'jal\tmips_trap', 'kern/arch/mips/mips/trap.c');
    await ide.openFile('testbin/testprint/testprint.c');
    await jump(ide, '<unistd', 'include/unistd.h');
    await jump(ide, 'kern/unistd', 'kern/include/kern/unistd.h');
  });

  test('references are listed by file, and open their place', async () => {
    await ide.page.keyboard.insertText('mi_threadstart');
    await ide.press('Shift+F12');
    await ide.see(/^4 references to mi_threadstart in 4 files/);
    await ide.screenshots('language-references');
    await ide.click('References', 'tab');
    expect(await ide.accessibilityProblems()).toEqual([]);
    await ide.click(/^\d+ j\w*\s+mi_threadstart/, 'treeitem');
    await ide.editor('kern/arch/mips/mips/switch.S').waitFor();
  });

  test('the outline follows the text, and symbols are found in the file and the project', async () => {
    await ide.edit('void scratch(void);', 'struct fresh { int field; };');
    await expect
      .poll(textOf(ide, '.outline .row'))
      .toEqual(['simple_memory', 'paged_memory', 'fresh', 'field', 'scratch']);
    await ide.click('field, member', 'treeitem');
    await ide.see('Ln 13, Col 20');
    await ide.palette('@paged');
    await ide.see('Ln 10, Col 5');
    await ide.palette('#mipssyscall');
    await ide.editor('kern/arch/mips/mips/syscall.c').waitFor();
  });

  test('the reference lists the calls and the codes', async () => {
    await ide.command('System Calls and Error Codes');
    const rows = (table) => ide.role('table', table).getByRole('row');
    await expect.poll(() => rows('System calls').count()).toBe(32);
    await ide.screenshots('language-reference');
    expect(await ide.accessibilityProblems()).toEqual([]);
    await ide.role('textbox', 'Filter the reference').fill('6');
    expect(await rows('Error codes').allTextContents()).toEqual([expect.stringContaining('ENOENT')]);
    await rows('System calls')
      .getByRole('link', { name: /syscalls\.c/ })
      .click();
    await ide.editor('kern/userprog/console_syscalls.c').waitFor();
  });
});

test.for([
  ['release', 'ASST0', 'curthread.h', 't_vmspace'],
  ['ops-class', 'DUMBVM', 'current.h', 't_proc'],
])('on the course tree %s, before any build', async ([name, config, header, member], { skip }) => {
  skip(!hasTree(name));
  const text = scratchText.replace('curthread.h', header);
  const ide = await openWindow(writeFiles(courseTree(name), { [scratch]: text }));
  await ide.call('project.configure', { config });
  await ide.openFile(scratch);
  await expect.poll(textOf(ide, '.code-inactive')).toEqual(['int paged_memory;']);
  await ide.edit('HERE', '');
  await ide.type('curthread->');
  await expect.poll(options(ide)).toContain(member);
  await ide.edit('curthread->', 'curthread->t_nam = 0; vm_bootstrap(); thread_yield();');
  await ide.see("no member named 't_nam'");
  await ide.select('vm_bootstrap');
  await ide.press('Mod+.');
  await ide.see('#include <vm.h>');
  await ide.press('Enter');
  await expect.poll(() => ide.editorText()).toContain('"opt-dumbvm.h"\n#include <vm.h>\n');
  await ide.editor().getByText('thread_yield').hover();
  await ide.see(/yield|cause/i, part(ide, '.hover-comment'));
  await ide.select('thread_yield');
  await ide.press('Shift+F12');
  await ide.role('tree', 'References').getByRole('treeitem', { name: 'thread.c kern/thread' }).waitFor();
  await ide.select('vm_bootstrap');
  await ide.press('F12');
  await ide.tab('dumbvm.c').waitFor();
  await expect.poll(textOf(ide, '.outline .row')).toContain('vm_fault');
  await ide.screenshots(`language-${name}`);
});
