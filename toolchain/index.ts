export { renamePatiently } from './build/files';
export { Builder } from './builder';
export { compilerVersion, findCompiler } from './clang/process';
export { parseCompilerOutput } from './diagnostics/compiler-output';
export { InputError } from './errors';
export { decodeText, encodeText, type DecodedText, type TextEncoding } from './text';
export { locateTree } from './tree/locate';
export type * from './types';
