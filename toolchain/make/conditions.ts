// The conditions of `ifeq` and its kin, and of `.if` and its kin.
import { quote } from '../diagnostics/diagnostic';
import { limits } from '../limits';
import { resolveIn } from '../tree/paths';
import { closingBracket, findOutside, splitArguments } from './syntax';
import type { Variables } from './variables';

function notUnderstood(make: Variables, text: string): never {
  make.fail(`The condition ${quote(text)} is not understood. Check its brackets and quotes.`);
}

export function gnuCondition(make: Variables, keyword: string, text: string): boolean {
  const negated = keyword.startsWith('ifn');
  if (keyword.endsWith('def')) return negated !== (make.rawValue(make.expand(text).trim()) !== '');
  const sides = /^\(.*\)$/.test(text)
    ? splitArguments(text.slice(1, -1), 2)
    : /^["']([^"']*)["']\s+["']([^"']*)["']$/.exec(text)?.slice(1);
  if (sides?.length !== 2) notUnderstood(make, text);
  return negated !== (make.expand(sides[0]).trim() === make.expand(sides[1]).trim());
}

class BsdCondition {
  private rest: string;
  private depth = 0;

  constructor(
    private readonly make: Variables,
    private readonly text: string,
    private readonly isTarget: (name: string) => boolean,
    /** What a bare word asks. */
    private readonly bareWord: (word: string) => boolean,
  ) {
    this.rest = text;
  }

  evaluate(): boolean {
    const result = this.either();
    if (this.rest.trim()) notUnderstood(this.make, this.text);
    return result;
  }

  private take(token: RegExp): string | undefined {
    this.rest = this.rest.trimStart();
    const found = token.exec(this.rest)?.[0];
    if (found) this.rest = this.rest.slice(found.length);
    return found;
  }

  private takeUpTo(end: number, skipped = 0): string {
    if (end < 0) notUnderstood(this.make, this.text);
    const taken = this.rest.slice(skipped, end);
    this.rest = this.rest.slice(end + skipped);
    return taken;
  }

  private either(): boolean {
    let result = this.both();
    while (this.take(/^\|\|/)) result = this.both() || result;
    return result;
  }

  private both(): boolean {
    let result = this.term();
    while (this.take(/^&&/)) result = this.term() && result;
    return result;
  }

  private term(): boolean {
    if (++this.depth > limits.expansionDepth) notUnderstood(this.make, this.text);
    if (this.take(/^!/)) return !this.term();
    if (this.take(/^\(/)) {
      const result = this.either();
      return this.take(/^\)/) ? result : notUnderstood(this.make, this.text);
    }
    const test = this.take(/^(defined|empty|exists|target|commands|make)\s*(?=\()/)?.trim();
    return test ? this.test(test, this.takeUpTo(closingBracket(this.rest, 0), 1)) : this.comparison();
  }

  private test(name: string, argument: string): boolean {
    const { make } = this;
    if (name === 'empty') return make.expand(`\${${argument}}`).trim() === '';
    const value = make.expand(argument).trim();
    if (name === 'exists') return make.snapshot.kind(resolveIn(make.folder, value)) !== undefined;
    if (name === 'make') return value === 'all';
    return name === 'defined' ? make.isDefined(value) : this.isTarget(value);
  }

  private operand(): string {
    this.rest = this.rest.trimStart();
    if (this.rest.startsWith('"')) return this.make.expand(this.takeUpTo(findOutside(this.rest, '"', 1), 1));
    return this.make.expand(this.takeUpTo(findOutside(`${this.rest} `, ' \t=!<>&|)') || -1));
  }

  private comparison(): boolean {
    const isBareWord = /^\s*[A-Za-z_.]/.test(this.rest);
    const left = this.operand();
    const operator = this.take(/^([=!<>]=|[<>])/);
    if (!operator) return isBareWord ? this.bareWord(left) : Number(left) !== 0;
    const right = this.operand();
    const difference = left && right ? Number(left) - Number(right) : NaN;
    const equal = left === right || difference === 0;
    if (operator === '==' || operator === '!=') return equal === (operator === '==');
    return (operator.endsWith('=') && equal) || (operator[0] === '<' ? difference < 0 : difference > 0);
  }
}

/** `keyword` is `if`, `ifdef`, `ifndef`, `ifmake` or `ifnmake`. */
export function bsdCondition(
  make: Variables,
  keyword: string,
  text: string,
  isTarget: (name: string) => boolean,
): boolean {
  const bareWord = (word: string): boolean =>
    keyword.startsWith('ifn') !== (keyword.endsWith('make') ? word === 'all' : make.isDefined(word));
  return new BsdCondition(make, text, isTarget, bareWord).evaluate();
}
