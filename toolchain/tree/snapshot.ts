// The one reader of a tree's files. Names are matched against folder listings, so letter case counts on
// every system, as it does on the course's own machines.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, type Dirent, type Stats } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors';
import { limits } from '../limits';
import { decodeText } from '../text';
import { basename, dirname, isInsideTree, resolveIn } from './paths';

export interface SourceFile {
  /** Where the text really is, which for a link is not where it was asked for. */
  path: string;
  text: string;
  hash: string;
}

export type EntryKind = 'file' | 'folder';
type Question = 'kind' | 'names' | 'hash';

/** What one snapshot leaves for the next. */
export class SnapshotMemory {
  readonly files = new Map<string, { signature: string; file: SourceFile }>();
  readonly results = new Map<string, { value: unknown; answers: [Question, string, unknown][] }>();
}

export function hashOf(...parts: string[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 32);
}

export function sourceFile(path: string, text: string): SourceFile {
  return { path, text, hash: hashOf(path, text) };
}

export function signatureOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  return `${size} ${mtimeMs} ${ctimeMs} ${ino}`;
}

/** A file this fresh could change again without changing its times, which FAT keeps to two seconds. */
const settleMilliseconds = 2500;

/** What git, Subversion or Cygwin leaves of a link on a disk that cannot hold one. */
const flattenedLink = /^(?:link |!<symlink>)?([\w./+-]{1,200})\0?\n?$/;

/** The tree as one build sees it: each file and folder is read at most once. */
export class Snapshot {
  private readonly listings = new Map<string, Map<string, EntryKind>>();
  private readonly files = new Map<string, SourceFile | undefined>();
  /** macOS stores an accent apart from its letter, and archives carry that to other systems. */
  private readonly spelledOnDisk = new Map<string, string>();
  private asked: Map<string, [Question, string]> | undefined;

  constructor(
    readonly root: string,
    private readonly memory = new SnapshotMemory(),
  ) {}

  kind(path: string): EntryKind | undefined {
    this.asked?.set(`kind ${path}`, ['kind', path]);
    return this.lookUp(path);
  }

  /** Sorted, and without hidden entries. */
  names(folder: string, kind?: EntryKind): string[] {
    this.asked?.set(`names ${folder}`, ['names', folder]);
    return [...this.listing(folder)]
      .filter(([name, found]) => !name.startsWith('.') && (!kind || found === kind))
      .map(([name]) => name)
      .sort();
  }

  read(path: string): SourceFile | undefined {
    this.asked?.set(`hash ${path}`, ['hash', path]);
    if (!this.files.has(path)) {
      const file = this.load(path);
      const target = file && flattenedLink.exec(file.text)?.[1];
      this.files.set(path, (target && this.load(resolveIn(dirname(path), target))) || file);
    }
    return this.files.get(path);
  }

  /** Lets an editor's unsaved texts stand in for files. Nothing may be remembered after this. */
  overlay(texts: { path: string; text: string }[]): void {
    for (const { path, text } of texts) if (isInsideTree(path)) this.files.set(path, sourceFile(path, text));
  }

  /** The path as it is spelled on disk, if one differs from it at most in letter case. */
  spelling(path: string): string | undefined {
    if (this.kind(path)) return path;
    if (!isInsideTree(path)) return undefined;
    let found = '.';
    for (const part of path.toLowerCase().split('/')) {
      const name = this.names(found).find((candidate) => candidate.toLowerCase() === part);
      if (!name) return undefined;
      found = resolveIn(found, name);
    }
    return found;
  }

  /** All files under a folder. The depth is bounded because links can form a loop. */
  filesUnder(folder: string, depth = 6): string[] {
    const inside = (kind: EntryKind): string[] =>
      this.names(folder, kind).map((name) => resolveIn(folder, name));
    const below = depth > 0 ? inside('folder').flatMap((child) => this.filesUnder(child, depth - 1)) : [];
    return [...inside('file'), ...below];
  }

  /** The result of `compute`, reused by later snapshots for as long as all that it read stays the same. */
  remember<T>(key: string, compute: () => T): T {
    const known = this.memory.results.get(key);
    if (known?.answers.every(([question, path, answer]) => this.answer(question, path) === answer)) {
      return known.value as T;
    }
    const outer = this.asked;
    const asked = (this.asked = new Map<string, [Question, string]>());
    try {
      const value = compute();
      this.asked = outer;
      const answers = [...asked.values()].map(([question, path]): [Question, string, unknown] => [
        question,
        path,
        this.answer(question, path),
      ]);
      this.memory.results.set(key, { value, answers });
      return value;
    } finally {
      this.asked = outer;
    }
  }

  private answer(question: Question, path: string): unknown {
    if (question === 'names')
      return `${this.names(path, 'file').join('/')}//${this.names(path, 'folder').join('/')}`;
    return question === 'kind' ? this.kind(path) : this.read(path)?.hash;
  }

  private lookUp(path: string): EntryKind | undefined {
    if (path === '.') return 'folder';
    if (path.length > 1024 || !isInsideTree(path)) return undefined;
    return this.listing(dirname(path)).get(basename(path).normalize());
  }

  /** For a path that has been looked up. */
  private placeOf(path: string): string {
    if (this.spelledOnDisk.size === 0 || path === '.') return join(this.root, path.normalize());
    const name = this.spelledOnDisk.get(path.normalize()) ?? basename(path).normalize();
    return join(this.placeOf(dirname(path)), name);
  }

  private listing(folder: string): Map<string, EntryKind> {
    let listing = this.listings.get(folder);
    if (!listing) {
      listing = new Map();
      const place = this.lookUp(folder) === 'folder' ? this.placeOf(folder) : '';
      for (const entry of place ? entriesOf(place) : []) {
        const target = entry.isSymbolicLink() ? followLink(join(place, entry.name)) : entry;
        const name = entry.name.normalize();
        if (name !== entry.name) this.spelledOnDisk.set(resolveIn(folder.normalize(), name), entry.name);
        if (target?.isFile()) listing.set(name, 'file');
        else if (target?.isDirectory()) listing.set(name, 'folder');
      }
      this.listings.set(folder, listing);
    }
    return listing;
  }

  private load(path: string): SourceFile | undefined {
    if (this.lookUp(path) !== 'file') return undefined;
    const place = this.placeOf(path);
    const stats = statSync(place, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (stats.size > limits.sourceBytes) {
      const limit = `${limits.sourceBytes >> 20} MiB`;
      throw new InputError(`${path} is larger than ${limit}, the most that a source file may be. Split it.`);
    }
    const known = this.memory.files.get(path);
    const signature = signatureOf(stats);
    if (known?.signature === signature) return known.file;
    // DOS editors end a file with Ctrl-Z.
    // eslint-disable-next-line no-control-regex
    const text = decodeText(readFileSync(place)).text.replace(/\x1a\n?$/, '');
    const file = known?.file.text === text ? known.file : sourceFile(path, text);
    const settled = Math.abs(Date.now() - stats.mtimeMs) > settleMilliseconds;
    this.memory.files.set(path, { signature: settled ? signature : '', file });
    return file;
  }
}

/** A folder that has just gone, or that belongs to someone else, counts as empty. */
function entriesOf(place: string): Dirent[] {
  try {
    return readdirSync(place, { withFileTypes: true });
  } catch (error) {
    if (['ENOENT', 'EACCES', 'EPERM'].includes((error as NodeJS.ErrnoException).code ?? '')) return [];
    throw error;
  }
}

/** Trees hold links into the home folder of whoever built them last. Such a link counts as absent. */
function followLink(place: string): Stats | Dirent | undefined {
  try {
    return statSync(place);
  } catch {
    return undefined;
  }
}
