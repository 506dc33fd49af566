import { hex } from '../../../emulator';
import { Exception, exceptionNames } from '../../../emulator/cpu';
import type { Frame, KernelThread, Sources } from '../../inspect';
import type { StackFrame, ThreadRow } from '../../protocol/debugger';

function trapName(code: number): string {
  return code === Exception.syscall ? 'system call' : (exceptionNames.at(code) ?? `exception ${code}`);
}

export function describeStack(frames: readonly Frame[], sources: Sources): StackFrame[] {
  return frames.map(({ name, pc, address, position, user, executable, trap }) => ({
    name: name ?? hex(pc),
    address,
    source: sources.placeOf(position),
    program: user ? (executable?.path ?? 'user program') : undefined,
    trap: trap && trapName(trap.code),
  }));
}

export function describeThreads(
  threads: readonly KernelThread[],
  stoppedCpu: number,
  cpuCount: number,
): ThreadRow[] {
  return threads.map(({ address, name, state, cpu, wait }) => ({
    address,
    name,
    state: wait
      ? `waits for ${wait.text}`
      : state === 'running' && cpuCount > 1
        ? `running on CPU ${cpu}`
        : state,
    current: cpu === stoppedCpu,
  }));
}
