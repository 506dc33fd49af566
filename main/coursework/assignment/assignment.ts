// Reads an assignment file, and works out every expected answer, so that a mistake in it shows at once.
import { UserError } from '../../errors';
import { parsePrototype, type Parameter, type Prototype } from '../prototype';
import { assignmentFile, formatVersion, otherPart, type Argument, type PartEntry } from './format';
import { evaluateRule, type Value } from './rule';

export interface Case {
  args: Value[];
  prints?: Value;
  returns?: number;
}

export interface GreetingCheck {
  kind: 'greeting';
  placeholders: string[];
}

export interface ExitCheck {
  kind: 'exit';
  prototype: Prototype;
  codes: number[];
}

export interface CallCheck {
  kind: 'call';
  prototype: Prototype;
  /** The rule for its result. */
  returns?: string;
  cases: Case[];
  /** An error is as good an answer to these as the right one. */
  mayRefuse: Case[];
  /** These cost no points. */
  advisory: Case[];
}

export interface ProgramCheck {
  kind: 'program';
  name: string;
  call: CallCheck;
  cases: Case[];
  /** True for in any way, or the call to print them with. */
  printsResults: boolean | string;
}

export interface Part extends Omit<PartEntry, 'check'> {
  check: GreetingCheck | ExitCheck | CallCheck | ProgramCheck;
}

export interface Assignment {
  title: string;
  parts: Part[];
}

/** The call that a part adds, if it adds one. */
export const prototypeOf = ({ check }: Part): Prototype | undefined =>
  'prototype' in check ? check.prototype : undefined;

export const callsOf = ({ parts }: Assignment): Prototype[] =>
  parts.flatMap((part) => prototypeOf(part) ?? []);

export function applyRule(rule: string, { parameters }: Prototype, args: Value[]): Value {
  return evaluateRule(rule, new Map(parameters.map(({ name }, index) => [name, args[index]])));
}

/** Puts the place in the file before the message of an error. */
function at<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${place}: ${error.message}`) : error;
  }
}

/** The same every time, and with no period, so that a lost or repeated stretch shows. */
function letters(length: number): string {
  let state = length + 1;
  return Array.from({ length }, () => {
    state = (state * 48271) % 0x7fffffff;
    return String.fromCharCode(97 + (state % 26));
  }).join('');
}

function readArgument(argument: Argument, { name, isPointer }: Parameter): Value {
  if (isPointer === (typeof argument === 'number')) {
    throw new UserError(`"${name}" needs ${isPointer ? 'a string' : 'a number'}`);
  }
  return typeof argument === 'object' ? letters(argument.letters) : argument;
}

function readCases(
  cases: Argument[][],
  prototype: Prototype,
  rules: { prints?: string; returns?: string },
): Case[] {
  const { name, parameters } = prototype;
  return cases.map((entry, index) =>
    at(`case ${index + 1}`, () => {
      if (entry.length !== parameters.length) {
        throw new UserError(`it has ${entry.length} arguments, and ${name} takes ${parameters.length}`);
      }
      const args = entry.map((argument, position) => readArgument(argument, parameters[position]));
      const [prints, returns] = [rules.prints, rules.returns].map(
        (rule) => rule && at(`the rule "${rule}"`, () => applyRule(rule, prototype, args)),
      );
      if (typeof returns === 'string') throw new UserError('"returns" gives text, not a number');
      return { args, prints, returns };
    }),
  );
}

function readCall(check: Extract<PartEntry['check'], { kind: 'call' }>): CallCheck {
  const prototype = at('prototype', () => parsePrototype(check.prototype));
  if (!check.prints && !check.returns) throw new UserError('give "prints", "returns" or both');
  if (check.returns && prototype.result === 'void') throw new UserError('a void call has no "returns"');
  const [cases, mayRefuse, advisory] = (['cases', 'mayRefuse', 'advisory'] as const).map((list) =>
    at(list, () => readCases(check[list], prototype, check)),
  );
  return { kind: 'call', prototype, returns: check.returns, cases, mayRefuse, advisory };
}

function readCheck({ check }: PartEntry, earlier: Part[]): Part['check'] {
  if (check.kind === 'greeting') return check;
  if (check.kind === 'call') return readCall(check);
  if (check.kind === 'exit') {
    const prototype = at('prototype', () => parsePrototype(check.prototype));
    if (prototype.parameters.length !== 1 || prototype.parameters[0].isPointer) {
      throw new UserError('prototype: it must take one number, the code');
    }
    return { ...check, prototype };
  }
  const callNamed = (name: string): CallCheck => {
    const found = earlier.find((part) => prototypeOf(part)?.name === name)?.check;
    if (found?.kind !== 'call') throw new UserError(`no earlier part of kind "call" adds "${name}"`);
    return found;
  };
  const call = callNamed(check.call);
  const { printsResults } = check;
  if (printsResults && !call.returns) throw new UserError(`printsResults: ${check.call} has no "returns"`);
  if (
    typeof printsResults === 'string' &&
    callNamed(printsResults).prototype.parameters[0]?.isPointer !== false
  ) {
    throw new UserError(`printsResults: ${printsResults} must take a number first`);
  }
  const cases = at('cases', () => readCases(check.cases, call.prototype, { returns: call.returns }));
  return { ...check, call, cases };
}

function readParts(json: unknown): Assignment {
  const version = (json as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > formatVersion) {
    throw new UserError(`it has version ${version}, which needs a newer IDE/161`);
  }
  const parsed = assignmentFile.safeParse(json);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new UserError(path.length > 0 ? `${path.join('.')}: ${message}` : message);
  }
  const parts: Part[] = [];
  for (const entry of parsed.data.parts) {
    at(`part ${entry.id}`, () => {
      // Ids become file names, which may not differ in case alone.
      if ([otherPart, ...parts.map(({ id }) => id.toLowerCase())].includes(entry.id.toLowerCase())) {
        throw new UserError('that id is taken');
      }
      const part = { ...entry, check: readCheck(entry, parts) };
      const name = prototypeOf(part)?.name;
      if (name && parts.some((other) => prototypeOf(other)?.name === name)) {
        throw new UserError(`an earlier part already adds "${name}"`);
      }
      parts.push(part);
    });
  }
  return { title: parsed.data.title, parts };
}

/** `source` names the file in messages. */
export function parseAssignment(text: string, source: string): Assignment {
  try {
    return readParts(JSON.parse(text));
  } catch (error) {
    if (!(error instanceof UserError || error instanceof SyntaxError)) throw error;
    throw new UserError(
      `The assignment "${source}" cannot be used: ${error.message.replace(/\.$/, '')}. The format is in docs/teachers.md.`,
    );
  }
}
