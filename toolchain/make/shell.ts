// Reads a recipe line as the shell would split it. Nothing is run.
import type { Place } from '../diagnostics/diagnostic';
import { resolveIn } from '../tree/paths';
import { expandWildcard, wordsOf } from './patterns';
import type { Variables } from './variables';

export interface Command {
  /** Unquoted. The first is the program. */
  words: string[];
  /** Where it would run, after any `cd`. */
  folder: string;
  place: Place;
}

const token = /[;&|()]|(?:[^\s;&|()'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+/g;
const quoting = /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/g;
const keywords = /^(do|done|then|else|fi|if|[{}!]|\w+=.*)$/;
const longestLine = 1 << 20;

function unquote(word: string): string {
  return word.replace(
    quoting,
    (_, escaped?: string, single?: string, double?: string) =>
      escaped ?? single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? '',
  );
}

/** Writes out `for x in a b; do ...; done`, a common way to list folders. */
function unrollLoop(make: Variables, text: string): string {
  const head = /\bfor (\w{1,64}) in ([^;]{0,20000});\s*do\b/.exec(text);
  const end = text.lastIndexOf('done');
  if (!head || end < head.index + head[0].length) return text;
  const body = text.slice(head.index + head[0].length, end);
  const reference = new RegExp(`\\$(${head[1]}\\b|\\{${head[1]}\\})`, 'g');
  const passes = wordsOf(head[2])
    .flatMap((word) => (/[*?]/.test(word) ? expandWildcard(make.snapshot, make.folder, word) : word))
    .map((word) => make.spend(body.replace(reference, () => make.spend(word))));
  return [text.slice(0, head.index), ...passes, text.slice(end)].join(';');
}

export function parseCommands(make: Variables, line: string): Command[] {
  const text = unrollLoop(make, make.expand(line).replace(/^[\s@+-]+/, ''));
  if (text.length > longestLine) make.fail('This command is longer than 1 MiB. Split it.');
  const commands: Command[] = [];
  const outerFolders: string[] = [];
  let { folder } = make;
  let words: string[] = [];
  for (const word of [...(text.match(token) ?? []), ';']) {
    if (!/^[;&|()#]/.test(word)) {
      if (words.length > 0 || !keywords.test(word)) words.push(unquote(word));
      continue;
    }
    if (words[0] === 'cd') folder = resolveIn(folder, words[1] ?? '/');
    else if (words.length > 0) commands.push({ words, folder, place: make.place });
    words = [];
    if (word === '(') outerFolders.push(folder);
    if (word === ')') folder = outerFolders.pop() ?? folder;
    if (word.startsWith('#')) break;
  }
  return commands;
}
