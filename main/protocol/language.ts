import { z } from 'zod';
import type { Diagnostic } from '../../toolchain';
import { call } from './define';

/** In UTF-16 code units. A longer file is neither indexed nor checked. */
export const maxSourceLength = 2 << 20;

const sourcePath = z
  .string()
  .regex(/\.[chSs]$/, 'Only C and assembly files are understood.')
  .refine((path) => !/^\/|[\\:\0]|(^|\/)\.\.(\/|$)/.test(path), 'The path must stay inside the project.');

/** With `\n` line ends, as the editor holds it. */
const document = z.object({ path: sourcePath, text: z.string().max(maxSourceLength) });
export type Document = z.infer<typeof document>;

/** Each call brings the text that it is about, and all other unsaved text. So no state can fall out of step. */
const inProject = z.object({ unsaved: z.array(document).max(200).default([]) });
const inDocument = inProject.extend(document.shape);
export type InDocument = z.infer<typeof inDocument>;

const atOffset = inDocument
  .extend({ offset: z.int().nonnegative() })
  .refine(({ offset, text }) => offset <= text.length, 'The offset is past the end of the text.');
export type AtOffset = z.infer<typeof atOffset>;

export type SymbolKind =
  | 'function'
  | 'variable'
  | 'parameter'
  | 'macro'
  | 'struct'
  | 'union'
  | 'enum'
  | 'enumerator'
  | 'typedef'
  | 'member'
  | 'label';

/** Lines and columns count from 1. */
export interface SourceLocation {
  path: string;
  line: number;
  column: number;
  length: number;
  /** The start of that line. */
  preview: string;
}

export interface References {
  name: string;
  locations: SourceLocation[];
  /** False when there were too many to list. */
  isComplete: boolean;
}

export interface ReferenceEntry {
  kind: 'call' | 'error';
  name: string;
  title: string;
  summary: string;
  /** The codes that a call usually fails with. */
  errors: string[];
}

/** With what this project makes of it. */
export interface ListedEntry extends ReferenceEntry {
  number?: { value: number; location: SourceLocation };
  handler?: SourceLocation;
}

export interface Hover {
  from: number;
  to: number;
  declaration?: string;
  /** For a member: `struct thread`. */
  owner?: string;
  comments: string[];
  location?: SourceLocation;
  /** For a system call: the kernel's function for it. */
  handler?: SourceLocation;
  reference?: ReferenceEntry;
}

export interface Completion {
  name: string;
  kind: SymbolKind | 'keyword' | 'header';
  detail: string;
  /** 3 for a local, 2 for this file's, 1 for an included header's, 0 for the rest. */
  nearness: number;
  /** The header that declares it, when the file does not include that yet. */
  include?: string;
}

/** All that fits the place. The window narrows it down as the word is typed. */
export interface Completions {
  from: number;
  items: Completion[];
  /** Where an item's `include` belongs. */
  includeLine?: number;
}

export interface SymbolEntry {
  name: string;
  kind: SymbolKind;
  detail: string;
  location: SourceLocation;
}

export interface OutlineEntry extends SymbolEntry {
  isNested: boolean;
  lines: LineRange;
}

export interface LineRange {
  line: number;
  endLine: number;
}

export interface CheckResult {
  /** All are placed in the checked file. One from a header is on the line that includes it. */
  diagnostics: Diagnostic[];
  /** What the preprocessor skips. The end line is part of it. */
  inactive: LineRange[];
  config: string;
  /** A kernel source that the config does not compile. */
  isLeftOut: boolean;
}

export const languageCalls = {
  /** Starts to index, so that the first question need not wait. */
  'language.prepare': call(z.void()).returns(),
  'language.check': call(inDocument).returns<CheckResult>(),
  'language.complete': call(atOffset).returns<Completions | undefined>(),
  'language.hover': call(atOffset).returns<Hover | undefined>(),
  'language.definition': call(atOffset).returns<SourceLocation[]>(),
  'language.references': call(atOffset).returns<References | undefined>(),
  'language.outline': call(inDocument).returns<OutlineEntry[]>(),
  'language.symbols': call(inProject.extend({ query: z.string().max(200) })).returns<SymbolEntry[]>(),
  'language.reference': call(inProject).returns<ListedEntry[]>(),
};

export interface LanguageEvents {
  /** A header or a build file changed on disk, so what was found in any source may be out of date. */
  'language.surroundingsChanged': null;
}
