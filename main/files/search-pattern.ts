// What a search query means: which files it covers, and where it matches in a text.
import { createContext, Script } from 'node:vm';
import { UserError } from '../errors';
import type { SearchQuery } from '../protocol/files';

export interface Hit {
  /** Counts from 1, as does `column`. */
  line: number;
  column: number;
  /** From the start of the text. */
  offset: number;
  /** Its `input` is the whole line. */
  match: RegExpExecArray;
}

const patienceMs = 1500;
const runWork = new Script('work()');
const workContext = createContext({});

const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** A regular expression can backtrack for years, and only a script's time limit can interrupt one. */
export function withTimeLimit<Result>(work: () => Result): Result {
  try {
    return runWork.runInContext(Object.assign(workContext, { work }), { timeout: patienceMs }) as Result;
  } catch (error) {
    // The error comes from the script's own realm, so it is no `instanceof Error`.
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new UserError('This pattern takes too long. Look for a repeat inside a repeat, such as (a+)+.');
  }
}

export function compilePattern({ text, regex, wholeWord, matchCase }: SearchQuery): RegExp {
  try {
    const { source } = new RegExp(regex ? text : literal(text));
    const edge = '(?:(?<!\\w)|(?!\\w))';
    return new RegExp(wholeWord ? `${edge}(?:${source})${edge}` : source, matchCase ? 'g' : 'gi');
  } catch (error) {
    throw new UserError(
      `This is not a regular expression: ${String(error).split(': ').at(-1)?.toLowerCase()}.`,
    );
  }
}

/** A match lies within one line, and is never empty. */
export function findHits(text: string, pattern: RegExp, limit = Infinity): Hit[] {
  const hits: Hit[] = [];
  let start = 0;
  for (const [index, line] of text.split('\n').entries()) {
    pattern.lastIndex = 0;
    for (let match = pattern.exec(line); match; match = pattern.exec(line)) {
      if (match[0] === '') pattern.lastIndex++;
      else hits.push({ line: index + 1, column: match.index + 1, offset: start + match.index, match });
      if (hits.length >= limit) return hits;
    }
    start += line.length + 1;
  }
  return hits;
}

/** Fills in `$1`, `$&`, `$$`, `\n`, `\t` and `\\`. */
export function expandReplacement(template: string, match: RegExpExecArray): string {
  const fixed: Record<string, string> = { '$&': match[0], $$: '$', '\\n': '\n', '\\t': '\t', '\\\\': '\\' };
  return template.replace(/\$[\d&$]|\\[nt\\]/g, (token) => {
    const group = Number(token[1]);
    return fixed[token] ?? (group < match.length ? (match[group] ?? '') : token);
  });
}

const wildcards: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

/** A glob names a file or a folder, at any depth unless it begins with `./`. */
function globPattern(glob: string): RegExp {
  const trimmed = glob
    .replaceAll('\\', '/')
    .replace(/^\.?\/|\/$/g, '')
    .replace(/\*{3,}/g, '**');
  const source = trimmed.replace(/\*\*\/?|./g, (token) => wildcards[token] ?? literal(token));
  return new RegExp(`${/^\.?[\\/]/.test(glob) ? '^' : '(?:^|/)'}${source}(?:/|$)`, 'i');
}

export function fileFilter(globs: string): (path: string) => boolean {
  const all = globs.split(',').map((glob) => glob.trim());
  const wanted = all.filter((glob) => /^[^!]/.test(glob)).map(globPattern);
  const unwanted = all.filter((glob) => /^!./.test(glob)).map((glob) => globPattern(glob.slice(1)));
  return (path) =>
    (wanted.length === 0 || wanted.some((glob) => glob.test(path))) &&
    !unwanted.some((glob) => glob.test(path));
}
