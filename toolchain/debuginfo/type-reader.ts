import { Attribute, Encoding, Form, Tag } from './constants';
import { Reader } from './reader';
import {
  bareType,
  type CType,
  type EnumType,
  type FunctionType,
  type Member,
  pointerTo,
  type RecordType,
  voidType,
} from './types';
import type { Entry } from './units';

const qualifiers: Record<number, string> = {
  [Tag.constType]: 'const',
  [Tag.volatileType]: 'volatile',
  [Tag.restrictType]: 'restrict',
  [Tag.atomicType]: '_Atomic',
};
const maxDepth = 64;
const maxDimensions = 16;

/** Turns DWARF entries into C types. Members are read on first use, which also breaks C's cycles. */
export class TypeReader {
  private readonly types = new Map<Entry, CType>();
  private depth = 0;

  /** `definitionOf` finds the struct or union that another file defines for one that is only declared. */
  constructor(private readonly definitionOf: (declaration: Entry) => Entry | undefined) {}

  /** The type of a variable or member, the result of a function, or what a type is made from. */
  typeOf(entry: Entry): CType {
    const type = entry.describedBy(Attribute.type).reference(Attribute.type);
    return type ? this.read(type) : voidType;
  }

  read(entry: Entry): CType {
    const known = this.types.get(entry);
    if (known) return known;
    if (this.depth >= maxDepth) return voidType;
    // A damaged type that is made from itself finds this, not a loop.
    this.types.set(entry, voidType);
    this.depth++;
    const type = this.convert(entry);
    this.depth--;
    this.types.set(entry, type);
    return type;
  }

  functionType(entry: Entry): FunctionType {
    const { children } = entry.reference(Attribute.abstractOrigin) ?? entry;
    return {
      kind: 'function',
      returns: this.typeOf(entry),
      parameters: children
        .filter(({ tag }) => tag === Tag.formalParameter)
        .map((child) => this.typeOf(child)),
      variadic: children.some(({ tag }) => tag === Tag.unspecifiedParameters),
    };
  }

  private convert(entry: Entry): CType {
    switch (entry.tag) {
      case Tag.baseType:
        return baseType(entry);
      case Tag.pointerType:
        return pointerTo(this.typeOf(entry));
      case Tag.typedef:
        return { kind: 'typedef', name: entry.name ?? '?', target: this.typeOf(entry) };
      case Tag.arrayType:
        return entry.children
          .filter(({ tag }) => tag === Tag.subrangeType)
          .slice(0, maxDimensions)
          .reduceRight<CType>(
            (element, range) => ({ kind: 'array', element, count: countOf(range) }),
            this.typeOf(entry),
          );
      case Tag.structureType:
      case Tag.unionType:
        return this.recordType(entry);
      case Tag.enumerationType:
        return this.enumType(entry);
      case Tag.subroutineType:
        return this.functionType(entry);
      default: {
        const qualifier = qualifiers[entry.tag];
        return qualifier ? { kind: 'qualified', qualifier, target: this.typeOf(entry) } : voidType;
      }
    }
  }

  private recordType(entry: Entry): RecordType {
    const definition = (): Entry | undefined =>
      entry.number(Attribute.declaration) ? this.definitionOf(entry) : entry;
    const readMembers = (): Member[] | undefined =>
      definition()
        ?.children.filter(({ tag }) => tag === Tag.member)
        .map((member) => this.member(member));
    let members: Member[] | undefined;
    return {
      kind: entry.tag === Tag.unionType ? 'union' : 'struct',
      name: entry.name,
      get size() {
        return definition()?.number(Attribute.byteSize) ?? 0;
      },
      get members() {
        return (members ??= readMembers());
      },
    };
  }

  private member(entry: Entry): Member {
    const member = { name: entry.name, type: this.typeOf(entry), offset: memberOffset(entry) };
    const size = entry.number(Attribute.bitSize);
    if (size === undefined) return member;
    // Both of DWARF's ways to place a bit-field count from the most significant bit on this machine.
    const first =
      entry.number(Attribute.dataBitOffset) ?? member.offset * 8 + (entry.number(Attribute.bitOffset) ?? 0);
    return { ...member, offset: Math.floor(first / 8), bits: { offset: first & 7, size } };
  }

  private enumType(entry: Entry): EnumType {
    const enumerators = entry.children.flatMap((child) => {
      const [name, value] = [child.name, child.value(Attribute.constValue)];
      const isNumber = typeof value === 'number' || typeof value === 'bigint';
      return name !== undefined && isNumber ? [{ name, value: BigInt(value) }] : [];
    });
    const underlying = bareType(this.typeOf(entry));
    const signed =
      underlying.kind === 'integer' ? underlying.signed : enumerators.some(({ value }) => value < 0n);
    return {
      kind: 'enum',
      name: entry.name,
      size: entry.number(Attribute.byteSize) ?? 4,
      signed,
      enumerators,
    };
  }
}

function baseType(entry: Entry): CType {
  const [name, size] = [entry.name ?? '?', entry.number(Attribute.byteSize) ?? 0];
  const encoding = entry.number(Attribute.encoding);
  if (encoding === Encoding.float) return { kind: 'float', name, size };
  const signed = encoding === Encoding.signed || encoding === Encoding.signedChar;
  const isCharacter = encoding === Encoding.signedChar || encoding === Encoding.unsignedChar;
  const style = encoding === Encoding.boolean ? 'boolean' : isCharacter ? 'character' : 'number';
  return { kind: 'integer', name, size, signed, style };
}

/** Undefined for `[]`, and for a length that is only known at run time. */
function countOf(range: Entry): number | undefined {
  const constant = (attribute: number): number | undefined =>
    range.form(attribute) === Form.reference4 ? undefined : range.number(attribute);
  const last = constant(Attribute.upperBound);
  return constant(Attribute.count) ?? (last === undefined ? undefined : (last + 1) >>> 0);
}

function memberOffset(entry: Entry): number {
  const location = entry.value(Attribute.dataMemberLocation);
  if (!(location instanceof Uint8Array)) return entry.number(Attribute.dataMemberLocation) ?? 0;
  // DWARF 2 spells the offset as one operation with the number after it.
  return entry.unit.dwarf.tolerate(() => new Reader(location, "a member's offset", 1).uleb()) ?? 0;
}
