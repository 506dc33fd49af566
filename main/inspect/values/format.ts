// Values as text, much as gdb prints them.
import { bareType, type BareType, type CType, type EnumType, sizeOf } from '../../../toolchain/debuginfo';
import { UserError } from '../../errors';
import { ifReadable, type Value } from './value';

const maxStringBytes = 200;
const maxSummaryLength = 160;
const maxChildren = 100;
const escapes: Record<string, string> = { '\n': '\\n', '\t': '\\t', '\r': '\\r', '\\': '\\\\' };

export interface Child {
  /** `t_name`, `[3]`, `[100 … 199]`, or `*` for what a pointer points at. */
  name: string;
  value: Value;
  /** C for this child, given C for its parent. */
  expression(parent: string): string;
}

/** Bytes as a C literal, in ASCII. */
export function quote(bytes: Uint8Array, mark = '"'): string {
  let text = mark;
  for (const byte of bytes) {
    const character = String.fromCharCode(byte);
    if (character === mark) text += `\\${mark}`;
    else if (character in escapes) text += escapes[character];
    else text += byte >= 32 && byte < 127 ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  }
  return text + mark;
}

function isCharacter(type: CType): boolean {
  const bare = bareType(type);
  return bare.kind === 'integer' && bare.style === 'character';
}

/** One line for any value. It never throws: what cannot be read is said in angle brackets. */
export function formatValue(value: Value, depth = 0): string {
  if (value.optimizedOut) return '<optimized out>';
  try {
    return formatAs(bareType(value.type), value, depth);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return `<${error.message[0].toLowerCase()}${error.message.slice(1, -1)}>`;
  }
}

function formatAs(type: BareType, value: Value, depth: number): string {
  switch (type.kind) {
    case 'void':
      return 'void';
    case 'float':
      return String(type.size === 4 ? Number(value.toNumber().toPrecision(7)) : value.toNumber());
    case 'integer': {
      const number = value.scalar();
      if (type.style === 'boolean' && number <= 1) return String(number === 1n);
      if (type.style === 'character') return `${number} ${quote(Uint8Array.of(Number(number)), "'")}`;
      return isAddressType(value.type) ? `0x${number.toString(16)}` : String(number);
    }
    case 'enum':
      return formatEnum(type, BigInt(value.scalar()));
    case 'function':
      return formatPointer(value, false);
    case 'pointer':
      return formatPointer(value, isCharacter(type.target));
    case 'array':
      if (!type.count) return formatPointer(value, isCharacter(type.element));
      if (isCharacter(type.element)) return formatCharacters(value, type.count);
      return summarize(depth, type.count, (index) => formatValue(value.element(index), depth + 1));
    default: {
      if (!type.members) return '<incomplete type>';
      value.bytes(Math.min(value.size, 1));
      const members = childrenOf(value);
      return summarize(depth, members.length, (index) => {
        const { name, value: member } = members[index];
        return `${name} = ${formatValue(member, depth + 1)}`;
      });
    }
  }
}

/** OS/161 keeps addresses in integers, which mean nothing in decimal. */
function isAddressType(type: CType): boolean {
  if (type.kind === 'typedef' && /^_*[vp]addr_t$/.test(type.name)) return true;
  return (type.kind === 'typedef' || type.kind === 'qualified') && isAddressType(type.target);
}

function formatEnum({ enumerators, size }: EnumType, number: bigint): string {
  const bits = Math.min(size, 8) * 8;
  const found = enumerators.find(({ value }) => BigInt.asUintN(bits, value - number) === 0n);
  return found?.name ?? String(number);
}

function formatPointer(value: Value, isString: boolean): string {
  const address = value.toNumber();
  if (address === 0) return 'NULL';
  const label = value.source.label(address);
  const text = `0x${address.toString(16)}${label ? ` <${label}>` : ''}`;
  if (!isString) return text;
  const string = value.source.memory.string(address, maxStringBytes);
  return string ? `${text} ${quote(string.bytes)}${string.whole ? '' : '…'}` : `${text} <unreadable>`;
}

function formatCharacters(value: Value, count: number): string {
  const bytes = value.bytes(Math.min(count, maxStringBytes));
  const end = bytes.indexOf(0);
  return end >= 0 ? quote(bytes.subarray(0, end)) : quote(bytes) + (count > bytes.length ? '…' : '');
}

function summarize(depth: number, count: number, item: (index: number) => string): string {
  if (depth >= 3) return '{…}';
  let text = '';
  for (let index = 0; index < count; index++) {
    if (text.length > maxSummaryLength >> depth) return `{${text}, …}`;
    text += (index > 0 ? ', ' : '') + item(index);
  }
  return `{${text}}`;
}

/** Whether `childrenOf` has anything to give. */
export function hasChildren(value: Value): boolean {
  const type = bareType(value.type);
  if (value.optimizedOut) return false;
  if (type.kind === 'array') return (type.count ?? 0) > 0;
  if (type.kind !== 'pointer') return 'members' in type && (type.members?.length ?? 0) > 0;
  const target = bareType(type.target);
  if (target.kind === 'void' || target.kind === 'function' || sizeOf(target) === 0) return false;
  return ifReadable(() => value.isTrue()) ?? false;
}

/** The rows under a value in a tree. A long array is split in ranges, so there are never very many. */
export function childrenOf(value: Value): Child[] {
  if (!hasChildren(value)) return [];
  const type = bareType(value.type);
  if (type.kind === 'array') return elementsOf(value, type.element, type.count ?? 0);
  const isPointer = type.kind === 'pointer';
  const record = isPointer ? value.element(0) : value;
  const recordType = bareType(record.type);
  if (recordType.kind !== 'struct' && recordType.kind !== 'union') {
    return [{ name: '*', value: record, expression: (parent) => `*${operand(parent)}` }];
  }
  return (recordType.members ?? []).map(({ name, ...member }) => ({
    name: name ?? '<anonymous>',
    value: name === undefined ? record.part(member) : record.member(name),
    expression: (parent) => (name ? `${operand(parent)}${isPointer ? '->' : '.'}${name}` : parent),
  }));
}

/** For a value that stands for a range of an array, the index of its first element. */
const rangeStarts = new WeakMap<Value, number>();

function elementsOf(array: Value, element: CType, count: number): Child[] {
  const firstIndex = rangeStarts.get(array) ?? 0;
  let stride = 1;
  while (count > stride * maxChildren) stride *= maxChildren;
  return Array.from({ length: Math.ceil(count / stride) }, (_, row): Child => {
    const [offset, index] = [row * stride, firstIndex + row * stride];
    if (stride === 1) {
      const expression = (parent: string): string => `${operand(parent)}[${index}]`;
      return { name: `[${index}]`, value: array.element(offset), expression };
    }
    const length = Math.min(stride, count - offset);
    const type: CType = { kind: 'array', element, count: length };
    const value = array.part({ type, offset: offset * sizeOf(element) });
    rangeStarts.set(value, index);
    return { name: `[${index} … ${index + length - 1}]`, value, expression: (parent) => parent };
  });
}

function operand(expression: string): string {
  return /^[\w$]+((\.|->)\w+|\[\d+\])*$/.test(expression) ? expression : `(${expression})`;
}
