import { Exception, Register } from './architecture';
import type { Cpu } from './cpu';
import { Counter } from './layout';
import type { ExceptionEvent } from './types';

/** Deeper than a kernel stack can hold. */
const nestingLimit = 64;
const repeatLimit = 1000;

export interface LoopState {
  /** Exceptions since the last `rfe`, and the first of them. */
  nesting: number;
  outermost: ExceptionEvent | undefined;
  /** Exceptions in a row from one instruction with nothing achieved in between, and the first of them. */
  repeats: number;
  repeated: ExceptionEvent | undefined;
  progress: number;
}

/** A number that stays the same if the interrupted code got no further. */
function progressOf(cpu: Cpu, event: ExceptionEvent): number {
  if (event.fromUser) return cpu.counters[Counter.userSteps] - cpu.counters[Counter.userExceptions];
  let hash = 0;
  for (let register = 1; register < 32; register++) {
    if (register !== Register.k0 && register !== Register.k1)
      hash = Math.imul(hash, 31) ^ cpu.state[register];
  }
  return hash;
}

/** Finds a handler that itself keeps faulting, and one that keeps returning without having mended anything. */
export class LoopDetector {
  state: LoopState = { nesting: 0, outermost: undefined, repeats: 0, repeated: undefined, progress: 0 };

  noteReturn(): void {
    this.state.nesting = 0;
  }

  /** Gives the exception that began the loop, at the moment when it is known to be one. */
  noteException(cpu: Cpu, event: ExceptionEvent): ExceptionEvent | undefined {
    const { state } = this;
    if (event.code === Exception.interrupt) return undefined;
    // A system call or fault from user code may lead anywhere, and so is not the start of a nest.
    if (event.fromUser) state.nesting = 0;
    else if (state.nesting++ === 0) state.outermost = event;
    const progress = progressOf(cpu, event);
    if (state.repeated?.epc !== event.epc || state.progress !== progress) {
      state.repeated = event;
      state.progress = progress;
      state.repeats = 0;
    }
    state.repeats++;
    if (state.nesting === nestingLimit) return state.outermost;
    return state.repeats === repeatLimit && state.nesting < nestingLimit ? state.repeated : undefined;
  }
}
