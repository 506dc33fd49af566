// The cases of the function that hands each system call to its handler.
import type { SyntaxNode } from '../../language/syntax/c-parser';
import { lineAt, type Sources } from '../sources';
import type { Layout } from './layout';

export interface DispatchCase {
  /** `SYS_printint`, or a bare number. */
  label: string;
  line: number;
  lastLine: number;
  /** The functions that it calls, outer calls first. */
  calls: string[];
  /** Those of them whose result it does not use. */
  discarded: string[];
  setsError: boolean;
  /** It returns or jumps, and so does not come to the test of the error. */
  jumpsAway: boolean;
  /** The label that it runs on into, for lack of a `break`. */
  fallsInto?: string;
}

export interface Dispatcher {
  cases: DispatchCase[];
  /** A new case goes before this line. */
  insertionLine?: number;
  caseIndent: string;
  bodyIndent: string;
  /** The names that this function has for the trapframe, the error code and the result. */
  frame: string;
  error: string;
  result: string;
  errorHasInitialValue: boolean;
}

const lineOf = (node: SyntaxNode): number => node.startPosition.row + 1;
const labelOf = (node: SyntaxNode): string => node.childForFieldName('value')?.text ?? 'default';

function statementsOf(node: SyntaxNode): SyntaxNode[] {
  return node.namedChildren.filter(({ id }) => id !== node.childForFieldName('value')?.id);
}

function alwaysLeaves(statement: SyntaxNode | null): boolean {
  if (!statement) return false;
  if (/^(break|return|goto|continue)_statement$/.test(statement.type)) return true;
  if (statement.type === 'if_statement') {
    return ['consequence', 'alternative'].every((arm) => alwaysLeaves(statement.childForFieldName(arm)));
  }
  if (/^(compound_statement|else_clause|labeled_statement)$/.test(statement.type)) {
    return statement.namedChildren.some(alwaysLeaves);
  }
  return /^(panic|thread_exit)\s*\(/.test(statement.text);
}

const assigns = (name: string): RegExp => new RegExp(`\\b${name}\\s*=(?!=)|&\\s*${name}\\b`);

function readCase(nodes: SyntaxNode[], index: number, error: string, text: string): DispatchCase {
  // Labels that follow one another share the body of the last.
  const bodyIndex = nodes.findIndex((node, at) => at >= index && statementsOf(node).length > 0);
  const body = nodes[bodyIndex] ?? nodes[index];
  const next = bodyIndex < 0 ? undefined : nodes.at(bodyIndex + 1);
  const calls = body.descendantsOfType('call_expression');
  const nameOf = (call: SyntaxNode): string => call.childForFieldName('function')?.text ?? '';
  const isMeant = /fall(s|ing)?[ -]?(through|thru)/i.test(text.slice(body.startIndex, next?.startIndex));
  const falls = next && !statementsOf(body).some(alwaysLeaves);
  return {
    label: labelOf(nodes[index]),
    line: lineOf(nodes[index]),
    lastLine: body.endPosition.row + 1,
    calls: calls.map(nameOf),
    discarded: calls.filter((call) => call.parent?.type === 'expression_statement').map(nameOf),
    setsError: assigns(error).test(body.text) || Boolean(falls),
    jumpsAway: body.descendantsOfType(['return_statement', 'goto_statement']).length > 0,
    fallsInto: falls && !isMeant ? labelOf(next) : undefined,
  };
}

export function readDispatcher(sources: Sources, layout: Layout): Dispatcher | undefined {
  const [found] = sources.definitionsOf(layout.dispatcher, [layout.dispatcherFile]);
  if (!found) return undefined;
  const text = sources.text(layout.dispatcherFile);
  const { nameFrom, to, end } = found.declaration;
  const plain = sources.liveCode(layout.dispatcherFile);
  const lines = text.split('\n');
  const indentOf = (node?: SyntaxNode): string | undefined =>
    node && /^\s*/.exec(lines[lineOf(node) - 1])?.[0];
  return sources.parseC(plain, (root) => {
    const choice = root
      .descendantsOfType('switch_statement')
      .find((node) => node.startIndex > to && node.endIndex < end && node.text.includes('SYS_'));
    const nodes =
      choice?.childForFieldName('body')?.namedChildren.filter(({ type }) => type === 'case_statement') ?? [];
    const after = plain.slice(choice?.endIndex ?? to, end);
    const stored = [...after.matchAll(/tf_v0\s*=([^;]*)/g)].flatMap(
      (match) => match[1].match(/\b[a-z_]\w*/gi) ?? [],
    );
    const error =
      stored.find((name) =>
        new RegExp(`\\bif\\s*\\(\\s*!?\\s*${name}\\b|\\b${name}\\b[^;]*\\?`).test(after),
      ) ?? 'err';
    const fallback = nodes.find((node) => labelOf(node) === 'default');
    return {
      cases: nodes
        .map((_, index) => readCase(nodes, index, error, text))
        .filter(({ label }) => label !== 'default'),
      insertionLine: fallback ? lineOf(fallback) : choice && lineAt(text, choice.endIndex - 1),
      caseIndent: indentOf(nodes[0]) ?? '\t',
      bodyIndent: indentOf(nodes.flatMap(statementsOf)[0]) ?? '\t\t',
      frame: /(\w+)\s*\)\s*$/.exec(plain.slice(nameFrom, to))?.[1] ?? 'tf',
      error,
      result: stored.find((name) => name !== error && !stored.includes('retval')) ?? 'retval',
      errorHasInitialValue: assigns(error).test(plain.slice(to, choice?.startIndex)),
    };
  });
}
