import { blockBits, cpuState, declined, maxBlocks, pageMapWord, Parameter } from './conventions';
import { compile, functionType, parameterCount } from './module';
import { control, i32, local, Type, unreachable } from './wasm';

let dispatcher: WebAssembly.Module | undefined;

/**
 * The loop that goes from region to region without leaving WebAssembly. It takes the CPU's state, the pc
 * and the layout's `entryOffset`. Each pc goes through the page map, so a TLB change needs no unlinking.
 */
export function dispatcherModule(): WebAssembly.Module {
  const pc = local.get(Parameter.pc);
  const entryOffset = local.get(2);
  const found = parameterCount;
  const entry = i32.load(i32.add(i32.add(pc, local.get(found)), entryOffset));
  const block = i32.and(local.get(found), i32.const(maxBlocks - 1));
  const slot = i32.shrU(local.get(found), i32.const(blockBits));
  const body = control.loop([
    control.when(i32.eqz(local.tee(found, pageMapWord(pc, 'read'))), control.return(pc)),
    control.when(i32.leS(local.tee(found, entry), i32.const(0)), control.return(pc)),
    local.set(Parameter.pc, control.callIndirect(functionType, [cpuState, pc, block], slot)),
    control.branchIf(i32.eqz(i32.and(pc, i32.const(declined))), 0),
    control.return(pc),
  ]);
  dispatcher ??= compile({
    name: 'dispatcher',
    locals: [Type.i32],
    body: [body, unreachable],
    usesTable: true,
  });
  return dispatcher;
}
