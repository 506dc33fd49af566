// Proposes the part that each changed line belongs to, from the names in it and around it.
import { posix } from 'node:path';
import type { ParseC } from '../../language/syntax/c-parser';
import { readSourceFile } from '../../language/syntax/source-file';
import { prototypeOf, type Part } from '../assignment/assignment';
import { otherPart } from '../assignment/format';
import { lineAt, wordPattern } from '../sources';
import { looseName } from '../wiring/survey';
import type { DiffLine } from './file-diff';

export interface OwnedLine extends DiffLine {
  /** Set on each line that is not kept. */
  part?: string;
}

export interface ChangedFile {
  path: string;
  before: string | undefined;
  after: string | undefined;
  lines: OwnedLine[];
  /** The owner of a file that has no lines. */
  emptyPart?: string;
}

/** A function, by the lines of the new text. */
interface Routine {
  name: string;
  from: number;
  to: number;
  text: string;
}

const programFolder = /^((?:user(?:land)?\/)?[\w-]*testbin\/[^/]+)\//;
const isFiller = (text: string): boolean => /^\s*($|\/\*|\*|\/\/|#\s|#$)/.test(text);

export class Proposer {
  constructor(
    private readonly parts: Part[],
    private readonly parseC: ParseC,
  ) {}

  /** Sets `part` on every changed line. Lists of files go last, since their lines follow the files they name. */
  assign(files: ChangedFile[]): void {
    const isList = ({ path }: ChangedFile): boolean => !programFolder.test(path) && !/\.[chS]$/.test(path);
    for (const file of files.filter((each) => !isList(each))) {
      const folder = programFolder.exec(file.path)?.[1];
      if (folder) this.fill(file, this.partOfProgram(folder, files));
      else this.assignSource(file);
    }
    for (const file of files.filter(isList))
      this.assignList(
        file,
        files.filter((each) => !isList(each)),
      );
  }

  private earliest(ids: (string | undefined)[]): string | undefined {
    return this.parts.find(({ id }) => ids.includes(id))?.id;
  }

  /** The part whose call is named first in the text. */
  private partNamedIn(text: string): string | undefined {
    for (const word of text.match(/\w+/g) ?? []) {
      const part = this.parts.find((each) => {
        const name = prototypeOf(each)?.name;
        return name && looseName(word).includes(looseName(name));
      });
      if (part) return part.id;
    }
    return undefined;
  }

  private fill(file: ChangedFile, part = otherPart): void {
    file.emptyPart = part;
    for (const line of file.lines) if (line.kind !== 'kept') line.part ??= part;
  }

  /** By its name or, failing that, the last part whose call it makes, so that it builds once it is added. */
  private partOfProgram(folder: string, files: ChangedFile[]): string | undefined {
    const own = files.filter(({ path }) => path.startsWith(`${folder}/`));
    const names = [folder, ...own.map(({ path }) => path)].map((path) =>
      posix.parse(path).name.toLowerCase(),
    );
    const text = own.map(({ after, before }) => after ?? before).join('\n');
    const named = this.parts.find(
      ({ check }) => check.kind === 'program' && names.includes(check.name.toLowerCase()),
    );
    const calling = this.parts.findLast(
      ({ check }) => check.kind === 'program' && wordPattern(check.call.prototype.name).test(text),
    );
    return (named ?? calling)?.id;
  }

  private routinesOf({ path, after = '' }: ChangedFile): Routine[] {
    if (!path.endsWith('.c')) return [];
    return readSourceFile(this.parseC, path, after.replaceAll('\r', ' '))
      .declarations.filter(({ kind, isDefinition }) => kind === 'function' && isDefinition)
      .map(({ name, from, end }) => ({
        name,
        from: lineAt(after, from),
        to: lineAt(after, end),
        text: after.slice(from, end),
      }));
  }

  /** A helper belongs to the first part whose handler uses it. */
  private partOfRoutine({ name }: Routine, routines: Routine[]): string | undefined {
    const users = routines.filter(({ text }) => wordPattern(name).test(text));
    return this.partNamedIn(name) ?? this.earliest(users.map((user) => this.partNamedIn(user.name)));
  }

  private assignSource(file: ChangedFile): void {
    const routines = this.routinesOf(file);
    const owners = new Map(routines.map((routine) => [routine, this.partOfRoutine(routine, routines)]));
    const greeting = file.path.startsWith('kern/main/')
      ? this.parts.find(({ check }) => check.kind === 'greeting')?.id
      : undefined;
    let number = 0;
    let inCase: string | undefined;
    for (const line of file.lines) {
      if (line.kind !== 'removed') number++;
      const routine = routines.find(({ from, to }) => from <= number && number <= to);
      if (!routine) inCase = undefined;
      else if (/^\s*(case\b|default\s*:)/.test(line.text)) inCase = this.partNamedIn(line.text);
      if (line.kind === 'kept' || (!routine && isFiller(line.text))) continue;
      const prints = /kprintf|"/.test(line.text) && !/^\s*#\s*include/.test(line.text);
      line.part =
        (routine && owners.get(routine)) ??
        inCase ??
        this.partNamedIn(line.text) ??
        (prints ? greeting : undefined);
    }
    this.spread(file.lines, file.before === undefined);
    this.fill(
      file,
      this.earliest(file.lines.map(({ part }) => part)) ??
        (file.path.endsWith('/main.c') ? greeting : undefined),
    );
  }

  /** A comment or blank line goes with the next changed line, or else with the one before it. */
  private spread(lines: OwnedLine[], isNewFile: boolean): void {
    const isOpen = (line: OwnedLine): boolean =>
      line.kind !== 'kept' && line.part === undefined && isFiller(line.text);
    for (let index = lines.length - 2; index >= 0; index--)
      if (isOpen(lines[index])) lines[index].part = lines[index + 1].part;
    for (let index = 1; index < lines.length; index++) {
      if (isOpen(lines[index]) && !isNewFile) lines[index].part = lines[index - 1].part;
    }
  }

  private assignList(list: ChangedFile, files: ChangedFile[]): void {
    for (const line of list.lines.filter(({ kind }) => kind !== 'kept')) {
      const words = line.text.split(/[^\w.+-]+/);
      const named = files.filter(({ path }) =>
        words.includes(posix.basename(programFolder.exec(path)?.[1] ?? path)),
      );
      line.part = this.earliest(named.flatMap(({ lines }) => lines.map(({ part }) => part)));
    }
    this.spread(list.lines, false);
    this.fill(list);
  }
}
