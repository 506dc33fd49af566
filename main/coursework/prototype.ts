// The C prototype of a system call, as a student or a teacher types it.
import { UserError } from '../errors';

export interface Parameter {
  name: string;
  /** With single spaces, and `*` for an array: `const char *`. */
  type: string;
  isPointer: boolean;
}

export interface Prototype {
  name: string;
  result: string;
  parameters: Parameter[];
}

const argumentRegisters = 4;
const typeWords =
  /^(void|char|short|int|long|signed|unsigned|const|volatile|float|double|struct|union|enum)$/;
const statementWords =
  /^(auto|break|case|continue|default|do|else|extern|for|goto|if|inline|register|return|sizeof|static|switch|typedef|while|asm)$/;
const example = 'Write it like this: int printint(int c)';

const declare = (type: string, name: string): string => `${type}${type.endsWith('*') ? '' : ' '}${name}`;

export function formatPrototype({ name, result, parameters }: Prototype): string {
  const list = parameters.map((parameter) => declare(parameter.type, parameter.name));
  return `${declare(result, name)}(${list.join(', ') || 'void'})`;
}

/** Splits `const char *str` into its type and, if it has one, its name. */
function readDeclarator(text: string): { type: string; name?: string } {
  const [, plain, brackets] = /^([\w\s*]*)(\[\s*\d*\s*\]\s*)?$/.exec(text) ?? [];
  const words = plain?.match(/\w+|\*/g);
  if (!words || words[0] === '*' || words.some((word) => /^\d/.test(word) || statementWords.test(word))) {
    throw new UserError(`"${text.trim()}" is not a type and a name. ${example}`);
  }
  const last = words[words.length - 1];
  const isNamed =
    last !== '*' &&
    !typeWords.test(last) &&
    words.slice(0, -1).some((word) => !/^(const|volatile|struct|union|enum)$/.test(word));
  const type = [...(isNamed ? words.slice(0, -1) : words), ...(brackets ? ['*'] : [])]
    .join(' ')
    .replaceAll('* ', '*');
  if (!type.includes('*') && /\b(float|double|struct|union|long long|\w*int64_t)\b/.test(type)) {
    throw new UserError(`"${type}" does not travel in one 32-bit register. Pass a pointer to it.`);
  }
  return { type, name: isNamed ? last : undefined };
}

function readParameter(text: string, index: number): Parameter {
  const { type, name = `arg${index + 1}` } = readDeclarator(text);
  if (type === 'void') throw new UserError(`A parameter cannot be void. ${example}`);
  return { name, type, isPointer: type.includes('*') };
}

export function parsePrototype(text: string): Prototype {
  const [, head, list] = /^([^()]*)\(([^()]*)\)[\s;]*$/.exec(text) ?? [];
  if (head === undefined) throw new UserError(`That is not a C prototype. ${example}`);
  const { type: result, name } = readDeclarator(head);
  if (!name || head.includes('[')) throw new UserError(`It needs a result type and a name. ${example}`);
  const parameters = /^\s*(void\s*)?$/.test(list) ? [] : list.split(',').map(readParameter);
  if (parameters.length > argumentRegisters) {
    throw new UserError('Only four arguments arrive in registers, a0 to a3. Put the others in a struct.');
  }
  const names = parameters.map((parameter) => parameter.name);
  const repeated = names.find((other, index) => names.indexOf(other) !== index);
  if (repeated) throw new UserError(`Two parameters are named "${repeated}". Rename one.`);
  return { name, result, parameters };
}
