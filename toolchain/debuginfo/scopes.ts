import { Attribute, Tag } from './constants';
import type { SourcePosition } from './lines';
import { absent, evaluateLocation, type Location, type LocationContext } from './locations';
import { type AddressRange, covers } from './reader';
import type { TypeReader } from './type-reader';
import type { CType, FunctionType } from './types';
import type { Entry } from './units';

function positionOf(entry: Entry, file: number, line: number, column?: number): SourcePosition | undefined {
  const holder = entry.describedBy(file);
  const path = holder.unit.lines.files.at(holder.number(file) ?? 0);
  const lineNumber = entry.describedBy(line).number(line);
  if (!path || !lineNumber) return undefined;
  return { file: path, line: lineNumber, column: (column && entry.number(column)) ?? 0 };
}

/** Evaluates an attribute that is one expression, or a list of them by address. */
function locate(entry: Entry, attribute: number, address: number, context: LocationContext): Location {
  const value = entry.value(attribute);
  if (value instanceof Uint8Array) return evaluateLocation(value, context);
  if (typeof value !== 'number') return absent;
  const found = entry.unit
    .readList('.debug_loc', value, (range, reader) => ({ range, expression: reader.take(reader.u16()) }))
    .find(({ range }) => covers([range], address));
  return found ? evaluateLocation(found.expression, context) : absent;
}

/** A global, a local or a parameter. */
export class Variable {
  constructor(
    readonly name: string,
    private readonly entry: Entry,
    private readonly types: TypeReader,
  ) {}

  get type(): CType {
    return this.types.typeOf(this.entry);
  }

  get isParameter(): boolean {
    return this.entry.tag === Tag.formalParameter;
  }

  get declaration(): SourcePosition | undefined {
    return positionOf(this.entry, Attribute.declarationFile, Attribute.declarationLine);
  }

  /** Where its value is while the code at `address` runs. */
  locate(address: number, context: LocationContext): Location {
    const constant = this.entry.describedBy(Attribute.constValue).value(Attribute.constValue);
    if (constant instanceof Uint8Array) return { kind: 'bytes', bytes: constant };
    if (constant !== undefined && typeof constant !== 'string')
      return { kind: 'constant', value: BigInt(constant) };
    return locate(this.entry.describedBy(Attribute.location), Attribute.location, address, context);
  }
}

/** The named variables among some entries. Mere declarations (`extern`) are left out. */
export function variablesAmong(entries: readonly Entry[], types: TypeReader): Variable[] {
  return entries.flatMap((entry) => {
    if (entry.tag !== Tag.variable && entry.tag !== Tag.formalParameter) return [];
    const { name } = entry;
    const hidden = entry.number(Attribute.declaration) || entry.number(Attribute.artificial);
    return name === undefined || hidden ? [] : [new Variable(name, entry, types)];
  });
}

/** A function's code, or one copy of it that was inlined into another function. */
export class FunctionScope {
  readonly ranges: AddressRange[];
  private inlinedCalls?: FunctionScope[];

  constructor(
    private readonly entry: Entry,
    private readonly types: TypeReader,
    /** The function that this copy was inlined into. */
    readonly inlinedInto?: FunctionScope,
  ) {
    this.ranges = entry.ranges();
  }

  get name(): string {
    return this.entry.name ?? '??';
  }

  get start(): number {
    return this.ranges.reduce((lowest, range) => Math.min(lowest, range.start), Infinity);
  }

  get type(): FunctionType {
    return this.types.functionType(this.entry);
  }

  get declaration(): SourcePosition | undefined {
    return positionOf(this.entry, Attribute.declarationFile, Attribute.declarationLine);
  }

  /** For an inlined copy, the call that it stands for. */
  get callSite(): SourcePosition | undefined {
    return positionOf(this.entry, Attribute.callFile, Attribute.callLine, Attribute.callColumn);
  }

  get parameters(): Variable[] {
    return variablesAmong(this.members(this.entry), this.types).filter(({ isParameter }) => isParameter);
  }

  /** The locals in scope at an address, the innermost block's first. */
  localsAt(address: number): Variable[] {
    const blocks: Entry[] = [];
    for (let block: Entry | undefined = this.entry; block;) {
      blocks.unshift(block);
      block = block.children.find(
        (child) => child.tag === Tag.lexicalBlock && covers(child.ranges(), address),
      );
    }
    const members = blocks.flatMap((block) => this.members(block));
    return variablesAmong(members, this.types).filter(({ isParameter }) => !isParameter);
  }

  /** The innermost function that was inlined here at an address, or this one. */
  innermostAt(address: number): FunctionScope {
    this.inlinedCalls ??= inlinedEntries(this.entry).map(
      (entry) => new FunctionScope(entry, this.types, this),
    );
    return this.inlinedCalls.find(({ ranges }) => covers(ranges, address))?.innermostAt(address) ?? this;
  }

  /** The address from which locals on the stack are counted. */
  frameBase(address: number, context: LocationContext): number | undefined {
    if (this.inlinedInto) return this.inlinedInto.frameBase(address, context);
    const base = locate(this.entry, Attribute.frameBase, address, { ...context, frameBase: () => undefined });
    if (base.kind === 'register') return context.register(base.register);
    return base.kind === 'memory' ? base.address : undefined;
  }

  /** An optimised copy lists only the variables that it kept. The others still deserve a row. */
  private members(block: Entry): Entry[] {
    const origin = block.reference(Attribute.abstractOrigin);
    if (!origin) return block.children;
    const copies = new Map(block.children.map((child) => [child.reference(Attribute.abstractOrigin), child]));
    return [...new Set([...origin.children.map((child) => copies.get(child) ?? child), ...block.children])];
  }
}

function inlinedEntries(parent: Entry): Entry[] {
  return parent.children.flatMap((child) => {
    if (child.tag === Tag.inlinedSubroutine) return [child];
    return child.tag === Tag.lexicalBlock ? inlinedEntries(child) : [];
  });
}
