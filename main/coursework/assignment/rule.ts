// The rules of an assignment file: C expressions on 32-bit ints, with a few functions on text.
import jsep from 'jsep';
import { UserError } from '../../errors';

export type Value = number | string;

function int(value: Value): number {
  if (typeof value === 'string') throw new UserError('it uses text where a number is needed');
  return value;
}

function text(value: Value): string {
  if (typeof value === 'number') throw new UserError('it uses a number where text is needed');
  return value;
}

function divisor(value: number): number {
  if (value === 0) throw new UserError('it divides by zero');
  return value;
}

const unary = new Map<string, (a: number) => number | boolean>([
  ['-', (a) => -a],
  ['+', (a) => a],
  ['~', (a) => ~a],
  ['!', (a) => a === 0],
]);

const binary = new Map<string, (a: number, b: number) => number | boolean>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', Math.imul],
  ['/', (a, b) => a / divisor(b)],
  ['%', (a, b) => a % divisor(b)],
  ['<<', (a, b) => a << b],
  ['>>', (a, b) => a >> b],
  ['&', (a, b) => a & b],
  ['|', (a, b) => a | b],
  ['^', (a, b) => a ^ b],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
]);

/** Each takes as many values as it has parameters. */
const functions = new Map<string, (...values: Value[]) => Value>([
  ['abs', (a) => Math.abs(int(a)) | 0],
  ['strlen', (a) => Buffer.byteLength(text(a))],
  ['reverse', (a) => [...text(a)].reverse().join('')],
  ['upper', (a) => text(a).toUpperCase()],
  ['lower', (a) => text(a).toLowerCase()],
  ['first', (a, length) => text(a).slice(0, Math.max(int(length), 0))],
  ['count', (a, wanted) => [...text(a)].filter((character) => text(wanted).includes(character)).length],
]);

function known<Found>(table: ReadonlyMap<string, Found>, name: string): Found {
  const found = table.get(name);
  if (found === undefined) {
    throw new UserError(`it uses "${name}", which is not one of: ${[...table.keys()].join(' ')}`);
  }
  return found;
}

function evaluateNode(expression: jsep.Expression, variables: ReadonlyMap<string, Value>): Value {
  const node = expression as jsep.CoreExpression;
  const valueOf = (child: jsep.Expression): Value => evaluateNode(child, variables);
  switch (node.type) {
    case 'Literal':
      if (typeof node.value === 'string') return node.value;
      if (Number.isInteger(node.value)) return Number(node.value) | 0;
      break;
    case 'Identifier':
      return known(variables, node.name);
    case 'UnaryExpression':
      return Number(known(unary, node.operator)(int(valueOf(node.argument)))) | 0;
    case 'ConditionalExpression':
      return valueOf(int(valueOf(node.test)) ? node.consequent : node.alternate);
    case 'BinaryExpression': {
      const { operator } = node;
      const left = valueOf(node.left);
      if (operator === '&&') return Number(int(left) !== 0 && int(valueOf(node.right)) !== 0);
      if (operator === '||') return Number(int(left) !== 0 || int(valueOf(node.right)) !== 0);
      const right = valueOf(node.right);
      if (operator === '==' || operator === '!=') return Number((left === right) === (operator === '=='));
      return Number(known(binary, operator)(int(left), int(right))) | 0;
    }
    case 'CallExpression': {
      if (node.callee.type !== 'Identifier') break;
      const name = String(node.callee.name);
      const apply = known(functions, name);
      if (node.arguments.length !== apply.length) {
        throw new UserError(
          `it gives ${name} ${node.arguments.length} arguments in place of ${apply.length}`,
        );
      }
      return apply(...node.arguments.map(valueOf));
    }
  }
  throw new UserError('it is not an expression on whole numbers and text');
}

/** Throws a `UserError` whose message continues the sentence "The rule is wrong: ". */
export function evaluateRule(rule: string, variables: ReadonlyMap<string, Value>): Value {
  let tree: jsep.Expression;
  try {
    tree = jsep(rule);
  } catch (error) {
    throw new UserError(`it cannot be parsed (${error instanceof Error ? error.message : error})`);
  }
  return evaluateNode(tree, variables);
}
