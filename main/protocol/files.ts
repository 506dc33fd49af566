// The project's files, and what the window keeps over a restart.
import { z } from 'zod';
import { call } from './define';

export interface FileEntry {
  path: string;
  kind: 'file' | 'folder';
}

export interface TextFile {
  kind: 'text';
  /** With `\n` line ends and no byte-order mark, whatever the file has. */
  text: string;
  /** Stands for the file's bytes. A save names the version that it replaces. */
  version: string;
  /** As shown to the user, such as `UTF-8 with BOM`. */
  encoding: string;
  lineEnd: 'LF' | 'CRLF' | 'CR';
  readOnly: boolean;
}

export type FileContent = TextFile | { kind: 'binary' | 'huge'; size: number } | { kind: 'missing' };

export type SaveResult = { status: 'saved'; file: Omit<TextFile, 'text'> } | { status: 'conflict' };

export interface UndoStep {
  id: string;
  label: string;
  /** Milliseconds since 1970. */
  time: number;
}

/** How a file differs from the project as first created or opened. */
export type ChangeKind = 'added' | 'modified' | 'deleted';

/** Lines and columns count from 1. */
export interface SearchMatch {
  line: number;
  column: number;
  length: number;
  /** The match and what is around it on its line, cut short for a list. */
  preview: [before: string, match: string, after: string];
}

export interface SearchResult {
  files: { path: string; matches: SearchMatch[] }[];
  /** There are more matches than were sent. */
  truncated: boolean;
}

const path = z.string().max(4096);
const onePath = z.object({ path });

/** Unsaved text, and the version of the file that it was edited from. */
const draft = z.object({ path, text: z.string(), version: z.string().nullable() });
export type Draft = z.infer<typeof draft>;

/** Another window may have opened another project, which must not get this one's state. */
const ownProject = { project: z.string() };

const searchQuery = z.object({
  text: z.string().min(1).max(2000),
  matchCase: z.boolean(),
  wholeWord: z.boolean(),
  regex: z.boolean(),
  /** Folders and globs with commas between them, such as `kern/vm, *.h, !testbin`. Empty for all files. */
  files: z.string().max(500),
});
export type SearchQuery = z.infer<typeof searchQuery>;

const replacement = z.object({
  query: searchQuery,
  /** Under `regex` it may hold `$1`, `$&`, `\n` and `\t`. */
  text: z.string(),
  /** One file, or one match in it, instead of all. */
  only: z.object({ path, at: z.object({ line: z.int(), column: z.int() }).optional() }).optional(),
  /** Files to leave alone, because the search saw their unsaved text instead. */
  skip: z.array(path).default([]),
});
export type Replacement = z.infer<typeof replacement>;

export const filesCalls = {
  /** What the tree shows in a folder. The project's own folder has the empty path. */
  'files.list': call(onePath).returns<FileEntry[]>(),
  /** Every source file, for quick open. */
  'files.all': call(z.void()).returns<string[]>(),
  'files.read': call(onePath).returns<FileContent>(),
  /** With `overwrite`, the text on disk was not the user's own, and is kept as an undo step. */
  'files.save': call(draft.extend({ overwrite: z.boolean().default(false) })).returns<SaveResult>(),
  'files.makeWritable': call(onePath).returns(),
  /** Makes the folders above it too. */
  'files.create': call(z.object({ path, kind: z.enum(['file', 'folder']) })).returns(),
  'files.move': call(z.object({ from: path, to: path })).returns(),
  'files.delete': call(onePath).returns<UndoStep>(),

  'files.search': call(
    z.object({ query: searchQuery, unsaved: z.array(z.object({ path, text: z.string() })) }),
  ).returns<SearchResult>(),
  /** Null when nothing was changed. */
  'files.replace': call(replacement).returns<{ matches: number; files: number; step: UndoStep } | null>(),

  'files.changes': call(z.void()).returns<{ path: string; change: ChangeKind }[]>(),
  /** The text as first created or opened: empty for an added file, null for a binary one. */
  'files.original': call(onePath).returns<string | null>(),
  'files.revert': call(onePath).returns<UndoStep>(),

  /** Newest first. */
  'files.undoSteps': call(z.void()).returns<UndoStep[]>(),
  /** Later work is never overwritten. What could not go back to its place is named in `copies`. */
  'files.undo': call(z.object({ id: z.string().regex(/^[\w-]+$/) })).returns<{ copies: string[] }>(),

  'files.windowState': call(z.void()).returns<{ remembered: Record<string, unknown>; drafts: Draft[] }>(),
  'files.remember': call(z.object({ ...ownProject, key: z.string().max(100), value: z.json() })).returns(),
  'files.keepDraft': call(draft.extend(ownProject)).returns(),
  'files.dropDraft': call(onePath.extend(ownProject)).returns(),
};

export interface FilesEvents {
  /** Files or folders were written, made or removed. The empty path means that anything may have been. */
  'files.changed': { paths: string[] };
}
