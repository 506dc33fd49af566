import {
  bareType,
  type CType,
  findMember,
  type IntegerType,
  type Member,
  sizeOf,
  typeName,
} from '../../../toolchain/debuginfo';
import { UserError } from '../../errors';
import { hex } from '../../../emulator';
import type { Memory } from '../memory/memory';

export function integerType(size: number, signed: boolean): IntegerType {
  const base = { 1: 'char', 2: 'short', 8: 'long long' }[size] ?? 'int';
  const style = size === 1 ? 'character' : 'number';
  return { kind: 'integer', name: signed ? base : `unsigned ${base}`, size, signed, style };
}

export const intType = integerType(4, true);
export const doubleType: CType = { kind: 'float', name: 'double', size: 8 };

/** What values need from the stopped machine. */
export interface ValueSource {
  memory: Memory;
  /** The name of the function or global at an address. */
  label(address: number): string | undefined;
  /** The member that really holds what `name` stands for. */
  memberName(record: string | undefined, name: string): string;
}

type Place =
  | { address: number; bits?: Member['bits'] }
  | { bytes: Uint8Array; bits?: Member['bits'] }
  /** The optimiser kept no copy of it here. */
  | undefined;

/** A typed value of the guest. Memory is read when asked for, and what cannot be read throws a UserError. */
export class Value {
  constructor(
    readonly type: CType,
    private readonly place: Place,
    readonly source: ValueSource,
  ) {}

  static of(type: CType, number: bigint | number, source: ValueSource): Value {
    const size = Math.min(sizeOf(type), 8);
    const view = new DataView(new ArrayBuffer(8));
    if (bareType(type).kind !== 'float') view.setBigUint64(0, BigInt.asUintN(64, truncate(number)));
    else if (size === 4) view.setFloat32(4, Number(number));
    else view.setFloat64(0, Number(number));
    return new Value(type, { bytes: new Uint8Array(view.buffer, 8 - size) }, source);
  }

  /** Undefined for what is in a register, or was computed. */
  get address(): number | undefined {
    return this.place && 'address' in this.place ? this.place.address : undefined;
  }

  /** The number of bytes that hold it. */
  get size(): number {
    const bits = this.place?.bits;
    return bits ? Math.ceil((bits.offset + bits.size) / 8) : sizeOf(this.type);
  }

  get optimizedOut(): boolean {
    return this.place === undefined;
  }

  bytes(length = this.size): Uint8Array {
    const { place } = this;
    if (!place) throw new UserError('The value is optimized out.');
    const bytes = 'bytes' in place ? place.bytes : this.source.memory.read(place.address, length);
    if (bytes && bytes.length >= length) return bytes.subarray(0, length);
    if (this.address === undefined) throw new UserError('The value is only partly known.');
    throw new UserError(`Cannot read memory at ${hex(this.address)}.`);
  }

  /** The number in a scalar. An array or a function gives its address, as in C. */
  scalar(): bigint | number {
    const type = bareType(this.type);
    if ((type.kind === 'array' || type.kind === 'function') && this.address !== undefined) {
      return BigInt(this.address);
    }
    if (!['integer', 'enum', 'pointer', 'float'].includes(type.kind) || this.size > 16) {
      throw new UserError(`A value of type ${typeName(this.type)} is not a number.`);
    }
    const bytes = this.bytes();
    if (type.kind === 'float' && bytes.length >= 4) {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      return bytes.length < 8 ? view.getFloat32(0) : view.getFloat64(0);
    }
    const whole = bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    const { offset, size } = this.place?.bits ?? { offset: 0, size: bytes.length * 8 };
    const field = whole >> BigInt(bytes.length * 8 - offset - size);
    return 'signed' in type && type.signed ? BigInt.asIntN(size, field) : BigInt.asUintN(size, field);
  }

  toNumber(): number {
    return Number(this.scalar());
  }

  /** As a condition in C. */
  isTrue(): boolean {
    return this.toNumber() !== 0;
  }

  /** A member of a struct, or of the struct that this points at. */
  member(name: string): Value {
    const record = bareType(this.type).kind === 'pointer' ? this.element(0) : this;
    const type = bareType(record.type);
    if (type.kind !== 'struct' && type.kind !== 'union') {
      throw new UserError(`A value of type ${typeName(this.type)} has no members.`);
    }
    const member = findMember(type, this.source.memberName(type.name, name));
    if (!member) throw new UserError(`${typeName(record.type)} has no member named ${name}.`);
    return record.part(member);
  }

  /** `this[index]` */
  element(index: number): Value {
    const type = bareType(this.type);
    if (type.kind === 'array') return this.part({ type: type.element, offset: index * sizeOf(type.element) });
    if (type.kind !== 'pointer' || bareType(type.target).kind === 'void') {
      throw new UserError(`A value of type ${typeName(this.type)} points at nothing known. Cast it first.`);
    }
    const address = (this.toNumber() + index * sizeOf(type.target)) >>> 0;
    return new Value(type.target, { address }, this.source);
  }

  part({ type, offset, bits }: Member): Value {
    const { place, source } = this;
    if (!place) return new Value(type, undefined, source);
    if ('address' in place) return new Value(type, { address: (place.address + offset) >>> 0, bits }, source);
    return new Value(type, { bytes: place.bytes.subarray(offset < 0 ? Infinity : offset), bits }, source);
  }
}

export function truncate(number: bigint | number): bigint {
  if (typeof number === 'bigint') return number;
  return Number.isFinite(number) ? BigInt(Math.trunc(number)) : 0n;
}

/** Undefined in place of the UserError of a value that cannot be had. */
export function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
