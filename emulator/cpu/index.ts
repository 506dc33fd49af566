export {
  Cause,
  Cp0Register,
  Exception,
  exceptionNames,
  Interrupt,
  registerNames,
  Status,
  TlbBits,
} from './architecture';
export type { CpuView } from './cpu-view';
export { disassemble, type Disassembly } from './disassemble';
export type { DebugHooks, Remove } from './hooks';
export { Processors, type ProcessorSnapshot } from './processors';
export type * from './types';
