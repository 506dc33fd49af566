import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { edit, exampleProject } from '../../support/projects';

export const walk = 'testbin/testA/testA.c';
export const handlers = 'kern/userprog/simple_syscalls.c';

/** The worked example, with walk.c as `testbin/testA` and bugs.c in its kernel. */
export function debuggerProject() {
  const folder = exampleProject();
  copyFileSync(new URL('walk.c', import.meta.url), join(folder, walk));
  const bugs = readFileSync(new URL('bugs.c', import.meta.url), 'latin1');
  edit(folder, handlers, '/* Ends the program.', `${bugs}$&`);
  edit(folder, handlers, '\t*retval = number % 2 != 0;', '\tcommit_bug(number);\n$&');
  return folder;
}
