// Memory as it is: as instructions, and as bytes.
import { disassemble } from '../../../emulator/cpu';
import { bareType } from '../../../toolchain/debuginfo';
import type { Frame, Sources } from '../../inspect';
import type { InstructionRow } from '../../protocol/debugger';

const reachBytes = 4 * 200;
const reachWithoutSymbols = 4 * 24;

/** The frame's function, or the part of a long one that is near. */
export function instructionRows(
  { address: here, executable, memory }: Frame,
  sources: Sources,
): InstructionRow[] {
  const info = executable?.info;
  const symbol = info?.symbols.functionAt(here);
  const middle = here - (here % 4);
  const start = Math.max(symbol?.address ?? middle - reachWithoutSymbols, middle - reachBytes, 0);
  const end = Math.min(
    symbol?.size ? symbol.address + symbol.size : middle + reachWithoutSymbols,
    middle + reachBytes,
  );
  const rows: InstructionRow[] = [];
  let lastLine: number | undefined;
  for (let address = start; address < end; address += 4) {
    const word = memory.word(address);
    if (word === undefined) continue;
    const { mnemonic, operands, target } = disassemble(word, address);
    const targetLabel = target === undefined ? undefined : info?.symbols.label(target);
    const position = info?.lineAt(address);
    rows.push({
      address,
      word,
      mnemonic,
      operands: targetLabel ? `${operands} <${targetLabel}>` : operands,
      label: info?.symbols.label(address),
      source: position?.line === lastLine ? undefined : sources.placeOf(position),
    });
    lastLine = position?.line;
  }
  return rows;
}

/** A number or a pointer gives the address, and a struct its own. */
export function bytesAt(
  frame: Frame,
  expression: string,
  offset: number,
  length: number,
): { address: number; bytes: (number | null)[] } {
  const value = frame.evaluate(expression);
  const isRecord = ['struct', 'union'].includes(bareType(value.type).kind);
  const address = (((isRecord ? value.address : undefined) ?? value.toNumber()) + offset) >>> 0;
  const bytes = Array.from({ length }, (_, index) => frame.memory.unsigned(address + index, 1) ?? null);
  return { address, bytes };
}
