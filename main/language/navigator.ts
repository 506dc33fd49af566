// Answers questions about a tree, from its files on disk overlaid with unsaved text.
import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../toolchain/text';
import type { Diagnostic } from '../../toolchain/types';
import { listSourceFiles } from '../project/source-files';
import {
  maxSourceLength,
  type AtOffset,
  type Completions,
  type Document,
  type Hover,
  type InDocument,
  type ListedEntry,
  type OutlineEntry,
  type References,
  type SourceLocation,
  type SymbolEntry,
} from '../protocol/language';
import { declaredByMacroCalls } from './index/macro-calls';
import type { Place } from './index/names';
import { SourceIndex } from './index/source-index';
import { complete } from './queries/completion';
import { describePlace } from './queries/hover';
import { atItsInclude, findIncluder, withIncludeFix } from './queries/includes';
import { findDefinition, findReferences } from './queries/navigation';
import { listReference } from './queries/reference-list';
import { outline, searchSymbols } from './queries/symbols';
import type { ParseC } from './syntax/c-parser';
import { blankSpans } from './syntax/masking';
import { readSourceFile, type SourceFile } from './syntax/source-file';

/** What the chosen config adds to the tree. */
export interface ConfigFacts {
  kernelSources: string[];
  generatedHeaders: string[];
}

/** The largest real tree has about 2 MB of source. Past this, further files are indexed only when opened. */
const maxIndexedBytes = 24 << 20;

/** `root/` is where courses install copies of the headers. */
const isIndexed = (path: string): boolean => /\.[chSs]$/.test(path) && !path.startsWith('root/');

export class Navigator {
  readonly index = new SourceIndex();
  /** The size and time of each file when it was read. Unsaved text has none, so the disk's returns after it. */
  private readonly stamps = new Map<string, string>();
  private readonly unexpanded = new Set<SourceFile>();
  private generatedHeaders: string[] = [];
  private unsavedPaths: string[] = [];

  constructor(
    private readonly root: string,
    private readonly parse: ParseC,
  ) {}

  /** Brings the index up to date with the disk. Only what changed is parsed. */
  refresh(facts?: ConfigFacts): void {
    if (facts) {
      this.index.kernelSources = new Set(facts.kernelSources);
      this.generatedHeaders = facts.generatedHeaders;
    }
    const paths = new Set([...this.generatedHeaders, ...listSourceFiles(this.root).filter(isIndexed)]);
    for (const path of this.index.files.keys()) if (!paths.has(path)) this.forget(path);
    let bytes = 0;
    for (const path of paths) if (bytes < maxIndexedBytes) bytes += this.load(path);
    this.expandMacroCalls();
  }

  definition(request: AtOffset): SourceLocation[] {
    return findDefinition(this.index, this.placeOf(request));
  }

  references(request: AtOffset): References | undefined {
    return findReferences(this.index, this.placeOf(request));
  }

  hover(request: AtOffset): Hover | undefined {
    return describePlace(this.index, this.placeOf(request));
  }

  complete(request: AtOffset): Completions | undefined {
    const { path, text, offset } = request;
    const place = this.placeOf(request);
    const found = complete(this.index, place);
    if (!found || found.items.length > 0) return found;
    // A half-typed line can wreck the parse of its function. Without that line, the locals are seen again.
    const line = { from: text.lastIndexOf('\n', offset - 1) + 1, to: `${text}\n`.indexOf('\n', offset) };
    const { declarations } = readSourceFile(this.parse, path, blankSpans(text, [line]));
    return complete(this.index, { file: { ...place.file, declarations }, offset });
  }

  outline(request: InDocument): OutlineEntry[] {
    return outline(this.fileOf(request));
  }

  symbols({ query, unsaved }: { query: string; unsaved: Document[] }): SymbolEntry[] {
    this.overlay(unsaved);
    return searchSymbols(this.index, query);
  }

  reference({ unsaved }: { unsaved: Document[] }): ListedEntry[] {
    this.overlay(unsaved);
    return listReference(this.index);
  }

  includer(request: InDocument): string | undefined {
    return findIncluder(this.index, this.fileOf(request).path);
  }

  /** Fits the compiler's findings to the file that was checked. */
  place(request: InDocument & { diagnostics: Diagnostic[] }): Diagnostic[] {
    const file = this.fileOf(request);
    return request.diagnostics.map((diagnostic) =>
      diagnostic.file === file.path
        ? withIncludeFix(this.index, file, diagnostic)
        : atItsInclude(this.index, file, diagnostic),
    );
  }

  private placeOf(request: AtOffset): Place {
    return { file: this.fileOf(request), offset: request.offset };
  }

  private fileOf(request: InDocument): SourceFile {
    const others = request.unsaved.filter(({ path }) => path !== request.path);
    return this.overlay([request, ...others])[0];
  }

  private overlay(documents: Document[]): SourceFile[] {
    const paths = documents.map(({ path }) => path);
    for (const path of this.unsavedPaths) if (!paths.includes(path)) this.load(path);
    this.unsavedPaths = paths;
    for (const path of paths) this.stamps.delete(path);
    const files = documents.map(({ path, text }) => this.put(path, text));
    this.expandMacroCalls();
    return files;
  }

  private put(path: string, text: string): SourceFile {
    const known = this.index.files.get(path);
    if (known?.text === text) return known;
    const file = readSourceFile(this.parse, path, text);
    this.index.set(file);
    if (file.macroCalls.length > 0) this.unexpanded.add(file);
    return file;
  }

  /** It comes last, because the macros are in other files. */
  private expandMacroCalls(): void {
    for (const file of this.unexpanded) {
      if (this.index.files.get(file.path) !== file) continue;
      const all = [...file.declarations, ...declaredByMacroCalls(this.index, this.parse, file)];
      file.declarations = all.sort((a, b) => a.nameFrom - b.nameFrom);
      this.index.set(file);
    }
    this.unexpanded.clear();
  }

  /** Answers with the size of the file. */
  private load(path: string): number {
    const file = join(this.root, path);
    try {
      const status = lstatSync(file);
      if (status.isFile() && status.size <= maxSourceLength) {
        const stamp = `${status.size} ${status.mtimeMs} ${status.ctimeMs}`;
        if (this.stamps.get(path) !== stamp) this.put(path, decodeText(readFileSync(file)).text);
        this.stamps.set(path, stamp);
        return status.size;
      }
    } catch (error) {
      // A file that has just gone, or cannot be read, is simply not part of the index.
      if (!(error instanceof Error && 'syscall' in error)) throw error;
    }
    this.forget(path);
    return 0;
  }

  private forget(path: string): void {
    this.index.delete(path);
    this.stamps.delete(path);
  }
}
