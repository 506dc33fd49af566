// A solution of our own, unlike the worked example, that fits the starter and OS/161 1.11 alike.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listSourceFiles } from '../../../main/project/source-files';
import { writeFiles } from '../../support/folders';
import { edit } from '../../support/projects';

export const studentName = 'Zoë Park';
export const handlers = 'kern/userprog/simple_syscalls.c';
export const dispatcher = 'kern/arch/mips/mips/syscall.c';
export const numbers = 'kern/include/kern/callno.h';

export const read = (root, path) => readFileSync(join(root, path), 'utf8');

const beforeLastEndif = (root, path, line) => edit(root, path, /#endif(?![^]*#endif)/, `${line}\n$&`);

function addHandler(root, call, prototype, invocation, body) {
  beforeLastEndif(root, 'kern/include/syscall.h', `${prototype};`);
  edit(
    root,
    dispatcher,
    /^[ \t]*default:/m,
    `\tcase SYS_${call}:\n\t\terr = ${invocation};\n\t\tbreak;\n\n$&`,
  );
  writeFiles(root, { [handlers]: `${read(root, handlers)}\n${prototype}\n{\n${body}\n}\n` });
}

function addNumber(root, name, number, prototype) {
  edit(root, numbers, '/*CALLEND*/', `#define SYS_${name} ${number}\n$&`);
  beforeLastEndif(root, 'include/unistd.h', `${prototype};`);
}

export const programFiles = (name, body) => ({
  [`testbin/${name}/${name}.c`]: `#include <unistd.h>\n#include <stdio.h>\n\nint main(void)\n{\n${body}\n}\n`,
  [`testbin/${name}/Makefile`]: `PROG=${name}\nSRCS=${name}.c\nBINDIR=/testbin\n\ninclude ../../defs.mk\ninclude ../../mk/prog.mk\n`,
});

export function addProgram(root, name, body) {
  writeFiles(root, programFiles(name, body));
  edit(root, 'testbin/Makefile', /^.*\bpalin &&.*\n/m, (line) => line + line.replace('palin', name));
}

export const solve = {
  A(root) {
    edit(root, 'kern/main/main.c', /Your Name Here|Put-your-group-name-here/, 'Zoe Park');
  },
  B(root) {
    for (const path of listSourceFiles(root).filter((name) => /^kern\/.*\.[ch]$/.test(name))) {
      if (/thread_exit\((void)?\)[ ;\n]/.test(read(root, path))) {
        edit(
          root,
          path,
          /thread_exit\((void)?\)/g,
          (_, isHead) => `thread_exit(${isHead ? 'int status' : 0})`,
        );
      }
    }
    edit(
      root,
      'kern/thread/thread.c',
      /thread_exit\(int status\)\s*\{[^]*?splhigh\(\);\n/,
      '$&\t(void)status;\n',
    );
    edit(root, 'kern/conf/conf.kern', /^file.*userprog\/uio\.c\n/m, '$&file\tuserprog/simple_syscalls.c\n');
    writeFiles(root, {
      [handlers]: ['types', 'lib', 'thread', 'syscall', 'kern/errno']
        .map((name) => `#include <${name}.h>\n`)
        .join(''),
    });
    addHandler(
      root,
      '_exit',
      'int sys_exit(int status)',
      'sys_exit(tf->tf_a0)',
      '\tkprintf("[done, status=%d]\\n", status);\n\tthread_exit(status);\n\treturn 0;',
    );
  },
  C(root) {
    addNumber(root, 'printint', 40, 'int printint(int c)');
    addHandler(
      root,
      'printint',
      'int do_printint(int n, int *out)',
      'do_printint(tf->tf_a0, &retval)',
      '\tkprintf("value -> %d\\n", n);\n\t*out = n & 1;\n\treturn 0;',
    );
  },
  D(root) {
    addNumber(root, 'reversestring', 41, 'int reversestring(const char *str, int len)');
    const body = `\tchar *copy = kmalloc(n + 1);
\tint error = copy == NULL ? ENOMEM : copyinstr(text, copy, n + 1, NULL);

\t*out = n % 2;
\twhile (!error && n > 0) {
\t\tkprintf("%c", copy[--n]);
\t}
\tkprintf("\\n");
\tkfree(copy);
\treturn error;`;
    addHandler(
      root,
      'reversestring',
      'int do_reversestring(const_userptr_t text, int n, int *out)',
      'do_reversestring((const_userptr_t)tf->tf_a0, tf->tf_a1, &retval)',
      body,
    );
  },
  E(root) {
    addProgram(
      root,
      'parity',
      '\tint n;\n\n\tfor (n = -1; n < 4; n++) {\n\t\tprintint(printint(n));\n\t}\n\t_exit(0);',
    );
  },
  F(root) {
    addProgram(
      root,
      'mirror',
      '\tchar word[] = "HelloWorld";\n\n\tprintint(reversestring(word, 10));\n\treturn 0;',
    );
  },
};
