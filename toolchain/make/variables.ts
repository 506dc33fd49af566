// Make's variables and the expansion of `$`, in both dialects.
import { BuildFileError, quote, warningAt, type Place } from '../diagnostics/diagnostic';
import { limits } from '../limits';
import type { Snapshot } from '../tree/snapshot';
import type { Diagnostic } from '../types';
import { applyModifiers } from './bsd-modifiers';
import { callFunction } from './gnu-functions';
import { replaceEnding, wordsOf } from './patterns';
import { closingBracket, findOutside, type Assignment } from './syntax';

export type Dialect = 'gnu' | 'bsd';

interface Variable {
  text: string;
  /** Already expanded, so taken as it is. */
  literal: boolean;
  place?: Place;
}

/** Work that costs about as much as producing this many characters. */
const referenceCost = 32;

export class Variables {
  readonly diagnostics: Diagnostic[] = [];
  /** The line being evaluated, for messages. */
  place: Place;
  private values = new Map<string, Variable>();
  private readonly fixed = new Set<string>();
  private readonly assignments: { text: string; place: Place }[] = [];
  private depth = 0;
  private spent = 0;

  constructor(
    readonly snapshot: Snapshot,
    readonly folder: string,
    readonly dialect: Dialect,
  ) {
    this.place = { file: `${folder}/Makefile`, line: 1 };
  }

  /** Sets variables as make's command line does: no Makefile can change them. */
  fix(values: Record<string, string>): void {
    for (const [name, text] of Object.entries(values)) {
      this.values.set(name, { text, literal: false });
      this.fixed.add(name);
    }
  }

  assign({ name: rawName, operator, value }: Assignment): void {
    const name = this.expand(rawName);
    const old = this.values.get(name);
    if (this.fixed.has(name) || (operator === '?=' && old)) return;
    const { place } = this;
    this.assignments.push({ text: value, place });
    if (operator === '!=') {
      this.warn(`${name} is left empty, because the build runs no commands. Write its value out.`);
      this.values.set(name, { text: '', literal: true, place });
    } else if (operator === '+=' && old) {
      const added = old.literal && this.dialect === 'gnu' ? this.expand(value) : value;
      const literal = old.literal && this.dialect === 'gnu';
      const start = old.literal && !literal ? old.text.replaceAll('$', '$$$$') : old.text;
      this.values.set(name, { text: start ? `${start} ${added}` : added, literal, place });
    } else {
      const literal = operator === ':=';
      this.values.set(name, { text: literal ? this.expand(value) : value, literal, place });
    }
  }

  remove(name: string): void {
    if (!this.fixed.has(name)) this.values.delete(name);
  }

  isDefined(name: string): boolean {
    return this.values.has(name);
  }

  rawValue(name: string): string {
    return this.values.get(name)?.text ?? '';
  }

  value(name: string): string {
    const variable = this.values.get(name);
    if (!variable) return '';
    if (variable.literal) return this.spend(variable.text);
    return this.at(variable.place ?? this.place, () => this.expand(variable.text));
  }

  /** The last assignment that spells out `word`, or else the last one to the variable. */
  placeOf(name: string, word?: string): Place {
    const spelled = word && this.assignments.findLast(({ text }) => text.includes(word));
    return (spelled ? spelled.place : this.values.get(name)?.place) ?? this.place;
  }

  at<T>(place: Place, evaluate: () => T): T {
    const outer = this.place;
    this.place = place;
    try {
      return evaluate();
    } finally {
      this.place = outer;
    }
  }

  /** Evaluates with some variables bound, such as `$@` or a loop's, and a target's own assignments made. */
  within<T>(bound: Record<string, string>, evaluate: () => T, assignments: Assignment[] = []): T {
    const names = [...Object.keys(bound), ...assignments.map(({ name }) => this.expand(name))];
    const saved = names.map((name) => this.values.get(name));
    for (const [name, text] of Object.entries(bound)) this.values.set(name, { text, literal: true });
    try {
      for (const assignment of assignments) this.assign(assignment);
      return evaluate();
    } finally {
      for (const [index, name] of names.entries()) {
        const variable = saved[index];
        if (variable) this.values.set(name, variable);
        else this.values.delete(name);
      }
    }
  }

  expand(text: string): string {
    if (!text.includes('$')) return this.spend(text);
    if (this.depth >= limits.expansionDepth) {
      this.fail('A variable here refers to itself. Use += to add to a variable, or := to set it once.');
    }
    this.depth++;
    try {
      let result = '';
      let from = 0;
      for (let dollar; (dollar = text.indexOf('$', from)) >= 0;) {
        const next = text[dollar + 1] ?? '$';
        const bracketed = next === '(' || next === '{';
        const end = bracketed ? closingBracket(text, dollar + 1) : dollar + 1;
        if (end < 0) this.fail(`${quote(text.slice(dollar))} lacks its closing bracket. Add it.`);
        const value = bracketed
          ? this.reference(text.slice(dollar + 2, end))
          : next === '$'
            ? '$'
            : this.value(next);
        result += this.spend(text.slice(from, dollar) + value);
        from = end + 1;
      }
      return result + text.slice(from);
    } finally {
      this.depth--;
    }
  }

  /** Counts text against the limit, which stops a Makefile that doubles a value again and again. */
  spend(text: string): string {
    this.reserve(text.length + referenceCost);
    return text;
  }

  reserve(characters: number): void {
    this.spent += characters;
    if (this.spent > limits.expandedCharacters) {
      this.fail(
        `This Makefile expands to more than ${limits.expandedCharacters >> 20} MiB of text. Simplify it.`,
      );
    }
  }

  warn(message: string): void {
    this.diagnostics.push(warningAt(this.place, message, 'makefile'));
  }

  fail(message: string): never {
    throw new BuildFileError(this.place, message, 'makefile');
  }

  private reference(body: string): string {
    const call = this.dialect === 'gnu' ? /^([a-z-]+)[ \t]+/.exec(body) : null;
    if (call) return callFunction(this, call[1], body.slice(call[0].length));
    const colon = findOutside(body, ':');
    if (colon < 0) return this.value(this.expand(body));
    const name = this.expand(body.slice(0, colon));
    if (this.dialect === 'bsd') return applyModifiers(this, name, body.slice(colon + 1));
    const [from, to] = this.expand(body.slice(colon + 1)).split('=');
    if (to === undefined) {
      this.warn(`${quote(`$(${body})`)} is not understood, and is taken as empty.`);
      return '';
    }
    return this.mapWords(this.value(name), (word) => replaceEnding(word, from, to));
  }

  mapWords(text: string, change: (word: string) => string): string {
    return wordsOf(text)
      .map((word) => this.spend(change(word)))
      .filter(Boolean)
      .join(' ');
  }
}
