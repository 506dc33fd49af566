import type { ElfFile } from './elf';
import { lastAtOrBelow, Reader } from './reader';

export interface ElfSymbol {
  name: string;
  address: number;
  /** 0 when the file does not say, as for a label in assembly. */
  size: number;
  /** A label has no declared type: `exception_return`, `_end`. */
  kind: 'function' | 'object' | 'label';
  global: boolean;
  /** Whether it lies among instructions. */
  code: boolean;
}

const symbolTableSection = 2;
const kinds = ['label', 'object', 'function'] as const;
const compilerLabel = /^(\$|\.L|gcc2_compiled|__gnu_compiled)/;

export function readSymbols(elf: ElfFile): ElfSymbol[] {
  const table = elf.sections.find((section) => section.type === symbolTableSection);
  const names = table && elf.sections.at(table.link);
  if (!table || !names) return [];
  const symbols: ElfSymbol[] = [];
  for (const reader = new Reader(table.bytes, 'the symbol table'); !reader.done;) {
    const [nameOffset, address, size] = [reader.u32(), reader.u32(), reader.u32()];
    const [info, , sectionIndex] = [reader.u8(), reader.u8(), reader.u16()];
    const kind = kinds.at(info & 0xf);
    if (!kind || sectionIndex === 0) continue;
    const name = new Reader(names.bytes, 'the list of symbol names', nameOffset).string();
    if (name === '' || compilerLabel.test(name)) continue;
    const section = elf.sections.at(sectionIndex);
    const code = section?.executable === true && address < section.address + section.size;
    symbols.push({ name, address, size, kind, global: info >> 4 !== 0, code });
  }
  return symbols;
}

/** Names for addresses and addresses for names. All that a gcc-built file may offer. */
export class SymbolTable {
  private readonly byName = new Map<string, ElfSymbol>();
  private readonly functions: ElfSymbol[] = [];
  private readonly objects: ElfSymbol[];

  constructor(
    readonly all: readonly ElfSymbol[],
    private readonly elf: ElfFile,
  ) {
    for (const symbol of all) {
      if (symbol.global || !this.byName.has(symbol.name)) this.byName.set(symbol.name, symbol);
    }
    const sorted = all.toSorted((a, b) => a.address - b.address || b.size - a.size || rank(a) - rank(b));
    this.objects = sorted.filter((symbol) => symbol.kind === 'object' && !symbol.code && symbol.size > 0);
    for (const symbol of sorted.filter(({ code }) => code)) {
      // A label inside a function, or a second name for one, does not begin another.
      const last = this.functions.at(-1);
      if (!last || symbol.address >= last.address + Math.max(last.size, 1)) this.functions.push(symbol);
    }
  }

  find(name: string): ElfSymbol | undefined {
    return this.byName.get(name);
  }

  /** The function that holds an address. One of unknown size reaches to the next. */
  functionAt(address: number): ElfSymbol | undefined {
    const index = lastAtOrBelow(this.functions, address, (symbol) => symbol.address);
    if (index < 0) return undefined;
    const symbol = this.functions[index];
    if (symbol.size > 0) return address < symbol.address + symbol.size ? symbol : undefined;
    const section = this.elf.sections.find(
      ({ executable, address: start, size }) => executable && start <= address && address < start + size,
    );
    return section && symbol.address >= section.address ? symbol : undefined;
  }

  /** The global or static variable that holds an address. */
  objectAt(address: number): ElfSymbol | undefined {
    const index = lastAtOrBelow(this.objects, address, (symbol) => symbol.address);
    if (index < 0) return undefined;
    const symbol = this.objects[index];
    return address < symbol.address + symbol.size ? symbol : undefined;
  }

  /** `name` or `name+offset`, as debuggers print after an address. */
  label(address: number): string | undefined {
    const symbol = this.functionAt(address) ?? this.objectAt(address);
    if (!symbol) return undefined;
    return address === symbol.address ? symbol.name : `${symbol.name}+${address - symbol.address}`;
  }
}

function rank(symbol: ElfSymbol): number {
  return (symbol.kind === 'function' ? 0 : 2) + (symbol.global ? 0 : 1);
}
