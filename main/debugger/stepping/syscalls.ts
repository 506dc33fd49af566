import { disassemble } from '../../../emulator/cpu';
import type { DebugInfo } from '../../../toolchain/debuginfo';
import type { SourceEngine } from '../source-engine';
import type { Call } from './calls';

const maxStubInstructions = 8;

function isStub({ elf }: DebugInfo, start: number): boolean {
  for (let address = start, count = 0; count < maxStubInstructions; count++) {
    const { mnemonic, flow, target } = disassemble(elf.instructionAt(address) ?? 0, address);
    if (mnemonic === 'syscall') return true;
    if (flow && flow !== 'jump') return false;
    address = target ?? address + 4;
  }
  return false;
}

/**
 * Where a step into the stub at an address lands. For a call that the kernel lacks it is the dispatcher,
 * since the missing `case` is then what the user has to see.
 */
export function syscallHandler(
  engine: SourceEngine,
  program: DebugInfo,
  stub: number,
  cpu: number,
): Call | undefined {
  if (!isStub(program, stub)) return undefined;
  const { inspector, handlers } = engine;
  const { info } = inspector.kernel;
  const name = program.symbols.functionAt(stub)?.name ?? '';
  const place = (/^\w+$/.test(name) && handlers.placeOf(name)) || handlers.dispatcher;
  const addresses = place ? info.breakpointAddresses(place.file, place.line)?.addresses : undefined;
  // The dispatcher may have its own, inlined copy of a small handler.
  const landing = addresses?.find((address) => info.sourceFramesAt(address).length > 1) ?? addresses?.at(0);
  const scope = landing === undefined ? undefined : info.functionAt(landing)?.innermostAt(landing);
  return scope && { info, scope, landing, thread: inspector.currentThread(cpu) };
}
