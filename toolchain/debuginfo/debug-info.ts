import { CallFrames, type FrameRule } from './call-frames';
import { Tag } from './constants';
import { ElfFile } from './elf';
import type { LineRow, SourcePosition } from './lines';
import { NameIndex, type NameSpace } from './names';
import { covers, lastAtOrBelow } from './reader';
import { FunctionScope, Variable, variablesAmong } from './scopes';
import { readSymbols, SymbolTable } from './symbols';
import { TypeReader } from './type-reader';
import type { CType } from './types';
import { Dwarf, type Unit } from './units';

/** One level of the source's call stack at an address. Inlining puts several at one address. */
export interface SourceFrame {
  /** Undefined where not even a symbol covers the address. */
  name?: string;
  position?: SourcePosition;
  /** Undefined for assembly, and for code without debug information. */
  scope?: FunctionScope;
}

/** What an identifier at file scope stands for. */
export type Definition =
  | { kind: 'variable'; variable: Variable }
  | { kind: 'function'; scope: FunctionScope }
  | { kind: 'typedef'; type: CType }
  | { kind: 'enumerator'; type: CType; value: bigint };

/**
 * All that an executable says about itself. The constructor reads only the ELF header, and throws an
 * InputError if that is unusable. No query throws: what is missing or damaged gives undefined.
 */
export class DebugInfo {
  readonly elf: ElfFile;
  private readonly dwarf: Dwarf;
  private readonly names: NameIndex;
  private readonly types: TypeReader;
  private readonly functionsByUnit = new Map<Unit, FunctionScope[]>();
  private symbolTable?: SymbolTable;
  private callFrames?: CallFrames | null;
  private unitsByAddress?: { start: number; end: number; unit: Unit }[];

  constructor(bytes: Uint8Array) {
    this.elf = new ElfFile(bytes);
    this.dwarf = new Dwarf(this.elf);
    this.names = new NameIndex(() => this.dwarf.units);
    this.types = new TypeReader((declaration) => this.names.definitionOf(declaration));
  }

  get symbols(): SymbolTable {
    return (this.symbolTable ??= new SymbolTable(
      this.dwarf.tolerate(() => readSymbols(this.elf)) ?? [],
      this.elf,
    ));
  }

  /** False for a file that has only symbols, or not even those. */
  get hasSourceInfo(): boolean {
    return this.dwarf.units.length > 0;
  }

  /** A sentence for each damaged part that the queries so far had to leave out. */
  get problems(): string[] {
    return [...this.dwarf.problems];
  }

  lineAt(address: number): LineRow | undefined {
    return this.unitAt(address)?.lines.rowAt(address);
  }

  /** The line table of the file that holds an address, sorted by address. */
  linesAround(address: number): readonly LineRow[] {
    return this.unitAt(address)?.lines.rows ?? [];
  }

  /** The C function whose code holds an address, disregarding inlining. */
  functionAt(address: number): FunctionScope | undefined {
    const unit = this.unitAt(address);
    return unit && this.functionsOf(unit).find(({ ranges }) => covers(ranges, address));
  }

  /** The function and line at an address, then those that it was inlined into. Never empty. */
  sourceFramesAt(address: number): SourceFrame[] {
    const row = this.lineAt(address);
    let position = row && { file: row.file, line: row.line, column: row.column };
    const frames: SourceFrame[] = [];
    for (let scope = this.functionAt(address)?.innermostAt(address); scope; scope = scope.inlinedInto) {
      frames.push({ name: scope.name, position, scope });
      position = scope.callSite;
    }
    return frames.length > 0 ? frames : [{ name: this.symbols.functionAt(address)?.name, position }];
  }

  /** Where to stop for an address: past the prologue of its function, if it lies within that. */
  afterPrologue(address: number): number {
    const scope = this.functionAt(address);
    if (!scope) return address;
    const rows = this.linesAround(address).filter((row) => covers(scope.ranges, row.start));
    const body = rows.find((row) => row.prologueEnd) ?? rows.find((row) => row.line !== rows[0].line);
    return Math.max(address, body?.start ?? address);
  }

  /** Every file that gave the program code. */
  sourceFiles(): string[] {
    return [...new Set(this.dwarf.units.flatMap((unit) => unit.lines.rows.map((row) => row.file)))];
  }

  /**
   * Where a breakpoint on a line goes: its first instruction in each function and inlined copy that has
   * code from it. A line without code moves down to the next that has some.
   */
  breakpointAddresses(file: string, line: number): { line: number; addresses: number[] } | undefined {
    const rows = this.dwarf.units
      .filter((unit) => unit.lines.files.includes(file))
      .flatMap((unit) =>
        unit.lines.rows.filter((row) => row.file === file && row.line >= line && row.isStatement),
      );
    if (rows.length === 0) return undefined;
    const nearest = rows.reduce((lowest, row) => Math.min(lowest, row.line), Infinity);
    const firstByScope = new Map<FunctionScope | Unit | undefined, number>();
    for (const { start } of rows.filter((row) => row.line === nearest)) {
      const scope = this.functionAt(start)?.innermostAt(start) ?? this.unitAt(start);
      if (!firstByScope.has(scope)) firstByScope.set(scope, this.afterPrologue(start));
    }
    const addresses = [...new Set(firstByScope.values())];
    // The line that opens a function has only the prologue, so its breakpoint lands in the body.
    const landed = this.sourceFramesAt(addresses[0]).findLast(({ position }) => position?.file === file);
    const moved = !rows.some((row) => row.start === addresses[0] && row.line === nearest);
    return { line: (moved && landed?.position?.line) || nearest, addresses };
  }

  /** Looks up an identifier at file scope, by preference in the file whose code is at `near`. */
  lookup(name: string, near?: number): Definition | undefined {
    const entry = this.names.find('ordinary', name, this.unitAt(near));
    if (!entry) return undefined;
    if (entry.tag === Tag.variable)
      return { kind: 'variable', variable: new Variable(name, entry, this.types) };
    if (entry.tag === Tag.subprogram)
      return { kind: 'function', scope: new FunctionScope(entry, this.types) };
    const type = this.types.read(entry);
    if (type.kind !== 'enum') return { kind: 'typedef', type };
    const enumerator = type.enumerators.find((candidate) => candidate.name === name);
    return enumerator && { kind: 'enumerator', type, value: enumerator.value };
  }

  /** The definition of `struct name`, `union name` or `enum name`. */
  taggedType(space: Exclude<NameSpace, 'ordinary'>, name: string, near?: number): CType | undefined {
    const entry = this.names.find(space, name, this.unitAt(near));
    return entry && this.types.read(entry);
  }

  /** The variables at file scope: of the file whose code is at `near`, or else of the whole program. */
  globals(near?: number): Variable[] {
    const units = near === undefined ? this.dwarf.units : [this.unitAt(near) ?? []].flat();
    return units.flatMap((unit) => variablesAmong(unit.topLevel, this.types));
  }

  frameRuleAt(address: number): FrameRule | undefined {
    const { dwarf } = this;
    if (this.callFrames === undefined) {
      this.callFrames = dwarf.tolerate(() => new CallFrames(dwarf.reader('.debug_frame', 0))) ?? null;
    }
    return dwarf.tolerate(() => this.callFrames?.ruleAt(address));
  }

  private unitAt(address: number | undefined): Unit | undefined {
    if (address === undefined) return undefined;
    const spans = (this.unitsByAddress ??= this.dwarf.units
      .flatMap((unit) => unit.ranges.map((range) => ({ ...range, unit })))
      .sort((a, b) => a.start - b.start));
    const index = lastAtOrBelow(spans, address, ({ start }) => start);
    return index >= 0 && address < spans[index].end ? spans[index].unit : undefined;
  }

  private functionsOf(unit: Unit): FunctionScope[] {
    let functions = this.functionsByUnit.get(unit);
    if (!functions) {
      functions = unit.topLevel
        .filter(({ tag }) => tag === Tag.subprogram)
        .map((entry) => new FunctionScope(entry, this.types));
      this.functionsByUnit.set(unit, functions);
    }
    return functions;
  }
}
