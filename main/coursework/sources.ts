// A project's sources at one moment, read on demand, with the editor's unsaved text in front.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../toolchain/text';
import type { ParseC } from '../language/syntax/c-parser';
import type { Declaration } from '../language/syntax/declaration';
import { readBranches, readDirectives, type Directive } from '../language/syntax/directives';
import { blankSpans, type Span } from '../language/syntax/masking';
import { readSourceFile, type SourceFile } from '../language/syntax/source-file';
import { listSourceFiles } from '../project/source-files';
import type { Place } from '../protocol/coursework';

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

/** Each line keeps its end. */
export const splitLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

export const wordPattern = (name: string): RegExp => new RegExp(`\\b${name}\\b`);

export const switchedOff = (directives: Directive[]): Span[] =>
  readBranches(directives).filter(({ opening }) => opening.rest === '0');

export interface Found extends Place {
  declaration: Declaration;
}

/** The last parse of each path. Parsing is most of the cost, and few files change between two looks. */
const parses = new Map<string, SourceFile>();

export class Sources {
  readonly paths: string[];
  private readonly texts: Map<string, string>;

  private constructor(
    readonly root: string,
    readonly parseC: ParseC,
    unsaved: Record<string, string>,
  ) {
    this.paths = listSourceFiles(root);
    this.texts = new Map(Object.entries(unsaved));
  }

  static async read(root: string, unsaved: Record<string, string> = {}): Promise<Sources> {
    const { loadCParser } = await import('../language/syntax/c-parser');
    return new Sources(root, await loadCParser(), unsaved);
  }

  has(path: string): boolean {
    return this.paths.includes(path);
  }

  matching(pattern: RegExp): string[] {
    return this.paths.filter((path) => pattern.test(path));
  }

  /** With LF line ends. Empty for a file that does not exist. */
  text(path: string): string {
    let text = this.texts.get(path);
    if (text === undefined) {
      const file = join(this.root, path);
      text = existsSync(file) ? decodeText(readFileSync(file)).text : '';
      this.texts.set(path, text);
    }
    return text;
  }

  parsed(path: string): SourceFile {
    const text = this.text(path);
    const known = parses.get(path);
    if (known?.text === text) return known;
    const file = readSourceFile(this.parseC, path, text);
    parses.set(path, file);
    return file;
  }

  /** With comments, strings, directives and `#if 0` stretches blanked out. */
  liveCode(path: string): string {
    const { code } = this.parsed(path);
    const directives = readDirectives(code);
    return blankSpans(code, [...directives, ...switchedOff(directives)]);
  }

  /** The prototypes and definitions of a function in those files. */
  functionsNamed(name: string, paths: string[]): Found[] {
    return paths
      .filter((path) => this.text(path).includes(name))
      .flatMap((path) =>
        this.parsed(path)
          .declarations.filter((declaration) => declaration.name === name && declaration.kind === 'function')
          .map((declaration) => ({
            file: path,
            line: lineAt(this.text(path), declaration.nameFrom),
            declaration,
          })),
      );
  }

  definitionsOf(name: string, paths: string[]): Found[] {
    return this.functionsNamed(name, paths).filter(({ declaration }) => declaration.isDefinition);
  }
}
