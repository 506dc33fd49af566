// What the toolchain gives its callers. Paths are relative to the source folder, with `/`, unless noted.

export type Family = '1.11' | '1.99' | '2.0';

export interface Tree {
  /** Absolute. The folder that holds `kern/`. */
  root: string;
  family: Family;
}

export type Severity = 'error' | 'warning' | 'note';

/** Lines and columns count from 1. Columns are in UTF-16 code units, as in an editor. An end is exclusive. */
export interface SourceRange {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** Replaces a range of the diagnostic's file. */
export interface FixIt extends SourceRange {
  text: string;
}

export interface DiagnosticNote {
  file: string;
  line: number;
  column: number;
  message: string;
}

export interface Diagnostic extends DiagnosticNote {
  severity: Severity;
  endLine?: number;
  endColumn?: number;
  /** The compiler's warning, such as `-Wreturn-type`, or one of ours, such as `undefined-symbol`. */
  flag?: string;
  /** A warning that usually is a bug, such as an unset variable or a missing return. */
  prominent?: boolean;
  /** The name that the linker could not find, or found twice. */
  symbol?: string;
  /** The user program that it stopped or was found in. Absent for the kernel and the libraries. */
  program?: string;
  fixIts?: FixIt[];
  notes?: DiagnosticNote[];
}

export interface ProgramDescription {
  /** As typed after `p`, and as installed under the root: `testbin/palin`. */
  path: string;
  folder: string;
  sources: string[];
  /** False when no Makefile above lists its folder. Such a program is built only when asked for by name. */
  listed: boolean;
}

export interface TreeDescription {
  family: Family;
  /** In the order of the course. */
  configs: string[];
  /** What a build without a config tries first. */
  defaultConfig: string;
  programs: ProgramDescription[];
  defaultRamBytes: number;
  /** The kernel keeps `curthread` in gp rather than s7, so `tf_s7` and `tf_gp` trade places. */
  swapsS7AndGp: boolean;
}

export interface BuildProgress {
  /** Steps that had to run, of those known so far. */
  done: number;
  total: number;
  /** The step that just ended: `Compiled kern/main/main.c`. */
  message: string;
}

export interface BuildOptions {
  /** Without one, the builder chooses. */
  config?: string;
  /** Menu paths. A named program that fails or does not exist makes `ok` false. Under 'all' it does not. */
  programs: 'all' | string[];
  /** Aborting kills the compilers, and `build` rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: BuildProgress) => void;
}

export interface BuildResult {
  ok: boolean;
  family: Family;
  config: string;
  /** Absolute: `root/kernel-CONFIG`. Up to date only when `kernelBuilt`. */
  kernel: string;
  kernelBuilt: boolean;
  /** The number in the kernel's banner. It rises whenever the kernel changes. */
  buildVersion: number;
  /** Absolute. */
  root: string;
  /** Sources compiled by this call. */
  compiled: number;
  /** Errors, then prominent warnings, then the rest. Files that were not compiled again keep theirs. */
  diagnostics: Diagnostic[];
  builtPrograms: string[];
  failedPrograms: string[];
  defaultRamBytes: number;
  swapsS7AndGp: boolean;
}

/** Run `command` with `args`, then an action such as `-fsyntax-only`, then the file (or `-x c -` for stdin). */
export interface CompileCommand {
  command: string;
  /** Begins with `clang`. Holds no input, output or action. */
  args: string[];
  /** Absolute. Paths in the compiler's output are relative to it. */
  cwd: string;
  side: 'kernel' | 'user';
  /** Absolute, in search order. */
  includeFolders: string[];
}

export interface ProbeOptions {
  /** The ELF file to write, absolute. */
  output: string;
  /** C text. */
  source: string;
  signal?: AbortSignal;
}

export interface ProbeResult {
  ok: boolean;
  diagnostics: Diagnostic[];
}

export interface BuilderOptions {
  /** The project's folder: the tree, or a folder that holds it a level or two down. */
  sourceDir: string;
  /** Gets `root/` and `cache/`. Usually `.ide161` in the project. */
  stateDir: string;
}

export interface CheckOptions {
  /** Any C, assembly or header file, whether or not a build file lists it. */
  file: string;
  config?: string;
  /** Texts that stand in for the files on disk. */
  unsaved?: { path: string; text: string }[];
  /** What the compiler is to do. `-fsyntax-only` unless given. */
  action?: string[];
  signal?: AbortSignal;
}

export interface CheckResult {
  diagnostics: Diagnostic[];
  stdout: string;
}
