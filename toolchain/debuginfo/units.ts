import { InputError } from '../errors';
import { Attribute, Form } from './constants';
import type { ElfFile } from './elf';
import { LineTable } from './lines';
import { type AddressRange, damaged, isDiscarded, lastAtOrBelow, Reader } from './reader';

type AttributeValue = number | bigint | string | Uint8Array;

interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  attributes: number[];
  forms: number[];
}

/** Far beyond any C program, and low enough that walking the tree cannot overflow the stack. */
const maxNesting = 200;

/** One debugging information entry: a function, variable, type or scope. */
export class Entry {
  readonly children: Entry[] = [];

  constructor(
    readonly unit: Unit,
    private readonly abbreviation: Abbreviation,
    private readonly values: AttributeValue[],
  ) {}

  get tag(): number {
    return this.abbreviation.tag;
  }

  get name(): string | undefined {
    return this.describedBy(Attribute.name).string(Attribute.name);
  }

  value(attribute: number): AttributeValue | undefined {
    const index = this.abbreviation.attributes.indexOf(attribute);
    return index < 0 ? undefined : this.values[index];
  }

  form(attribute: number): number | undefined {
    const index = this.abbreviation.attributes.indexOf(attribute);
    return index < 0 ? undefined : this.abbreviation.forms[index];
  }

  number(attribute: number): number | undefined {
    const value = this.value(attribute);
    return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : undefined;
  }

  string(attribute: number): string | undefined {
    const value = this.value(attribute);
    if (typeof value === 'number' && this.form(attribute) === Form.stringPointer) {
      return this.unit.dwarf.stringAt(value);
    }
    return typeof value === 'string' ? value : undefined;
  }

  reference(attribute: number): Entry | undefined {
    const offset = this.number(attribute);
    return offset === undefined ? undefined : this.unit.dwarf.entryAt(offset);
  }

  /** Inlined copies and definitions leave their name and type to the entry that they refer to. */
  describedBy(attribute: number, hopsLeft = 4): Entry {
    if (hopsLeft === 0 || this.value(attribute) !== undefined) return this;
    const origin = this.reference(Attribute.abstractOrigin) ?? this.reference(Attribute.specification);
    return origin?.describedBy(attribute, hopsLeft - 1) ?? this;
  }

  /** The addresses of its code. */
  ranges(): AddressRange[] {
    const list = this.number(Attribute.ranges);
    if (list !== undefined) return this.unit.readList('.debug_ranges', list, (range) => range);
    const start = this.number(Attribute.lowPc);
    const high = this.number(Attribute.highPc);
    if (start === undefined || high === undefined || isDiscarded(start)) return [];
    return [{ start, end: this.form(Attribute.highPc) === Form.address ? high : start + high }];
  }
}

/** What the compiler recorded for one source file. Only its first entry is read until more is asked for. */
export class Unit {
  readonly root: Entry;
  private readonly abbreviations: Map<number, Abbreviation>;
  private readonly body: Reader;
  private entries?: Map<number, Entry>;
  private lineTable?: LineTable;
  private codeRanges?: AddressRange[];

  constructor(
    readonly dwarf: Dwarf,
    readonly offset: number,
    bytes: Uint8Array,
  ) {
    this.body = new Reader(bytes, 'a unit of debug information', 4);
    const version = this.body.u16();
    if (version < 2 || version > 4) {
      throw new InputError(`The executable has DWARF version ${version}. Build it with -gdwarf-4.`);
    }
    this.abbreviations = dwarf.abbreviationsAt(this.body.u32());
    if (this.body.u8() !== 4) throw damaged('its debug information is not for 32-bit addresses');
    this.root = this.readEntry(this.abbreviation(this.body.uleb()));
  }

  /** The functions, variables and types at file scope. */
  get topLevel(): Entry[] {
    this.readEntries();
    return this.root.children;
  }

  get ranges(): AddressRange[] {
    if (this.codeRanges) return this.codeRanges;
    const stated = this.root.ranges();
    return (this.codeRanges = stated.length > 0 ? stated : this.lines.ranges);
  }

  get lines(): LineTable {
    if (this.lineTable) return this.lineTable;
    const table = (this.lineTable = new LineTable());
    const offset = this.root.number(Attribute.statementList);
    if (offset !== undefined) {
      const directory = this.root.string(Attribute.compilationDirectory) ?? '';
      this.dwarf.tolerate(() => table.read(this.dwarf.reader('.debug_line', offset), directory));
    }
    return table;
  }

  entryAt(offset: number): Entry | undefined {
    return this.readEntries().get(offset);
  }

  /** Reads a list of address ranges, each followed by whatever `item` reads. */
  readList<T>(section: string, offset: number, item: (range: AddressRange, reader: Reader) => T): T[] {
    const items: T[] = [];
    let base = this.root.number(Attribute.lowPc) ?? 0;
    this.dwarf.tolerate(() => {
      for (const reader = this.dwarf.reader(section, offset); ;) {
        const [start, end] = [reader.u32(), reader.u32()];
        if (start === 0 && end === 0) return;
        if (start === 0xffffffff) {
          base = end;
          continue;
        }
        const found = item({ start: base + start, end: base + end }, reader);
        if (start < end && !isDiscarded(base + start)) items.push(found);
      }
    });
    return items;
  }

  private readEntries(): Map<number, Entry> {
    if (this.entries) return this.entries;
    const entries = (this.entries = new Map<number, Entry>());
    this.dwarf.tolerate(() => {
      const parents = [this.root];
      while (parents.length > 0 && !this.body.done) {
        const offset = this.offset + this.body.offset;
        const code = this.body.uleb();
        if (code === 0) {
          parents.pop();
          continue;
        }
        const abbreviation = this.abbreviation(code);
        const entry = this.readEntry(abbreviation);
        entries.set(offset, entry);
        parents[parents.length - 1].children.push(entry);
        if (abbreviation.hasChildren && parents.push(entry) > maxNesting)
          throw damaged('scopes nest too deeply');
      }
    });
    return entries;
  }

  private abbreviation(code: number): Abbreviation {
    const abbreviation = this.abbreviations.get(code);
    if (!abbreviation) throw damaged(`its debug information uses the undefined abbreviation ${code}`);
    return abbreviation;
  }

  private readEntry(abbreviation: Abbreviation): Entry {
    const values = abbreviation.forms.map((form) => readValue(this.body, form, this.offset));
    return new Entry(this, abbreviation, values);
  }
}

/** References become offsets in .debug_info. Strings stay offsets in .debug_str until they are asked for. */
function readValue(reader: Reader, form: number, unitOffset: number): AttributeValue {
  switch (form) {
    case Form.data1:
    case Form.flag:
      return reader.u8();
    case Form.data2:
      return reader.u16();
    case Form.address:
    case Form.data4:
    case Form.stringPointer:
    case Form.sectionOffset:
    case Form.referenceAddress:
      return reader.u32();
    case Form.data8:
    case Form.signature:
      return reader.u64();
    case Form.signedData:
    case Form.unsignedData:
      return reader.wideLeb(form === Form.signedData);
    case Form.flagPresent:
      return 1;
    case Form.string:
      return reader.string();
    case Form.block1:
      return reader.take(reader.u8());
    case Form.block2:
      return reader.take(reader.u16());
    case Form.block4:
      return reader.take(reader.u32());
    case Form.block:
    case Form.expression:
      return reader.take(reader.uleb());
    case Form.reference1:
      return unitOffset + reader.u8();
    case Form.reference2:
      return unitOffset + reader.u16();
    case Form.reference4:
      return unitOffset + reader.u32();
    case Form.reference8:
      return unitOffset + Number(reader.u64());
    case Form.referenceUnsigned:
      return unitOffset + reader.uleb();
    default:
      throw damaged(`its debug information uses the unknown form ${form}`);
  }
}

/** The DWARF sections of one file. A damaged part is left out and noted, so that the rest stays usable. */
export class Dwarf {
  readonly problems = new Set<string>();
  private unitList?: Unit[];
  private readonly strings = new Map<number, string | undefined>();
  private readonly abbreviationTables = new Map<number, Map<number, Abbreviation>>();

  constructor(private readonly elf: ElfFile) {}

  get units(): Unit[] {
    if (this.unitList) return this.unitList;
    const units: Unit[] = (this.unitList = []);
    this.tolerate(() => {
      for (const reader = this.reader('.debug_info', 0); !reader.done;) {
        const offset = reader.offset;
        reader.skip(reader.u32());
        this.tolerate(() => units.push(new Unit(this, offset, reader.bytes.subarray(offset, reader.offset))));
      }
    });
    return units;
  }

  tolerate<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems.add(error.message);
      return undefined;
    }
  }

  reader(section: string, offset: number): Reader {
    return new Reader(this.elf.section(section), `the section ${section}`, offset);
  }

  entryAt(offset: number): Entry | undefined {
    const index = lastAtOrBelow(this.units, offset, (unit) => unit.offset);
    return index < 0 ? undefined : this.units[index].entryAt(offset);
  }

  stringAt(offset: number): string | undefined {
    if (this.strings.has(offset)) return this.strings.get(offset);
    const text = this.tolerate(() => this.reader('.debug_str', offset).string());
    this.strings.set(offset, text);
    return text;
  }

  abbreviationsAt(offset: number): Map<number, Abbreviation> {
    const known = this.abbreviationTables.get(offset);
    if (known) return known;
    const table = new Map<number, Abbreviation>();
    const reader = this.reader('.debug_abbrev', offset);
    for (let code = reader.uleb(); code !== 0; code = reader.done ? 0 : reader.uleb()) {
      const entry: Abbreviation = {
        tag: reader.uleb(),
        hasChildren: reader.u8() !== 0,
        attributes: [],
        forms: [],
      };
      for (;;) {
        const [attribute, form] = [reader.uleb(), reader.uleb()];
        if (attribute === 0) break;
        entry.attributes.push(attribute);
        entry.forms.push(form);
      }
      table.set(code, entry);
    }
    this.abbreviationTables.set(offset, table);
    return table;
  }
}
