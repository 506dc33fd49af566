import { posix } from 'node:path';
import { type AddressRange, damaged, isDiscarded, lastAtOrBelow, type Reader } from './reader';

export interface SourcePosition {
  /** As the compiler recorded it, with `/`. Relative to the project for files that IDE/161 built. */
  file: string;
  line: number;
  /** 0 when unknown. */
  column: number;
}

/** A run of instructions that came from one place in the source. */
export interface LineRow extends SourcePosition, AddressRange {
  /** Whether `start` is a good place to stop for this line. */
  isStatement: boolean;
  /** Whether the function's frame is set up by `start`, so that its arguments can be read. */
  prologueEnd: boolean;
}

interface Header {
  instructionLength: number;
  defaultIsStatement: boolean;
  lineBase: number;
  lineRange: number;
  opcodeBase: number;
  operandCounts: Uint8Array;
}

const Opcode = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  setColumn: 5,
  negateStatement: 6,
  constAddPc: 8,
  fixedAdvancePc: 9,
  setPrologueEnd: 10,
} as const;
const Extended = { endSequence: 1, setAddress: 2 } as const;

/** Joins the parts of a recorded path, which may have been written on any system. */
export function joinSourcePath(...parts: string[]): string {
  const slashed = parts.map((part) => part.replaceAll('\\', '/'));
  const lastAbsolute = slashed.findLastIndex((part) => /^([a-z]:)?\//i.test(part));
  return posix.join(...slashed.slice(Math.max(lastAbsolute, 0)));
}

/** The line table of one unit. */
export class LineTable {
  /** By DWARF's file number, which counts from 1. */
  readonly files: string[] = [''];
  /** Sorted by address. */
  readonly rows: LineRow[] = [];
  readonly ranges: AddressRange[] = [];

  rowAt(address: number): LineRow | undefined {
    const index = lastAtOrBelow(this.rows, address, (row) => row.start);
    return index >= 0 && address < this.rows[index].end ? this.rows[index] : undefined;
  }

  read(section: Reader, directory: string): void {
    const program = section.slice(section.u32());
    const version = program.u16();
    if (version < 2 || version > 4) throw damaged(`a line table has version ${version}`);
    const header = this.readHeader(program.slice(program.u32()), version, directory);
    try {
      while (!program.done) this.addSequence(this.readSequence(program, header));
    } finally {
      this.rows.sort((a, b) => a.start - b.start);
    }
  }

  private readHeader(reader: Reader, version: number, directory: string): Header {
    const instructionLength = reader.u8();
    if (version >= 4) reader.skip(1);
    const defaultIsStatement = reader.u8() !== 0;
    const [lineBase, lineRange, opcodeBase] = [reader.s8(), reader.u8(), reader.u8()];
    if (lineRange === 0) throw damaged('a line table has an empty range');
    const operandCounts = reader.take(opcodeBase - 1);
    const folders = [''];
    for (let name = reader.string(); name !== ''; name = reader.string()) folders.push(name);
    for (let name = reader.string(); name !== ''; name = reader.string()) {
      const [folder] = [reader.uleb(), reader.uleb(), reader.uleb()];
      this.files.push(joinSourcePath(directory, folders.at(folder) ?? '', name));
    }
    return { instructionLength, defaultIsStatement, lineBase, lineRange, opcodeBase, operandCounts };
  }

  /** Runs the line program to the end of one sequence. The last row only marks its end. */
  private readSequence(program: Reader, header: Header): LineRow[] {
    const { instructionLength, lineBase, lineRange, opcodeBase } = header;
    const rows: LineRow[] = [];
    let [start, file, line, column] = [0, 1, 1, 0];
    let [isStatement, prologueEnd] = [header.defaultIsStatement, false];
    const emit = (): void => {
      rows.push({
        start,
        end: start,
        file: this.files.at(file) ?? '',
        line,
        column,
        isStatement,
        prologueEnd,
      });
      prologueEnd = false;
    };
    const advance = (opcode: number): void => {
      start += Math.floor((opcode - opcodeBase) / lineRange) * instructionLength;
    };
    while (!program.done) {
      const opcode = program.u8();
      if (opcode >= opcodeBase) {
        advance(opcode);
        line += lineBase + ((opcode - opcodeBase) % lineRange);
        emit();
      } else if (opcode === Opcode.extended) {
        const operation = program.slice(program.uleb());
        const extended = operation.u8();
        if (extended === Extended.setAddress) start = operation.u32();
        if (extended === Extended.endSequence) break;
      } else if (opcode === Opcode.copy) emit();
      else if (opcode === Opcode.advancePc) start += program.uleb() * instructionLength;
      else if (opcode === Opcode.advanceLine) line += program.sleb();
      else if (opcode === Opcode.setFile) file = program.uleb();
      else if (opcode === Opcode.setColumn) column = program.uleb();
      else if (opcode === Opcode.negateStatement) isStatement = !isStatement;
      else if (opcode === Opcode.constAddPc) advance(255);
      else if (opcode === Opcode.fixedAdvancePc) start += program.u16();
      else if (opcode === Opcode.setPrologueEnd) prologueEnd = true;
      else for (let left = header.operandCounts[opcode - 1]; left > 0; left--) program.uleb();
    }
    emit();
    return rows;
  }

  private addSequence(rows: LineRow[]): void {
    if (isDiscarded(rows[0].start)) return;
    this.ranges.push({ start: rows[0].start, end: rows[rows.length - 1].start });
    let previous: LineRow | undefined;
    for (let index = 0; index + 1 < rows.length; index++) {
      const [row, next] = [rows[index], rows[index + 1]];
      row.end = next.start;
      if (row.end <= row.start) {
        // Of the rows at one address the last describes it, and inherits the others' marks.
        next.prologueEnd ||= row.prologueEnd;
      } else if (row.line <= 0) {
        // Code of no line, such as a spill, counts as the line before it, as it does in gdb.
        if (previous) previous.end = row.end;
        next.prologueEnd ||= row.prologueEnd;
      } else {
        this.rows.push((previous = row));
      }
    }
  }
}
