// BSD make's `$(NAME:modifier:modifier)`.
import { quote } from '../diagnostics/diagnostic';
import { basename, dirname, extname, withoutExtension } from '../tree/paths';
import { fitsWildcard, replaceEnding, wordsOf } from './patterns';
import { findOutside } from './syntax';
import type { Variables } from './variables';

const wordModifiers = new Map<string, (word: string) => string>([
  ['T', (word) => basename(word)],
  ['H', dirname],
  ['R', withoutExtension],
  ['E', (word) => extname(word).slice(1)],
  ['tl', (word) => word.toLowerCase()],
  ['tu', (word) => word.toUpperCase()],
  ['Q', (word) => word],
]);

const unescape = (text: string): string => text.replace(/\\(.)/g, '$1');

/** Reads up to `delimiter`. Brackets count only after `$`, since a pattern may hold lone ones. */
function readPart(text: string, from: number, delimiter: string): { part: string; next: number } | undefined {
  for (let index = from; index < text.length; index++) {
    if (text[index] === delimiter) return { part: text.slice(from, index), next: index + 1 };
    if (text[index] === '\\') index++;
    else if (text[index] === '$' && /[({]/.test(text[index + 1] ?? '')) {
      const end = findOutside(text, delimiter, index);
      return end < 0 ? undefined : { part: text.slice(from, end), next: end + 1 };
    }
  }
  return undefined;
}

/** Refuses an expression that could take more than a moment on a short word. */
function boundedExpression(source: string, flags: string): RegExp | undefined {
  if (/\)[*+{?]/.test(source) || (source.match(/[*+{?|]/g)?.length ?? 0) > 3) return undefined;
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

const longestMatchedWord = 256;

/** `:S/text/new/flags` and `:C/expression/new/flags`. Gives the new value and the modifier's length. */
function substitute(make: Variables, value: string, text: string): [string, number] | undefined {
  const from = readPart(text, 2, text[1]);
  const to = from && readPart(text, from.next, text[1]);
  if (!from || !to) return undefined;
  const flags = /^[g1W]*/.exec(text.slice(to.next))?.[0] ?? '';
  const expand = (part: string): string => make.expand(part.replaceAll('\\$', '$$$$'));
  const pattern = expand(from.part);
  const literal = (): string => {
    const [, start, middle, end] = /^(\^?)(.*?)(\$?)$/s.exec(pattern) ?? [];
    return start + unescape(middle).replace(/[^\w\s]/g, '\\$&') + end;
  };
  const global = flags.includes('g') ? 'g' : '';
  const expression = text[0] === 'S' ? new RegExp(literal(), global) : boundedExpression(pattern, global);
  if (!expression || wordsOf(value).some((word) => word.length > longestMatchedWord)) return undefined;
  const replacement = expand(to.part);
  let replaced = false;
  const result = make.mapWords(value, (word) => {
    if (replaced && flags.includes('1')) return word;
    return word.replace(expression, (...groups: unknown[]) => {
      replaced = true;
      const group = (index: number): string => (typeof groups[index] === 'string' ? groups[index] : '');
      return make.spend(
        replacement.replace(/\\(.)|&/g, (_, escaped?: string) =>
          escaped === undefined ? group(0) : /\d/.test(escaped) ? group(Number(escaped)) : escaped,
        ),
      );
    });
  });
  return [result, to.next + flags.length];
}

function modify(make: Variables, name: string, value: string, text: string): [string, number] | undefined {
  if (/^[SC][^\w:=]/.test(text)) return substitute(make, value, text);
  const colon = findOutside(text, ':');
  const modifier = colon < 0 ? text : text.slice(0, colon);
  const argument = (): string => make.expand(modifier.slice(1));
  const done = (result: string): [string, number] => [result, modifier.length];
  const perWord = wordModifiers.get(modifier);
  if (perWord) return done(make.mapWords(value, perWord));
  if (modifier === 'O') return done(wordsOf(value).sort().join(' '));
  if (modifier === 'u')
    return done(
      wordsOf(value)
        .filter((word, index, all) => word !== all[index - 1])
        .join(' '),
    );
  if (modifier[0] === 'U') return done(make.isDefined(name) ? value : unescape(argument()));
  if (modifier[0] === 'D') return done(make.isDefined(name) ? unescape(argument()) : '');
  if (modifier[0] === 'M' || modifier[0] === 'N') {
    const pattern = argument();
    make.reserve(pattern.length * value.length);
    return done(
      make.mapWords(value, (word) => (fitsWildcard(pattern, word) === (modifier[0] === 'M') ? word : '')),
    );
  }
  if (modifier[0] === '!' || !text.includes('=')) return undefined;
  const [from, to = ''] = make.expand(text).split('=');
  return [make.mapWords(value, (word) => replaceEnding(word, from, to)), text.length];
}

export function applyModifiers(make: Variables, name: string, modifiers: string): string {
  let value = make.value(name);
  for (let rest = modifiers; rest;) {
    const result = modify(make, name, value, make.spend(rest));
    if (!result) {
      make.warn(`The modifier ${quote(`:${rest}`)} is not understood, and is left out.`);
      break;
    }
    value = result[0];
    rest = rest.slice(result[1] + 1);
  }
  return value;
}
