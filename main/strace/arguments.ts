// A call's arguments and result as text, with what its pointers point at.
import { type Memory, quote, Register } from '../inspect';
import type { Catalog, Parameter, Signature } from './catalog';

const maxShownBytes = 64;
const maxShownStrings = 8;
const userTop = 0x80000000;
/** These fill their buffer and return its length. A prototype cannot tell that from a missing `const`. */
const fillsBuffer = new Set(['read', '__getcwd', 'getdirentry', 'readlink']);

const address = (pointer: number): string => (pointer === 0 ? 'NULL' : `0x${pointer.toString(16)}`);
const wide = (high: number, low: number): string =>
  String(BigInt.asIntN(64, (BigInt(high) << 32n) | BigInt(low)));

/** What a call was given. Some of it is worth reading only once the call has succeeded. */
export class Arguments {
  private readonly shown: string[];
  private readonly outputs: { index: number; pointer: number; kind: Parameter['kind'] }[] = [];

  constructor(
    private readonly signature: Signature,
    private readonly catalog: Catalog,
    registers: readonly number[],
    memory: Memory,
  ) {
    const wordAt = (slot: number): number =>
      slot < 4 ? registers[Register.a0 + slot] : (memory.word(registers[Register.sp] + 4 * slot) ?? 0);
    let next = 0;
    const { parameters, name: call } = signature;
    this.shown =
      parameters?.map(({ kind, name }, index) => {
        // A 64-bit argument takes an even and an odd slot.
        if (kind === 'long') return wide(wordAt((next += 2 + (next % 2)) - 2), wordAt(next - 1));
        const word = wordAt(next++);
        const isBuffer =
          (kind === 'bytes' || kind === 'string') && parameters[index + 1]?.kind === 'unsigned';
        if (kind === 'int-pointer' || (isBuffer && fillsBuffer.has(call))) {
          this.outputs.push({ index, pointer: word, kind });
          return address(word);
        }
        if (isBuffer) return bytesAt(memory, word, wordAt(next));
        if (kind === 'string') return stringAt(memory, word);
        if (kind === 'strings') return stringsAt(memory, word);
        return call === 'open' && name.includes('flag') ? catalog.openFlags(word) : scalar(kind, word);
      }) ?? [0, 1, 2, 3].map((slot) => `0x${wordAt(slot).toString(16)}`);
  }

  get text(): string {
    return this.shown.join(', ');
  }

  /** Takes the registers that the program gets back. */
  complete(registers: readonly number[], memory: () => Memory): { result: string; failed: boolean } {
    const value = registers[Register.v0];
    if (registers[Register.a3] !== 0) {
      return { result: `-1 ${this.catalog.errorName(value) ?? `(error ${value | 0})`}`, failed: true };
    }
    for (const { index, pointer, kind } of this.outputs) {
      const stored = kind === 'int-pointer' && pointer < userTop ? memory().word(pointer) : undefined;
      if (kind !== 'int-pointer') this.shown[index] = bytesAt(memory(), pointer, value);
      else if (stored !== undefined) this.shown[index] = `[${stored | 0}]`;
    }
    const { returns } = this.signature;
    return {
      result: returns === 'long' ? wide(value, registers[Register.v0 + 1]) : scalar(returns, value),
      failed: false,
    };
  }
}

function scalar(kind: Parameter['kind'], word: number): string {
  if (kind === 'character') return quote(Uint8Array.of(word), "'");
  return kind === 'int' ? String(word | 0) : kind === 'unsigned' ? String(word) : address(word);
}

const isUserPointer = (pointer: number): boolean => pointer > 0 && pointer < userTop;

function bytesAt(memory: Memory, pointer: number, length: number): string {
  const bytes = isUserPointer(pointer) ? memory.read(pointer, Math.min(length, maxShownBytes)) : undefined;
  return bytes ? quote(bytes) + (length > bytes.length ? '...' : '') : address(pointer);
}

function stringAt(memory: Memory, pointer: number): string {
  const string = isUserPointer(pointer) ? memory.string(pointer, maxShownBytes) : undefined;
  return string ? quote(string.bytes) + (string.whole ? '' : '...') : address(pointer);
}

function stringsAt(memory: Memory, pointer: number): string {
  const items: string[] = [];
  for (; items.length < maxShownStrings;) {
    const item = isUserPointer(pointer) ? memory.word(pointer + 4 * items.length) : undefined;
    if (item === undefined && items.length === 0) return address(pointer);
    if (!item) return `[${items.join(', ')}]`;
    items.push(stringAt(memory, item));
  }
  return `[${items.join(', ')}, ...]`;
}
