// The files as the compiler is to see them: the tree, plus what `config` and make would have generated,
// linked or installed.
import { isAbsolute } from 'node:path';
import { keepsCurthreadInS7, mend } from './mends';
import { dirname, isInsideTree, resolveIn } from './paths';
import type { Snapshot, SourceFile } from './snapshot';

/** Shows the real folder `from` under the name `at`. */
export interface Mount {
  at: string;
  from: string;
}

/** Files that are not on disk, or that replace stale ones there, by path. */
export type MadeFiles = [path: string, file: SourceFile][];

export interface SearchPath {
  /** For `"name"` only, after the includer's folder. */
  quoteFolders: string[];
  includeFolders: string[];
}

const includeLine =
  /^(?:[ \t]|\/\*[^\n*]*\*\/)*#[ \t]*(?:include(?:_next)?|import)\b[ \t]*(?:"([^"\n]*)"|<([^>\n]*)>|(\S))/gm;
const assemblerInclude = /^[ \t]*\.(?:include|incbin)[ \t]+"([^"\n]*)"/gm;

interface Include {
  /** Absent when a macro gives the name. */
  name?: string;
  quoted: boolean;
}

const scanned = new WeakMap<SourceFile, Include[]>();

/** Conditions are ignored, so this may list more than the compiler reads but never less. */
function includesOf(file: SourceFile): Include[] {
  let includes = scanned.get(file);
  if (!includes) {
    const text = file.text.replaceAll('\\\n', '');
    includes = [...text.matchAll(includeLine), ...text.matchAll(assemblerInclude)].map(
      ([, quoted, angled]) => ({
        name: quoted ?? angled,
        quoted: angled === undefined,
      }),
    );
    scanned.set(file, includes);
  }
  return includes;
}

export const isHeader = (path: string): boolean => /\.(h|inc|def)$/.test(path);

export class View {
  private readonly made: Map<string, SourceFile>;
  private readonly mounts: Mount[];
  private readonly swapsS7AndGp: boolean;
  private readonly files = new Map<string, SourceFile | undefined>();
  private readonly edges = new Map<string, Map<string, string[]>>();

  constructor(
    readonly snapshot: Snapshot,
    made: MadeFiles,
    mounts: Mount[],
  ) {
    this.made = new Map(made);
    this.mounts = mounts.toSorted((a, b) => b.at.length - a.at.length);
    this.swapsS7AndGp = keepsCurthreadInS7(snapshot);
  }

  /** Nothing outside the tree, whatever a Makefile makes there, since what is read here gets staged. */
  read(path: string): SourceFile | undefined {
    if (!this.files.has(path)) {
      const file = isInsideTree(path)
        ? (this.made.get(path) ?? this.snapshot.read(this.realPath(path)))
        : undefined;
      this.files.set(path, file && mend(file, this.swapsS7AndGp));
    }
    return this.files.get(path);
  }

  /** The file that a borrowed one comes from. */
  origin(path: string): string {
    return this.made.get(path)?.path ?? path;
  }

  realPath(path: string): string {
    const candidates = this.mounts
      .filter(({ at }) => `${path}/`.startsWith(`${at}/`))
      .map(({ at, from }) => from + path.slice(at.length));
    return candidates.find((candidate) => this.snapshot.kind(candidate)) ?? candidates[0] ?? path;
  }

  /** The paths of `starts` and of all that they may include. */
  closure(starts: string[], search: SearchPath): string[] {
    const searchKey = `${search.quoteFolders.join('\n')}\0${search.includeFolders.join('\n')}`;
    const edges = this.edges.get(searchKey) ?? new Map<string, string[]>();
    this.edges.set(searchKey, edges);
    const found = new Set(starts);
    for (const path of found) {
      const included = edges.get(path) ?? this.included(path, search);
      edges.set(path, included);
      for (const next of included) found.add(next);
    }
    return [...found];
  }

  /** Every header that an include in `folder` can name without `..`. */
  visibleHeaders(folder: string, search: SearchPath): string[] {
    const folders = [folder, ...search.quoteFolders, ...search.includeFolders];
    const isBelow = (path: string): boolean => folders.some((above) => path.startsWith(`${above}/`));
    const onDisk = [...folders, ...this.mounts.map(({ at }) => at).filter(isBelow)].flatMap((shown) => {
      const real = this.realPath(shown);
      return this.snapshot
        .filesUnder(real, 3)
        .map((path) => (real === shown ? path : shown + path.slice(real.length)));
    });
    const paths = new Set([...onDisk, ...[...this.made.keys()].filter(isBelow)]);
    return [...paths].filter((path) => isHeader(path) && this.read(path));
  }

  /** The folders in which the compiler looks for an include of the file at `path`. */
  searchOrder(path: string, quoted: boolean, search: SearchPath): string[] {
    return quoted ? [dirname(path), ...search.quoteFolders, ...search.includeFolders] : search.includeFolders;
  }

  private included(path: string, search: SearchPath): string[] {
    const file = this.read(path);
    return (file ? includesOf(file) : []).flatMap(({ name, quoted }) => {
      if (name === undefined) return this.visibleHeaders(dirname(path), search);
      if (isAbsolute(name)) return name;
      const candidates = this.searchOrder(path, quoted, search).map((folder) => resolveIn(folder, name));
      return candidates.find((candidate) => this.read(candidate)) ?? [];
    });
  }
}
