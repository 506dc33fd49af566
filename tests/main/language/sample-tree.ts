// A small tree with the habits of real ones: twin headers, options, macros that declare, and assembly.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Navigator } from '../../../main/language/navigator';
import { loadCParser } from '../../../main/language/syntax/c-parser';
import { scratchFolder, writeFiles } from '../../support/folders';

export const sampleFiles = {
  '.ide161/cache/opt-checks.h': '#define OPT_CHECKS 0\n',
  'kern/include/kern/unistd.h': '#define STDIN_FILENO 0\n',
  'kern/include/kern/callno.h': '#define SYS_write 55\n',
  'kern/include/kern/errno.h': '#define EFAULT 6 /* Bad address */\n',
  'kern/include/lib.h': `#include "opt-checks.h"
#if OPT_CHECKS
#define check(x) verify(x)
#else
#define check(x) ((void)0)
#endif
/*
 * Printing.
 *    say  - prints a line
 *           and flushes it.
 *    stop - halts.
 */
int say(const char *text, ...) __PF(1,2);
__DEAD void stop(void);
void halt(void) NORETURN;
typedef unsigned __attribute__((may_alias)) word;
#define DECLLIST_OF(LIST, T) struct LIST { int n; }; T *LIST##_at(struct LIST *l, int i)
#define DECLLIST(T) DECLLIST_OF(T##list, struct T)
`,
  'kern/include/task.h': `#ifndef _TASK_H_
#define _TASK_H_
#include <machine/frame.h>
/* One thread of control. */
struct task {
	char *name;		/* for messages */
	struct task *next;
	frame_t frame;
	union { int code; void *cause; };
	union { void *kernel; int user; } base;
	void (*start)(int argument);
};
#define kbase base.kernel
extern struct task *running;
#define current (running)
DECLLIST(task);
struct task *task_find(int id);
void task_switch(struct task *to);
#endif
`,
  'kern/arch/mips/include/frame.h': 'typedef struct { int pc; int sp; } frame_t;\n#define FRAME_SIZE 8\n',
  'kern/arch/mips/mips/switch.S': `#include <machine/frame.h>
	.globl task_switch
task_switch:
	addiu sp, sp, -FRAME_SIZE
	jal task_find
again:	j again
`,
  'kern/thread/task.c': `#include <lib.h>
#include <task.h>
struct task *running;
static int count;
/* Gives NULL when there is none. */
struct task *
task_find(int id)
{
	struct task *task = running; /* task_find starts here */
	for (int count = 0; count < id; count++)
		task = task->next;
	check(count);
	say("task_find");
	task_switch(task);
	return task;
}
int sys_write(int fd) { return fd; }
`,
  'kern/vm/simple.c': 'void vm_start(void) {}\n',
  'kern/vm/paged.c': 'void vm_start(void) {}\nstatic int count;\n',
  'include/unistd.h': '#include <kern/unistd.h>\nint write(int fd);\nint say(void);\n',
  'lib/libc/say.c': '#include <unistd.h>\nint say(void) { return 0; }\n',
  'testbin/one/one.c':
    '#include <unistd.h>\nvoid helper(void) {}\nint main(void) { say(); return write(1); }\n',
  'testbin/two/two.c': 'void helper(void) {}\nint main(void) { helper(); }\n',
};

export async function openSample() {
  const root = writeFiles(scratchFolder(), sampleFiles);
  const navigator = new Navigator(root, await loadCParser());
  navigator.refresh({
    kernelSources: ['kern/thread/task.c', 'kern/vm/simple.c'],
    generatedHeaders: ['.ide161/cache/opt-checks.h'],
  });
  return { root, navigator };
}

/** A request about unsaved text, at its `|`. */
export function typed(path, marked, unsaved = []) {
  return { path, text: marked.replace('|', ''), offset: marked.indexOf('|'), unsaved };
}

/** A request about a file on disk, at the `|` of a piece of it. */
export function saved(root, path, marked) {
  const text = readFileSync(join(root, path), 'utf8');
  const start = text.indexOf(marked.replace('|', ''));
  if (start < 0) throw new Error(`${path} has no ${marked}`);
  return { path, text, offset: start + marked.indexOf('|'), unsaved: [] };
}

export const places = (locations) => locations.map(({ path, line }) => `${path}:${line}`);
