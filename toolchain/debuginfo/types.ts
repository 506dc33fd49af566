// C types, and what follows from a type alone.

export interface IntegerType {
  kind: 'integer';
  name: string;
  size: number;
  signed: boolean;
  style: 'number' | 'character' | 'boolean';
}

export interface Member {
  /** Undefined for an anonymous struct or union. */
  name?: string;
  type: CType;
  /** In bytes. For a bit-field, of the byte that holds its first bit. */
  offset: number;
  /** `offset` counts from the most significant bit of that byte. */
  bits?: { offset: number; size: number };
}

export interface RecordType {
  kind: 'struct' | 'union';
  name?: string;
  readonly size: number;
  /** Undefined if no file of the program defines the type. */
  readonly members: Member[] | undefined;
}

export interface EnumType {
  kind: 'enum';
  name?: string;
  size: number;
  signed: boolean;
  enumerators: { name: string; value: bigint }[];
}

export interface FunctionType {
  kind: 'function';
  returns: CType;
  parameters: CType[];
  variadic: boolean;
}

/** A type with no typedef or qualifier around it. */
export type BareType =
  | { kind: 'void' }
  | IntegerType
  | { kind: 'float'; name: string; size: number }
  | { kind: 'pointer'; target: CType }
  | { kind: 'array'; element: CType; count?: number }
  | RecordType
  | EnumType
  | FunctionType;

export type CType =
  | BareType
  | { kind: 'typedef'; name: string; target: CType }
  | { kind: 'qualified'; qualifier: string; target: CType };

export const voidType: BareType = { kind: 'void' };

export function pointerTo(target: CType): BareType {
  return { kind: 'pointer', target };
}

export function bareType(type: CType): BareType {
  return type.kind === 'typedef' || type.kind === 'qualified' ? bareType(type.target) : type;
}

export function sizeOf(type: CType): number {
  const bare = bareType(type);
  if (bare.kind === 'pointer') return 4;
  if (bare.kind === 'array') return (bare.count ?? 0) * sizeOf(bare.element);
  // GNU C counts these as one byte, which gives `void *` its arithmetic.
  return bare.kind === 'void' || bare.kind === 'function' ? 1 : bare.size;
}

/** Finds a member by name, looking inside anonymous structs and unions as C does. */
export function findMember(type: CType, name: string, depthLeft = 4): Member | undefined {
  const bare = bareType(type);
  if (bare.kind !== 'struct' && bare.kind !== 'union') return undefined;
  for (const member of bare.members ?? []) {
    if (member.name === name) return member;
    const inner = member.name === undefined && depthLeft > 0 && findMember(member.type, name, depthLeft - 1);
    if (inner) return { ...inner, offset: member.offset + inner.offset };
  }
  return undefined;
}

/** The type as C spells it, around `declarator` if one is given: `int (*table)[4]`. */
export function typeName(type: CType, declarator = '', depthLeft = 24): string {
  const before = (name: string): string => (declarator === '' ? name : `${name} ${declarator}`);
  const around = (inner: CType, text: string): string => typeName(inner, text, depthLeft - 1);
  if (depthLeft <= 0) return before('...');
  switch (type.kind) {
    case 'void':
      return before('void');
    case 'struct':
    case 'union':
    case 'enum':
      return before(`${type.kind} ${type.name ?? '{...}'}`);
    case 'qualified':
      if (type.target.kind === 'pointer') return around(type.target, ` ${before(type.qualifier)}`);
      return `${type.qualifier} ${around(type.target, declarator)}`;
    case 'pointer': {
      const needsParentheses = type.target.kind === 'array' || type.target.kind === 'function';
      return around(type.target, needsParentheses ? `(*${declarator})` : `*${declarator}`);
    }
    case 'array':
      return around(type.element, `${declarator}[${type.count ?? ''}]`);
    case 'function': {
      const parameters = type.parameters.map((parameter) => typeName(parameter, '', depthLeft >> 1));
      if (type.variadic && parameters.length > 0) parameters.push('...');
      return around(type.returns, `${declarator}(${parameters.join(', ') || (type.variadic ? '' : 'void')})`);
    }
    default:
      return before(type.name);
  }
}
