// A tree's system calls, read from its own headers, so that a student's calls are known like the rest.
import type { Sources } from '../inspect/sources';

export interface Parameter {
  kind:
    'int' | 'unsigned' | 'long' | 'character' | 'pointer' | 'string' | 'strings' | 'bytes' | 'int-pointer';
  name: string;
}

export interface Signature {
  name: string;
  /** Undefined if no header declares the call. */
  parameters?: Parameter[];
  returns: Parameter['kind'];
}

const numberHeaders = ['kern/include/kern/callno.h', 'kern/include/kern/syscall.h'];
const userHeaders = ['include', 'userland/include', 'user/include'].flatMap((folder) =>
  ['unistd.h', 'sys/stat.h', 'sys/wait.h'].map((name) => `${folder}/${name}`),
);
const flagHeaders = ['kern/include/kern/unistd.h', 'kern/include/kern/fcntl.h'];

export class Catalog {
  private readonly signatures = new Map<number, Signature>();
  private readonly constantsByPrefix = new Map<string, Map<number, string>>();
  private declarations?: string;

  constructor(private readonly sources: Sources) {}

  /** Undefined for a number that no header defines. */
  nameOf(number: number): string | undefined {
    return this.constants('SYS_', numberHeaders).get(number)?.slice('SYS_'.length);
  }

  errorName(code: number): string | undefined {
    return this.constants('E', ['kern/include/kern/errno.h']).get(code);
  }

  /** `O_WRONLY|O_CREAT` */
  openFlags(flags: number): string {
    const names = this.constants('O_', flagHeaders);
    const bits = Array.from({ length: 30 }, (_, bit) => 2 ** (bit + 2)).filter((bit) => flags & bit);
    const parts = [flags & 3, ...bits].map((value) => names.get(value));
    return parts.includes(undefined) || (flags & 3) === 3 ? `0x${flags.toString(16)}` : parts.join('|');
  }

  signatureOf(number: number): Signature {
    const name = this.nameOf(number);
    if (name === undefined) return { name: `syscall_${number | 0}`, returns: 'int' };
    const signature = this.signatures.get(number) ?? this.declared(name);
    this.signatures.set(number, signature);
    return signature;
  }

  private declared(name: string): Signature {
    this.declarations ??= userHeaders.map((file) => this.sources.code(file) ?? '').join(';');
    const found = new RegExp(`\\b${name}\\s*\\(([^()]*)\\)`).exec(this.declarations);
    if (!found) return { name, returns: 'int' };
    // The result's type is on the same line as the name, or on the one before.
    const before = this.declarations.slice(Math.max(found.index - 80, 0), found.index);
    const result = before.trimEnd().split(/[;\n]/).at(-1) ?? '';
    const parameters = found[1].split(',').filter((text) => !/^\s*(void|\.\.\.)?\s*$/.test(text));
    return { name, parameters: parameters.map((text) => this.parameter(text)), returns: this.kindOf(result) };
  }

  private parameter(text: string): Parameter {
    return { kind: this.kindOf(text), name: text.match(/[a-z_]\w*/gi)?.at(-1) ?? '' };
  }

  private kindOf(text: string): Parameter['kind'] {
    const depth = text.match(/[*[]/g)?.length ?? 0;
    if (/\bchar\b/.test(text)) return (['character', 'string', 'strings'] as const)[depth] ?? 'pointer';
    if (depth === 1 && /\bvoid\b/.test(text)) return 'bytes';
    if (depth === 1 && /^\s*int\s*\*/.test(text)) return 'int-pointer';
    if (depth > 0 || /\b(vaddr_t|userptr_t)\b/.test(text)) return 'pointer';
    // 2.x, which has no callno.h, has 64-bit file offsets.
    const isLong = /\blong\s+long\b|int64_t\b/.test(text);
    if (isLong || (/\boff_t\b/.test(text) && !this.sources.text(numberHeaders[0]))) return 'long';
    return /\b(unsigned|size_t|u_?int\d+_t)\b/.test(text) ? 'unsigned' : 'int';
  }

  /** The names of the numbers that some headers define with a prefix. */
  private constants(prefix: string, headers: string[]): Map<number, string> {
    let names = this.constantsByPrefix.get(prefix);
    if (names) return names;
    this.constantsByPrefix.set(prefix, (names = new Map()));
    const text = headers.map((file) => this.sources.code(file) ?? '').join('\n');
    const definition = new RegExp(
      `^[ \\t]*#[ \\t]*define[ \\t]+(${prefix}\\w+)[ \\t(]+(0x[\\da-fA-F]+|\\d+)`,
      'gm',
    );
    for (const [, name, digits] of text.matchAll(definition)) {
      const number = /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits);
      if (!names.has(number)) names.set(number, name);
    }
    return names;
  }
}
