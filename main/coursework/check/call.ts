// Judges a system call that prints something and returns something.
import type { Pointer } from '../../protocol/coursework';
import type { CallCheck, Case } from '../assignment/assignment';
import type { Value } from '../assignment/rule';
import { probePath, type Run } from './bench';
import { numberOf, prepareProbe, type CheckContext } from './context';
import { readable, shows, strayTail } from './output';
import { attemptsIn, probeSource, type Attempt } from './probe';
import { errorName, mishap, printed, quote, spell, spellCall, type Verdict } from './wording';

interface Fault {
  /** What was sent, expected and seen. */
  text: string;
  hint?: string;
  /** The call gave an error code, and did no harm. */
  refused?: boolean;
}

const kernelAddress = 0x80000400 | 0;
/** Leaves room for a handler that prints its text several times, or a line for each character. */
const outputPerCharacter = 8;

const textsOf = (args: Value[]): string[] => args.filter((value) => typeof value === 'string');

function expectation({ prints, returns }: Case): string {
  const wishes = [
    prints !== undefined && prints !== '' && `print ${spell(prints)}`,
    returns !== undefined && `return ${returns}`,
  ];
  return wishes.filter(Boolean).join(' and ') || 'succeed';
}

function hintForError(name: string, code: number, { args, returns }: Case): string | undefined {
  if (name === 'EFAULT' && args.includes(''))
    return 'In OS/161, `copyin` refuses a length of 0. Skip it for an empty string.';
  if (code === returns)
    return 'The result seems to be in `err`, where anything but 0 means failure. It belongs in `retval`.';
  return undefined;
}

function findFault(
  context: CheckContext,
  check: CallCheck,
  entry: Case,
  attempt: Attempt | undefined,
  run: Run,
  earlier: Case[],
): Fault | undefined {
  const { name } = check.prototype;
  const { args, prints, returns } = entry;
  const but = (seen: string): string => `${spellCall(name, args)} should ${expectation(entry)}, but ${seen}.`;
  if (!attempt?.end) return { text: but(mishap(run)) };
  const call = attempt.calls.findLast(({ number }) => number !== numberOf(context, 'write'));
  if (!call) return { text: but('the C library answered it without asking the kernel') };
  const { result } = attempt.end;
  if (call.answer?.failed) {
    const error = errorName(context.sources, call.answer.value);
    return {
      text: but(`it failed with ${error} and ${printed(attempt.output)}`),
      hint: hintForError(error, call.answer.value, entry),
      refused: true,
    };
  }
  const text = readable(attempt.output);
  if (prints !== undefined && !shows(text, prints)) {
    const isFormat = typeof prints === 'string' && prints.includes('%');
    const hint = isFormat
      ? 'Print text with `kprintf("%s", text)`. As the format itself, a % in it is misread.'
      : undefined;
    return { text: but(`it ${printed(attempt.output)}`), hint };
  }
  const tail =
    typeof prints === 'string' &&
    strayTail(
      text,
      prints,
      earlier.flatMap((old) => textsOf([old.prints ?? 0, ...old.args])),
    );
  if (tail) {
    return {
      text: but(`it printed ${quote(tail)} after that`),
      hint: "A string needs a '\\0' at its end before `%s` prints it.",
    };
  }
  if (returns === undefined || result === returns) return undefined;
  const isRemainder = result === -returns && args.some((value) => typeof value === 'number' && value < 0);
  return {
    text: but(`it returned ${result}`),
    hint: isRemainder ? 'In C, `%` gives a negative remainder for a negative number.' : undefined,
  };
}

/** The first case with text, with bad addresses in place of the text. */
function badPointerCases({ cases }: CallCheck): Value[][] {
  const model = cases.find(({ args }) => textsOf(args).some(Boolean))?.args;
  if (!model) return [];
  return [kernelAddress, 0].map((address) =>
    model.map((value) => (typeof value === 'string' ? address : value)),
  );
}

function pointerAdvice(name: string, run: Run): string | undefined {
  const [kernel, nowhere] = attemptsIn(run.calls);
  const isAccepted = (attempt: Attempt): boolean => !attempt.calls.some(({ answer }) => answer?.failed);
  const remedy = 'Fetch what a program points at with `copyin`, and return its error.';
  if (!nowhere?.end) return `Given a bad pointer, \`${name}\` did not return: ${mishap(run)}. ${remedy}`;
  if (isAccepted(kernel)) return `\`${name}\` accepts a pointer into the kernel's own memory. ${remedy}`;
  return isAccepted(nowhere) ? `\`${name}\` accepts a null pointer. ${remedy}` : undefined;
}

function transcript(name: string, cases: Case[], attempts: Attempt[]): string {
  const lines = attempts.map(({ output, end }, index) => {
    const outcome = end ? `returned ${end.result}` : 'did not return';
    return `${spellCall(name, cases[index].args)} ${printed(output)} and ${outcome}`;
  });
  return lines.join('\n');
}

export async function judgeCall(context: CheckContext, check: CallCheck): Promise<Verdict> {
  const { name } = check.prototype;
  const required = [...check.cases, ...check.mayRefuse];
  const badPointers = badPointerCases(check);
  const all = [...[...required, ...check.advisory].map(({ args }) => args), ...badPointers];
  const unbuilt = await prepareProbe(context, name, probeSource(name, all));
  if (unbuilt) return unbuilt;
  const maxOutput = outputPerCharacter * textsOf(all.flat()).join('').length;
  let next = 0;
  const runNext = (count: number): Promise<Run> =>
    context.bench.run([`p ${probePath}`], { script: Array.from({ length: count }, () => next++), maxOutput });

  const run = await runNext(required.length);
  const attempts = attemptsIn(run.calls);
  const runs =
    attempts.length > 0
      ? [{ title: `The checker's calls of ${name}`, output: transcript(name, required, attempts) }]
      : [];
  const advice: Pointer[] = [];
  for (const [index, entry] of required.entries()) {
    const fault = findFault(context, check, entry, attempts[index], run, required.slice(0, index));
    if (fault?.refused && index >= check.cases.length) advice.push({ text: fault.text });
    else if (fault)
      return { passed: false, reason: fault.text, advice: fault.hint ? [{ text: fault.hint }] : [], runs };
  }
  if (attempts.some(({ end }) => end?.changedText)) {
    advice.push({ text: `\`${name}\` changes the program's string. Work on a copy.` });
  }
  if (attempts.some(({ output }) => output.includes('\0'))) {
    advice.push({
      text: `\`${name}\` prints a zero byte. A string's last character is at its length less 1.`,
    });
  }
  // Each of these may crash the kernel, so each gets a boot of its own.
  for (const entry of check.advisory) {
    const extra = await runNext(1);
    const fault = findFault(context, check, entry, attemptsIn(extra.calls)[0], extra, []);
    if (fault && !fault.refused) advice.push({ text: fault.text });
  }
  const unchecked = badPointers.length > 0 && pointerAdvice(name, await runNext(badPointers.length));
  if (unchecked) advice.push({ text: unchecked });
  return {
    passed: true,
    reason: `\`${name}\` answered ${required.length} calls as it should.`,
    advice,
    runs,
  };
}
