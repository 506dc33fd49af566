// C expressions without side effects, with `$register` and gdb's `first@count` added.
import { type CType, pointerTo, voidType } from '../../../toolchain/debuginfo';
import { UserError } from '../../errors';
import { doubleType, integerType, intType } from './value';

export type Expression =
  | { kind: 'constant'; type: CType; number: bigint | number }
  | { kind: 'name'; name: string }
  | { kind: 'member'; of: Expression; name: string }
  | { kind: 'unary'; operator: string; of: Expression }
  | { kind: 'cast'; type: CType; of: Expression }
  | { kind: 'size'; of: CType }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'choice'; condition: Expression; yes: Expression; no: Expression };

/** C cannot be parsed without knowing which names are types. */
export interface TypeNames {
  typedef(name: string): CType | undefined;
  tagged(space: 'struct' | 'union' | 'enum', name: string): CType | undefined;
}

/** Operators and brackets nest no deeper than there are tokens, so this also bounds the recursion. */
const maxTokens = 400;
const token =
  /0x[\da-f]+\w*|\d*\.\d+(?:e[+-]?\d+)?f?|[\w$]+|'(?:\\[^']+|\\'|[^'\\])'|->|<<|>>|[<>=!]=|&&|\|\||\+\+|--|\S/gi;
const levels = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '@', '+ -', '* / %'];
const precedence = new Map(levels.flatMap((level, rank) => level.split(' ').map((text) => [text, rank])));
const qualifiers = ['const', 'volatile'];
const basicWords = ['void', 'char', 'short', 'int', 'long', 'signed', 'unsigned', 'float', 'double'];
const characterEscapes: Record<string, number> = { n: 10, t: 9, r: 13, b: 8, a: 7, f: 12, v: 11 };
const isName = (text: string): boolean => /^[a-z_$][\w$]*$/i.test(text);

export function parseExpression(text: string, types: TypeNames): Expression {
  const tokens = text.match(token) ?? [];
  if (tokens.length > maxTokens) throw new UserError('The expression is too long. Split it up.');
  if (tokens.some((each) => ['=', '++', '--'].includes(each))) {
    throw new UserError('An expression here cannot change anything. To compare, write ==.');
  }
  return new Parser(tokens, types).whole();
}

class Parser {
  private index = 0;

  constructor(
    private readonly tokens: string[],
    private readonly types: TypeNames,
  ) {}

  whole(): Expression {
    const expression = this.choice();
    if (this.next !== '') this.fail('an operator');
    return expression;
  }

  private get next(): string {
    return this.tokens[this.index] ?? '';
  }

  private accept(...texts: string[]): string | undefined {
    return texts.includes(this.next) ? this.tokens[this.index++] : undefined;
  }

  private expect(text: string): void {
    if (!this.accept(text)) this.fail(`"${text}"`);
  }

  private fail(wanted: string): never {
    throw new UserError(`Expected ${wanted} ${this.next ? `before "${this.next}"` : 'at the end'}.`);
  }

  private name(): string {
    return isName(this.next) ? this.tokens[this.index++] : this.fail('a name');
  }

  private choice(): Expression {
    const condition = this.binary(0);
    if (!this.accept('?')) return condition;
    const yes = this.choice();
    this.expect(':');
    return { kind: 'choice', condition, yes, no: this.choice() };
  }

  private binary(lowest: number): Expression {
    for (let left = this.unary(); ;) {
      const rank = precedence.get(this.next) ?? -1;
      if (rank < lowest) return left;
      left = { kind: 'binary', operator: this.tokens[this.index++], left, right: this.binary(rank + 1) };
    }
  }

  private unary(): Expression {
    const operator = this.accept('-', '+', '!', '~', '*', '&', 'sizeof');
    const type = operator === undefined || operator === 'sizeof' ? this.typeInBrackets() : undefined;
    if (type) return operator ? { kind: 'size', of: type } : { kind: 'cast', type, of: this.unary() };
    return operator ? { kind: 'unary', operator, of: this.unary() } : this.postfix();
  }

  private postfix(): Expression {
    for (let of = this.primary(); ;) {
      if (this.accept('.', '->')) of = { kind: 'member', of, name: this.name() };
      else if (this.accept('[')) {
        of = { kind: 'binary', operator: '[]', left: of, right: this.choice() };
        this.expect(']');
      } else if (this.next === '(') throw new UserError('An expression here cannot call a function.');
      else return of;
    }
  }

  private primary(): Expression {
    if (this.accept('(')) {
      const inner = this.choice();
      this.expect(')');
      return inner;
    }
    if (isName(this.next)) return { kind: 'name', name: this.name() };
    const constant = parseConstant(this.next) ?? this.fail('a value');
    this.index++;
    return { kind: 'constant', ...constant };
  }

  private typeInBrackets(): CType | undefined {
    const start = this.index;
    let type = this.accept('(') ? this.baseType() : undefined;
    if (!type) {
      this.index = start;
      return undefined;
    }
    for (let word; (word = this.accept('*', ...qualifiers));) if (word === '*') type = pointerTo(type);
    this.expect(')');
    return type;
  }

  private baseType(): CType | undefined {
    while (this.accept(...qualifiers));
    const space = this.accept('struct', 'union', 'enum') as 'struct' | 'union' | 'enum' | undefined;
    if (space) {
      const name = this.name();
      const type = this.types.tagged(space, name);
      if (!type) throw new UserError(`There is no ${space} ${name} in this program.`);
      return type;
    }
    const words: string[] = [];
    for (let word; (word = this.accept(...basicWords));) words.push(word);
    if (words.length > 0) return basicType(words);
    return isName(this.next) ? this.types.typedef(this.name()) : undefined;
  }
}

function basicType(words: string[]): CType {
  if (words.includes('void')) return voidType;
  if (words.includes('double')) return doubleType;
  if (words.includes('float')) return { kind: 'float', name: 'float', size: 4 };
  const isLongLong = words.filter((word) => word === 'long').length > 1;
  const size = words.includes('char') ? 1 : words.includes('short') ? 2 : isLongLong ? 8 : 4;
  return integerType(size, !words.includes('unsigned'));
}

function parseConstant(text: string): { type: CType; number: bigint | number } | undefined {
  if (/^'.+'$/.test(text)) return { type: integerType(1, true), number: characterCode(text.slice(1, -1)) };
  if (/^\d*\.\d/.test(text)) return { type: doubleType, number: parseFloat(text) };
  const [, digits, suffix] = /^(0x[\da-f]+|0[0-7]*|[1-9]\d*)([ul]{0,3})$/i.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const number = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  const unsigned = /u/i.test(suffix);
  const mayBeUnsigned = unsigned || digits.startsWith('0');
  if (/ll/i.test(suffix) || number >= (mayBeUnsigned ? 2n ** 32n : 2n ** 31n)) {
    return { type: integerType(8, !unsigned && number < 2n ** 63n), number };
  }
  return { type: unsigned || number >= 2n ** 31n ? integerType(4, false) : intType, number };
}

function characterCode(text: string): number {
  if (/^\\[0-7]/.test(text)) return parseInt(text.slice(1), 8);
  if (/^\\x/.test(text)) return parseInt(text.slice(2), 16);
  return text[0] === '\\' ? (characterEscapes[text[1]] ?? text.charCodeAt(1)) : text.charCodeAt(0);
}
