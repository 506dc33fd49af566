// The checker's own test program. It makes whichever of its calls it is told to, and reports each result.
import type { Value } from '../assignment/rule';
import { probeCallNumber, type TracedCall } from './trace';

/** Writable, so that a handler which reverses in place gets advice rather than a crash. */
const textVariables = (name: string, text: string): string => {
  const bytes = [...Buffer.from(text), 0].join(',');
  return `static unsigned char ${name}[] = {${bytes}};\nstatic const unsigned char ${name}_kept[] = {${bytes}};`;
};

/** It includes no header and names the call by its symbol, so the student's prototype does not matter. */
export function probeSource(callName: string, cases: Value[][]): string {
  const variables: string[] = [];
  const branches = cases.map((args, index) => {
    const comparisons: string[] = [];
    const spelled = args.map((value, position) => {
      if (typeof value === 'number') return `(int)${value >>> 0}u`;
      const name = `text${index}_${position}`;
      variables.push(textVariables(name, value));
      comparisons.push(`changed |= differ(${name}, ${name}_kept, sizeof(${name}));`);
      return `(int)${name}`;
    });
    const all = [...spelled, '0', '0', '0', '0'].slice(0, 4).join(', ');
    return `\t\tcase ${index}: result = probed(${all}); ${comparisons.join(' ')} break;`;
  });
  return `extern int probed(int, int, int, int) __asm__("${callName}");
int result = 1, changed;
${variables.join('\n')}

int differ(const unsigned char *one, const unsigned char *other, unsigned length)
{
	while (length > 0 && one[length - 1] == other[length - 1]) length--;
	return length > 0;
}

static int report_and_ask(void)
{
	register int v0 __asm__("$2") = ${probeCallNumber};
	register int a0 __asm__("$4") = result;
	register int a1 __asm__("$5") = changed;
	__asm__ volatile("syscall" : "+r"(v0) : "r"(a0), "r"(a1) : "$7", "memory");
	return v0;
}

int main(void)
{
	for (;;) {
		int next = report_and_ask();
		changed = 0;
		switch (next) {
${branches.join('\n')}
		}
	}
}
`;
}

/** One case of a probe's run. */
export interface Attempt {
  /** The system calls that the C library made for it: one, as a rule. */
  calls: TracedCall[];
  output: string;
  /** What the probe got back. Absent if it never did. */
  end?: { result: number; changedText: boolean };
}

/** The cases that the probe began, in order. */
export function attemptsIn(calls: TracedCall[]): Attempt[] {
  const attempts: Attempt[] = [];
  for (const call of calls) {
    const current = attempts.at(-1);
    if (call.number === probeCallNumber) {
      if (current) current.end = { result: call.args[0], changedText: call.args[1] !== 0 };
      if (call.answer) attempts.push({ calls: [], output: '' });
    } else if (current) {
      current.calls.push(call);
      current.output += call.output;
    }
  }
  return attempts;
}
