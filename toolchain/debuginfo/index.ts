// What an executable says about itself: ELF symbols, and DWARF lines, scopes, types and call frames.
export type { FrameRule } from './call-frames';
export { DebugInfo, type Definition, type SourceFrame } from './debug-info';
export { ElfFile, isMipsElf, type Segment } from './elf';
export type { LineRow, SourcePosition } from './lines';
export type { Location, LocationContext } from './locations';
export type { AddressRange } from './reader';
export type { FunctionScope, Variable } from './scopes';
export type { ElfSymbol, SymbolTable } from './symbols';
export * from './types';
