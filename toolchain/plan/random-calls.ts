// The source that `randcall` would get from its script. Each line of the table is an assignment's number,
// a system call, and the kinds of its arguments.
import { wordsOf } from '../make/patterns';

const kinds: Record<string, { type: string; format: string; shownAs: string }> = {
  ptr: { type: 'void *', format: '%p', shownAs: 'void *' },
  int: { type: 'int', format: '%d', shownAs: 'int' },
  off: { type: 'off_t', format: '%lld', shownAs: 'long long' },
  size: { type: 'size_t', format: '%lu', shownAs: 'unsigned long' },
};

const prelude = `${['sys/types', 'sys/stat', 'unistd', 'stdio', 'stdlib', 'errno', 'err'].map((name) => `#include <${name}.h>`).join('\n')}
#include "extern.h"

static char description[128];

/* Answers whether this process is the one to make the call. */
static int begin(int in_child)
{
	int child, status;

	printf("%-47s", description);
	if (!in_child) return 1;
	child = fork();
	if (child < 0) err(1, "fork");
	if (child > 0) waitpid(child, &status, 0);
	return child == 0;
}

static void finish(int in_child, int outcome)
{
	printf(" result %d, errno %d\\n", outcome, errno);
	if (in_child) exit(0);
}
`;

function attempt([assignment, call, ...argumentKinds]: string[]): string {
  const each = (write: (kind: string, name: string) => string): string[] =>
    argumentKinds.map((kind, index) => write(kind, `value${index}`));
  const formats = each((kind) => kinds[kind].format).join(', ');
  const shown = each((kind, name) => `, (${kinds[kind].shownAs})${name}`).join('');
  return `		if (assignment >= ${assignment}) {
			${each((kind, name) => `${kinds[kind].type} ${name} = rand${kind}();`).join(' ')}
			snprintf(description, sizeof description, "${call}(${formats})"${shown});
			if (begin(in_child)) finish(in_child, ${call}(${each((_, name) => name).join(', ')}));
		}`;
}

/** Nothing if the table is not of this form. */
export function randomCalls(table: string): string | undefined {
  const rows = table
    .split('\n')
    .map(wordsOf)
    .filter((row) => row.length > 0);
  const isCall = ([assignment, call = '', ...rest]: string[]): boolean =>
    /^\d+$/.test(assignment) && /^\w+$/.test(call) && rest.every((kind) => Object.hasOwn(kinds, kind));
  if (!rows.every(isCall)) return undefined;
  return `${prelude}
void trycalls(int assignment, int in_child, int rounds)
{
	while (rounds-- > 0) {
${rows.map(attempt).join('\n')}
	}
}
`;
}
