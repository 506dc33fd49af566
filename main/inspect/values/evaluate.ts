import { bareType, type CType, type IntegerType, pointerTo, sizeOf } from '../../../toolchain/debuginfo';
import { UserError } from '../../errors';
import { type Expression, parseExpression, type TypeNames } from './parser';
import { doubleType, integerType, intType, truncate, Value, type ValueSource } from './value';

/** What names mean at one place in the program. */
export interface Names extends TypeNames {
  source: ValueSource;
  /** Throws a UserError for a name that means nothing here. */
  value(name: string): Value;
}

type Scalar = bigint | number;

const comparisons: Record<string, (a: Scalar, b: Scalar) => boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
};

const integerOperations: Record<string, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << (b & 63n),
  '>>': (a, b) => a >> (b & 63n),
};

const floatOperations: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

/** Works out a C expression by C's rules for this machine. Every mistake is a UserError. */
export function evaluateIn(text: string, names: Names): Value {
  return evaluate(parseExpression(text, names), names);
}

function evaluate(expression: Expression, names: Names): Value {
  const of = (inner: Expression): Value => evaluate(inner, names);
  const { source } = names;
  switch (expression.kind) {
    case 'constant':
      return Value.of(expression.type, expression.number, source);
    case 'name':
      return names.value(expression.name);
    case 'member':
      return of(expression.of).member(expression.name);
    case 'size':
      return Value.of(integerType(4, false), sizeOf(expression.of), source);
    case 'cast':
      return cast(of(expression.of), expression.type);
    case 'choice':
      return of(of(expression.condition).isTrue() ? expression.yes : expression.no);
    case 'unary':
      return unary(expression.operator, of(expression.of));
    case 'binary': {
      const { operator, right } = expression;
      const left = of(expression.left);
      if (operator === '&&') return truth(left.isTrue() && of(right).isTrue(), source);
      if (operator === '||') return truth(left.isTrue() || of(right).isTrue(), source);
      return binary(operator, left, of(right));
    }
  }
}

function truth(holds: boolean, source: ValueSource): Value {
  return Value.of(intType, Number(holds), source);
}

function addressOf(value: Value): number {
  if (value.address !== undefined) return value.address;
  throw new UserError('That value has no address: it is in a register, or optimized out.');
}

function cast(value: Value, type: CType): Value {
  const { kind } = bareType(type);
  const isRecord = kind === 'struct' || kind === 'union' || kind === 'array';
  if (isRecord) return new Value(type, { address: addressOf(value) }, value.source);
  return Value.of(type, value.scalar(), value.source);
}

function unary(operator: string, value: Value): Value {
  const { source } = value;
  if (operator === '*') return value.element(0);
  if (operator === '&') return Value.of(pointerTo(value.type), addressOf(value), source);
  if (operator === '!') return truth(!value.isTrue(), source);
  if (operator === 'sizeof') return Value.of(integerType(4, false), sizeOf(value.type), source);
  if (operator === '~') return binary('^', Value.of(intType, -1, source), value);
  return binary(operator, Value.of(intType, 0, source), value);
}

/** What a pointer or an array has as its elements. */
function targetOf(value: Value): CType | undefined {
  const type = bareType(value.type);
  return type.kind === 'pointer' ? type.target : type.kind === 'array' ? type.element : undefined;
}

function binary(operator: string, left: Value, right: Value): Value {
  const { source } = left;
  if (operator === '[]') return left.element(right.toNumber());
  if (operator === '@') {
    const type: CType = { kind: 'array', element: left.type, count: Math.max(right.toNumber() | 0, 0) };
    return new Value(type, { address: addressOf(left) }, source);
  }
  const target = targetOf(left);
  if (operator === '+' && !target && targetOf(right)) return binary('+', right, left);
  if (target && (operator === '+' || operator === '-')) {
    const [a, b, size] = [left.toNumber(), right.toNumber(), sizeOf(target) || 1];
    if (!targetOf(right)) return Value.of(pointerTo(target), a + (operator === '+' ? b : -b) * size, source);
    if (operator === '+') throw new UserError('Two pointers cannot be added.');
    return Value.of(intType, ((a - b) | 0) / size, source);
  }
  return arithmetic(operator, left, right);
}

function arithmetic(operator: string, left: Value, right: Value): Value {
  const { source } = left;
  if ([left, right].some(({ type }) => bareType(type).kind === 'float')) {
    const [a, b] = [left.toNumber(), right.toNumber()];
    if (operator in comparisons) return truth(comparisons[operator](a, b), source);
    if (operator in floatOperations) return Value.of(doubleType, floatOperations[operator](a, b), source);
    throw new UserError(`The operator ${operator} needs whole numbers.`);
  }
  const isShift = operator === '<<' || operator === '>>';
  const type = isShift ? promoted(left) : commonType(promoted(left), promoted(right));
  const [a, b] = [left, right].map((value) => truncate(cast(value, type).scalar()));
  if (operator in comparisons) return truth(comparisons[operator](a, b), source);
  if (b === 0n && (operator === '/' || operator === '%')) throw new UserError('Division by zero.');
  return Value.of(type, integerOperations[operator](a, b), source);
}

function promoted(value: Value): IntegerType {
  const type = bareType(value.type);
  if (type.kind !== 'integer' && type.kind !== 'enum') return integerType(4, false);
  return type.size < 4 || value.size < 4 ? intType : integerType(type.size > 4 ? 8 : 4, type.signed);
}

function commonType(a: IntegerType, b: IntegerType): IntegerType {
  if (a.size !== b.size) return a.size > b.size ? a : b;
  return a.signed ? b : a;
}
