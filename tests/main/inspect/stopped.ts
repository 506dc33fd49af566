import { Processors } from '../../../emulator/cpu';
import { Inspector } from '../../../main/inspect';
import { Runner } from '../../../main/machine/runner';
import { ElfFile } from '../../../toolchain/debuginfo';
import { scratchFolder } from '../../support/folders';

/** Runs a bare program to an address that `where` chooses. */
export function runBare(bytes, where) {
  const elf = new ElfFile(bytes);
  const bus = { load: () => undefined, store: () => false };
  const processors = new Processors({ ramBytes: 1 << 20, cpuCount: 1, seed: 0, engine: 'interpreter', bus });
  for (const segment of elf.segments) processors.ram.write(segment.address - 0x80000000, segment.bytes);
  processors.startCpu(0, { pc: elf.entry, sp: 0x800ff000, a0: 0 });
  const inspector = Inspector.of({ machine: { processors }, kernel: bytes, run: { root: scratchFolder() } });
  processors.hooks.addBreakpoint(where(inspector.kernel.info));
  const { reason } = processors.run(100_000);
  if (reason !== 'breakpoint') throw new Error(`It stopped for ${reason}`);
  return inspector;
}

/** Boots on this thread, types the lines, and calls `look` when the kernel first enters a function and `when` agrees. */
export async function whenEntering({ sourceFolder: _, ...boot }, lines, name, look, when = () => true) {
  let result;
  const load = async (_wanted, contextFor, loaded) => {
    const context = contextFor('test');
    const inspector = Inspector.of(context);
    const { info } = inspector.kernel;
    const address = info.afterPrologue(info.symbols.find(name).address);
    const remove = context.machine.processors.hooks.addBreakpoint(address, (cpu) => when(inspector, cpu));
    loaded.set('test', {
      onStop({ reason, cpu }) {
        if (reason !== 'breakpoint') return;
        remove();
        // The runner would take a failed assertion for a fault of the emulator.
        result = new Promise((resolve) => resolve(look(inspector, cpu, context.machine)));
        result.catch(() => {});
        context.finish({ reason: 'stopped' });
      },
    });
  };
  const report = ({ deliveries }) => deliveries && setImmediate(() => runner.obey({ kind: 'taken' }));
  const runner = new Runner({ ...boot, lines }, report, load);
  const { reason, message } = await runner.run();
  if (!result) throw new Error(`The run ended (${reason}) before it got to ${name}. ${message ?? ''}`);
  return result;
}

export const namesOf = (frames) => frames.map(({ name }) => name);
