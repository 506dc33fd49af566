// Judges what the kernel prints as it boots.
import { decodeText } from '../../../toolchain/text';
import { maskSource } from '../../language/syntax/masking';
import type { GreetingCheck } from '../assignment/assignment';
import type { CheckContext } from './context';
import { readable } from './output';
import { mishap, quote, type Verdict } from './wording';

/** Without case, accents, apostrophes or punctuation, since a name is often simplified for a C string. */
function wordsOf(text: string): string[] {
  const plain = text
    .normalize('NFKD')
    .replace(/[\p{M}'’]/gu, '')
    .toLowerCase();
  return plain.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The first and last word of the name, in any order or run together, and perhaps with an "'s". */
export function showsName(line: string, name: string): boolean {
  const wanted = wordsOf(name);
  const words = [...wordsOf(line), ...wordsOf(line.replace(/['’]s\b/g, ''))];
  const ends = [wanted[0], wanted[wanted.length - 1]];
  if (wanted.length === 0) return line.includes(name);
  // Chinese and Japanese are written without spaces.
  if (/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u.test(name))
    return words.join('').includes(wanted.join(''));
  return (
    ends.every((word) => words.includes(word)) || [wanted, ends].some((all) => words.includes(all.join('')))
  );
}

/** The stretches of text in a file's strings, between escapes and conversions. */
function phrasesIn(text: string): string[] {
  return maskSource(text)
    .literals.flatMap(({ from, to }) => text.slice(from + 1, to - 1).split(/\\.|%[-\d.l]*\w/))
    .map((phrase) => phrase.trim());
}

/** Those that the original kernel has nowhere. A handler's "is" must not pass for a new greeting. */
function newPhrases({ project, sources }: CheckContext): string[] {
  const isKernelSource = /^kern\/.*\.[ch]$/;
  const known = [...project.original.files()]
    .flatMap(([path, bytes]) => (isKernelSource.test(path) ? phrasesIn(decodeText(bytes).text) : []))
    .join('\n');
  return [
    ...new Set(sources.matching(isKernelSource).flatMap((path) => phrasesIn(sources.text(path)))),
  ].filter((phrase) => /\p{L}{2}/u.test(phrase) && !known.includes(phrase));
}

function originalHas({ project }: CheckContext, placeholders: string[]): boolean {
  return [...project.original.files()].some(
    ([path, bytes]) =>
      path.startsWith('kern/main/') && placeholders.some((text) => Buffer.from(bytes).includes(text)),
  );
}

export async function judgeGreeting(
  context: CheckContext,
  { placeholders }: GreetingCheck,
): Promise<Verdict> {
  const run = await context.bench.run([]);
  const output = readable(run.bootOutput).trim();
  const lines = output.split('\n');
  const runs = [{ title: 'Booting the kernel', output }];
  const pass = (line: string): Verdict => ({
    passed: true,
    reason: `The kernel boots with ${quote(line.trim())}.`,
    runs,
  });
  const fail = (seen: string): Verdict => ({
    passed: false,
    reason: `The greeting should show ${name ? quote(name) : 'your name'}, but ${run.ending.reason === 'idle' ? seen : mishap(run)}.`,
    runs,
  });
  const name = context.studentName.trim();
  const untouched = placeholders.find((text) => output.includes(text));
  const stillSays = untouched && `it still says ${quote(untouched)}`;
  if (name) {
    const own = lines.map((line) => (untouched ? line.replace(untouched, '') : line));
    const found = own.findIndex((line) => showsName(line, name));
    if (found >= 0) return pass(lines[found]);
    const twoLines = own.findIndex((line, index) => showsName(`${line} ${own[index + 1] ?? ''}`, name));
    if (twoLines >= 0) return pass(`${lines[twoLines]} ${lines[twoLines + 1]}`);
  }
  const phrases = newPhrases(context);
  const changed = lines.find((line) => phrases.some((phrase) => line.includes(phrase)));
  if (name)
    return fail(changed ? `it says ${quote(changed.trim())}` : (stillSays ?? 'that name is not in it'));
  if (changed) return pass(changed);
  if (stillSays) return fail(stillSays);
  // A tree that was solved before it was first opened has no earlier greeting to compare with.
  if (placeholders.length === 0 || originalHas(context, placeholders) || run.ending.reason !== 'idle') {
    return fail('nothing has been added to it');
  }
  return { passed: true, reason: 'The greeting no longer has the placeholder for a name.', runs };
}
