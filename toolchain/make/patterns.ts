// Word lists, and make's two kinds of pattern: `%` and shell wildcards.
import { resolveIn } from '../tree/paths';
import type { Snapshot } from '../tree/snapshot';

export function wordsOf(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

/** What `%` stands for, if the word fits the pattern. */
export function stemOf(pattern: string, word: string): string | undefined {
  const split = pattern.indexOf('%');
  if (split < 0) return pattern === word ? '' : undefined;
  const suffix = pattern.slice(split + 1);
  const fits =
    word.length >= pattern.length - 1 && word.startsWith(pattern.slice(0, split)) && word.endsWith(suffix);
  return fits ? word.slice(split, word.length - suffix.length) : undefined;
}

export function withStem(pattern: string, stem: string): string {
  return pattern.replace('%', () => stem);
}

/** `from` and `to` are patterns, or else suffixes as in `$(SRCS:.c=.o)`. */
export function replaceEnding(word: string, from: string, to: string): string {
  const [pattern, replacement] = from.includes('%') ? [from, to] : [`%${from}`, `%${to}`];
  const stem = stemOf(pattern, word);
  return stem === undefined ? word : withStem(replacement, stem);
}

function fitsToken(token: string, character: string): boolean {
  if (token.length <= 2) return token === '?' || token.at(-1) === character;
  const negated = /^\[[!^]/.test(token);
  const ranges = token.slice(negated ? 2 : 1, -1).match(/.-.|./gs) ?? [];
  return negated !== ranges.some((range) => range[0] <= character && character <= range[range.length - 1]);
}

/** Goes back only to the last `*`, where a regular expression could take exponential time. */
export function fitsWildcard(pattern: string, word: string): boolean {
  const tokens = pattern.match(/\[[^\]]+\]|\\.|./gs) ?? [];
  let star = -1;
  let starStart = 0;
  let token = 0;
  for (let index = 0; index < word.length;) {
    if (tokens[token] === '*') [star, starStart] = [token++, index];
    else if (token < tokens.length && fitsToken(tokens[token], word[index]))
      [token, index] = [token + 1, index + 1];
    else if (star >= 0) [token, index] = [star + 1, ++starStart];
    else return false;
  }
  return tokens.slice(token).every((rest) => rest === '*');
}

const mostMatches = 20_000;

/** The existing files that a pattern names in `folder`, spelled as the pattern spells them. */
export function expandWildcard(snapshot: Snapshot, folder: string, pattern: string): string[] {
  const parts = pattern.split('/');
  let found = [''];
  for (const [index, part] of parts.entries()) {
    const slash = index < parts.length - 1 ? '/' : '';
    found = found.slice(0, mostMatches).flatMap((start) => {
      if (!/[*?[]/.test(part)) return start + part + slash;
      return snapshot
        .names(resolveIn(folder, start), slash ? 'folder' : undefined)
        .filter((name) => fitsWildcard(part, name))
        .map((name) => start + name + slash);
    });
  }
  return found.filter((name) => snapshot.kind(resolveIn(folder, name)));
}
