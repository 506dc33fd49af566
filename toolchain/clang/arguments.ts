// The flags that make clang and lld do for OS/161 what the course's gcc and ld did.
import type { CompileSettings } from '../plan/types';
import type { Family } from '../types';

const target = [
  '--no-default-config',
  '--target=mips-unknown-elf',
  '-march=mips1',
  '-mabi=32',
  '-msoft-float',
  '-mno-abicalls',
  '-fno-pic',
  '-G0',
  '-nostdinc',
  '-gdwarf-4',
  '-fdebug-compilation-dir=.',
  // On Windows, __FILE__ would otherwise hold backslashes.
  '-ffile-reproducible',
];

const reporting = [
  '-fno-crash-diagnostics',
  '-fno-color-diagnostics',
  '-fcaret-diagnostics-max-lines=0',
  '-fdiagnostics-print-source-range-info',
  '-fdiagnostics-parseable-fixits',
  '-Wno-unknown-warning-option',
  '-Wno-unused-command-line-argument',
  // A name in the wrong letter case would otherwise build on Windows and macOS, and fail when marked.
  '-Werror=nonportable-include-path',
];

const likeOldGcc = [
  '-fcommon',
  // Without this, clang would turn printf into puts, which a tree need not have.
  '-fno-builtin',
  '-fno-delete-null-pointer-checks',
  '-fno-finite-loops',
  '-fno-strict-aliasing',
  '-fwrapv',
  // Clang's own check is `teq`, which MIPS-I lacks. The sanitizer's is `break`, as gcc's was.
  '-mno-check-zero-division',
  '-fsanitize=integer-divide-by-zero',
  '-fsanitize-trap=integer-divide-by-zero',
  // -Og turns this on, and it crashes the MIPS back end.
  '-fextend-variable-liveness=none',
  '-fheinous-gnu-extensions',
  // Passing or returning an unset variable must not make the code around it vanish.
  ...['-Xclang', '-no-enable-noundef-analysis'],
  // In C, gcc gives only the name. Every assertion holds a copy.
  '-D__PRETTY_FUNCTION__=__func__',
];

/** The compilers of 1.11 and 1.99 gave `inline` its older meaning under any standard. */
const dialects: Record<Family, string[]> = {
  '1.11': ['-std=gnu89', '-fgnu89-inline'],
  '1.99': ['-std=gnu99', '-fgnu89-inline'],
  '2.0': ['-std=gnu99'],
};

/** Errors to clang, and warnings to the gcc that the trees were written for. */
const keptAsWarnings = [
  'int-conversion',
  'incompatible-pointer-types',
  'incompatible-function-pointer-types',
  'return-mismatch',
  'implicit-function-declaration',
  'implicit-int',
].map((name) => `-Wno-error=${name}`);

/** Of use in any tree, whatever its own flags. */
const alwaysWarned = ['return-type', 'uninitialized', 'implicit-function-declaration'].map(
  (name) => `-W${name}`,
);

/** These would bury a student's own warnings under those of the course's code. */
const neverWarned = [
  'deprecated',
  'deprecated-non-prototype',
  'unused-but-set-variable',
  'unused-but-set-parameter',
  'pointer-sign',
  'invalid-source-encoding',
  'null-dereference',
  'self-assign',
  'unknown-pragmas',
  'format-security',
  'infinite-recursion',
  'invalid-noreturn',
  'uninitialized-const-pointer',
  'unterminated-string-initialization',
].map((name) => `-Wno-${name}`);

/** The assembler does not know MIPS-I's return from exception. */
const assemblyOnly = ['-Drfe=.word 0x42000010', '-x', 'assembler-with-cpp'];

/** All but the action, the input and the output. Paths are relative to the staged tree. */
export function compilerArguments(family: Family, source: string, settings: CompileSettings): string[] {
  const search = [
    ...settings.quoteFolders.flatMap((folder) => ['-iquote', folder]),
    ...settings.includeFolders.map((folder) => `-I${asOperand(folder)}`),
    ...settings.forcedIncludes.flatMap((path) => ['-include', asOperand(path)]),
  ];
  if (/\.[sS]$/.test(source)) {
    const macros = settings.flags.filter((flag) => /^-[DU]/.test(flag));
    return [...target, ...reporting, ...macros, ...search, ...assemblyOnly];
  }
  const dialect = dialects[family];
  const warnings = [...alwaysWarned, ...keptAsWarnings, ...neverWarned];
  return [...target, ...reporting, ...likeOldGcc, ...dialect, ...settings.flags, ...warnings, ...search];
}

/** Keeps a path from being read as a flag or a response file. */
export const asOperand = (path: string): string => (/^[-@=]/.test(path) ? `./${path}` : path);

/** System/161 and `load_elf` refuse a header for the stack. Pages are 4 KiB. */
export const linkerArguments = [
  '-m',
  'elf32btsmip',
  '-static',
  '--no-rosegment',
  '--threads=1',
  '--error-limit=50',
  ...['nognustack', 'norelro', 'max-page-size=4096'].flatMap((keyword) => ['-z', keyword]),
];

/** Windows takes 32,767 characters in all. */
const longestCommandLine = 24_000;

/** The text of a response file for arguments that are too long for a command line, or else nothing. */
export function responseFileFor(args: string[]): string | undefined {
  if (args.reduce((length, arg) => length + arg.length + 3, 0) <= longestCommandLine) return undefined;
  return args.map((arg) => `"${arg.replace(/["\\]/g, '\\$&')}"\n`).join('');
}
