import { Attribute, Tag } from './constants';
import type { Entry, Unit } from './units';

/** C's name spaces. Variables, functions, typedefs and enumerators share the ordinary one. */
export type NameSpace = 'ordinary' | 'struct' | 'union' | 'enum';

const nameSpaces: Record<number, NameSpace> = {
  [Tag.variable]: 'ordinary',
  [Tag.subprogram]: 'ordinary',
  [Tag.typedef]: 'ordinary',
  [Tag.structureType]: 'struct',
  [Tag.unionType]: 'union',
  [Tag.enumerationType]: 'enum',
};

/** Finds what the program defines by name, reading no more units than it must. */
export class NameIndex {
  private readonly tables = new Map<Unit, Map<string, Entry>>();

  constructor(private readonly units: () => readonly Unit[]) {}

  /** The definition of a name, by preference the one in the unit `near`. An enumerator gives its enum. */
  find(space: NameSpace, name: string, near?: Unit): Entry | undefined {
    const key = `${space} ${name}`;
    const nearby = near && this.tableOf(near).get(key);
    if (nearby) return nearby;
    for (const unit of this.units()) {
      const entry = this.tableOf(unit).get(key);
      if (entry) return entry;
    }
    return undefined;
  }

  definitionOf(declaration: Entry): Entry | undefined {
    return this.find(nameSpaces[declaration.tag], declaration.name ?? '');
  }

  private tableOf(unit: Unit): Map<string, Entry> {
    let table = this.tables.get(unit);
    if (!table) {
      this.tables.set(unit, (table = new Map()));
      addNames(unit.topLevel, table, false);
    }
    return table;
  }
}

function addNames(entries: readonly Entry[], table: Map<string, Entry>, typesOnly: boolean): void {
  for (const entry of entries) {
    // Types that are defined inside a function or a struct can be named in casts too.
    if (entry.children.length > 0) addNames(entry.children, table, true);
    const space = nameSpaces[entry.tag];
    if (!space || entry.number(Attribute.declaration) || (typesOnly && entry.tag === Tag.variable)) continue;
    const { name } = entry;
    const isBodiless = entry.tag === Tag.subprogram && entry.ranges().length === 0;
    if (name !== undefined && !isBodiless) table.set(`${space} ${name}`, entry);
    if (space === 'enum')
      for (const enumerator of entry.children) table.set(`ordinary ${enumerator.name}`, entry);
  }
}
