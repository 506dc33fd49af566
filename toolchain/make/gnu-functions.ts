import { basename, extname, resolveIn, virtualRoot, withoutExtension } from '../tree/paths';
import { expandWildcard, stemOf, withStem, wordsOf } from './patterns';
import { splitArguments } from './syntax';
import type { Variables } from './variables';

type MakeFunction = (make: Variables, ...args: string[]) => string;

function filter(make: Variables, patterns: string, text: string, keep: boolean): string {
  const list = wordsOf(patterns);
  make.reserve(list.length * wordsOf(text).length);
  return make.mapWords(text, (word) =>
    list.some((pattern) => stemOf(pattern, word) !== undefined) === keep ? word : '',
  );
}

const absolute: MakeFunction = (make, text) =>
  make.mapWords(text, (word) => `${virtualRoot}/${resolveIn(make.folder, word)}`);

/** These get their arguments expanded. A function's own length says how many it takes. */
const eager = new Map<string, MakeFunction>(
  Object.entries<MakeFunction>({
    subst: (make, from, to, text) => (from ? text.replaceAll(from, () => make.spend(to)) : text + to),
    patsubst: (make, from, to, text) =>
      make.mapWords(text, (word) => {
        const stem = stemOf(from.trim(), word);
        return stem === undefined ? word : withStem(to.trim(), stem);
      }),
    strip: (_, text) => wordsOf(text).join(' '),
    findstring: (_, part, text) => (text.includes(part) ? part : ''),
    filter: (make, patterns, text) => filter(make, patterns, text, true),
    'filter-out': (make, patterns, text) => filter(make, patterns, text, false),
    sort: (_, text) => [...new Set(wordsOf(text))].sort().join(' '),
    word: (_, index, text) => wordsOf(text)[Number(index) - 1] ?? '',
    wordlist: (_, first, last, text) =>
      wordsOf(text)
        .slice(Number(first) - 1, Number(last))
        .join(' '),
    words: (_, text) => String(wordsOf(text).length),
    firstword: (_, text) => wordsOf(text)[0] ?? '',
    lastword: (_, text) => wordsOf(text).at(-1) ?? '',
    dir: (make, text) => make.mapWords(text, (word) => word.slice(0, word.lastIndexOf('/') + 1) || './'),
    notdir: (make, text) => make.mapWords(text, (word) => (word.endsWith('/') ? '' : basename(word))),
    suffix: (make, text) => make.mapWords(text, extname),
    basename: (make, text) => make.mapWords(text, withoutExtension),
    addsuffix: (make, suffix, text) => make.mapWords(text, (word) => word + suffix.trim()),
    addprefix: (make, prefix, text) => make.mapWords(text, (word) => prefix.trim() + word),
    wildcard: (make, text) =>
      make.mapWords(text, (word) => expandWildcard(make.snapshot, make.folder, word).join(' ')),
    abspath: absolute,
    realpath: absolute,
    value: (make, name) => make.rawValue(name),
    origin: (make, name) => (make.isDefined(name) ? 'file' : 'undefined'),
    info: (_make, _text) => '',
    warning: (make, text) => {
      make.warn(text);
      return '';
    },
    error: (make, text) => make.fail(text),
  }),
);

/** These expand only the arguments that they need. */
const lazy = new Map<string, (make: Variables, args: string[]) => string>(
  Object.entries({
    if: (make: Variables, [condition, then = '', ...otherwise]: string[]) =>
      make.expand(make.expand(condition).trim() ? then : otherwise.join(',')),
    or: (make: Variables, args: string[]) =>
      args.reduce((found, arg) => found || make.expand(arg).trim(), ''),
    and: (make: Variables, args: string[]) =>
      args.reduce((last, arg) => last && make.expand(arg).trim(), 'yes'),
    foreach: (make: Variables, [name, list = '', ...body]: string[]) =>
      make.mapWords(make.expand(list), (word) =>
        make.within({ [name.trim()]: word }, () => make.expand(body.join(','))),
      ),
    call: (make: Variables, args: string[]) => {
      const values = args.map((arg) => make.expand(arg));
      return make.within(Object.fromEntries(values.entries()), () => make.value(values[0].trim()));
    },
  }),
);

export function callFunction(make: Variables, name: string, argumentText: string): string {
  const lazyFunction = lazy.get(name);
  if (lazyFunction) return lazyFunction(make, splitArguments(argumentText));
  const eagerFunction = eager.get(name);
  if (!eagerFunction) {
    const why = name === 'shell' ? 'the build runs no commands' : 'that function is not understood';
    make.warn(`$(${name} ...) is taken as empty, because ${why}. Write its result out.`);
    return '';
  }
  const count = eagerFunction.length - 1;
  const args = splitArguments(argumentText, count);
  if (args.length < count) make.fail(`$(${name} ...) needs ${count} arguments, with commas between them.`);
  return eagerFunction(make, ...args.map((arg) => make.expand(arg)));
}
