import type { DebugHooks } from '../../emulator/cpu';
import { effectAt, type Inspector, Register } from '../inspect';

const waysToSleep = ['thread_sleep', 'wchan_sleep', 'P', 'cv_wait'];

/** Knows, from symbols alone, whether threads may be stranded, so that a healthy prompt costs nothing. */
export class SleepWatch {
  /** The stack pointers of those that are asleep in lock_acquire. */
  private readonly lockWaiters = new Set<number>();

  constructor(
    private readonly inspector: Inspector,
    hooks: DebugHooks,
  ) {
    const { kernel, cpus } = inspector;
    const { address: start = 0, size = 0 } = kernel.info.symbols.find('lock_acquire') ?? {};
    const sleepers = waysToSleep.flatMap((name) => kernel.addressOf(name) ?? []);
    for (let address = start; address < start + size; address += 4) {
      const effect = effectAt(kernel.info.elf, address);
      if (effect?.kind !== 'call' || !sleepers.includes(effect.target ?? 0)) continue;
      hooks.addBreakpoint(address, (cpu) => void this.lockWaiters.add(cpus[cpu].register(Register.sp)));
      hooks.addBreakpoint(
        address + 8,
        (cpu) => void this.lockWaiters.delete(cpus[cpu].register(Register.sp)),
      );
    }
  }

  get isSuspicious(): boolean {
    // The menu of 1.11 does not wait for its program, which may be asleep in any way.
    const count = this.inspector.kernel.addressOf('numthreads');
    return (
      this.lockWaiters.size > 0 ||
      (count !== undefined && (this.inspector.kernelMemory().word(count) ?? 0) > 1)
    );
  }
}
