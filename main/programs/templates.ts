// The two files of a new program.

/** Where a tree keeps its test programs tells the two dialects of make apart. */
export const programFolders = { 'userland/testbin': 'bsd', 'user/testbin': 'bsd', testbin: 'gnu' } as const;
export type Dialect = (typeof programFolders)[keyof typeof programFolders];

export function makefileText(name: string, dialect: Dialect): string {
  const settings = [`PROG=${name}`, `SRCS=${name}.c`, 'BINDIR=/testbin', ''];
  const lines =
    dialect === 'bsd'
      ? [
          'TOP=../../..',
          '.include "$(TOP)/mk/os161.config.mk"',
          '',
          ...settings,
          '.include "$(TOP)/mk/os161.prog.mk"',
        ]
      : [...settings, 'include ../../defs.mk', 'include ../../mk/prog.mk'];
  return [`# Builds /testbin/${name}.`, '', ...lines, ''].join('\n');
}

export function sourceText(name: string): string {
  return `/*
 * At the kernel's menu: p testbin/${name}
 *
 * printf needs the kernel to handle write,
 * and ending needs it to handle _exit.
 */

#include <stdio.h>
#include <unistd.h>

int
main(void)
{
	printf("Hello from ${name}\\n");
	return 0;
}
`;
}
