import { bareType, type CType, type EnumType, findMember } from '../../../toolchain/debuginfo';
import type { Kernel } from '../kernel';

/** Offsets in `struct thread`. */
export interface ThreadLayout {
  /** The stack pointer that it was switched out with. */
  context: number;
  /** A pointer to the lowest byte of its stack. */
  stack: number;
  name: number;
  nameIsInline: boolean;
  /** 1.x: the top of its stack, the address that it sleeps on, and its address space. */
  stackTop?: number;
  sleepAddress?: number;
  addressSpace?: number;
  /** 2.x: a pointer to itself, the name of its wait channel, and its state. */
  self?: number;
  channelName?: number;
  state?: { offset: number; type: EnumType };
}

/** OS/161 1.11 as released, for kernels without debug information. Courses add their fields after these. */
const releasedLayout: ThreadLayout = {
  context: 0,
  stackTop: 4,
  name: 60,
  nameIsInline: false,
  sleepAddress: 64,
  stack: 68,
  addressSpace: 72,
};

export function threadType(kernel: Kernel): CType | undefined {
  return kernel.info.taggedType('struct', 'thread', kernel.addressOf('thread_fork'));
}

export function threadLayout(kernel: Kernel): ThreadLayout | undefined {
  const thread = threadType(kernel);
  if (!thread) return kernel.family === '1.x' ? releasedLayout : undefined;
  const offsetOf = (outer: string, inner?: string): number | undefined => {
    const member = findMember(thread, outer);
    const within = member && (inner === undefined ? 0 : findMember(member.type, inner)?.offset);
    return member && within !== undefined ? member.offset + within : undefined;
  };
  const context = offsetOf('t_context') ?? offsetOf('t_pcb', 'pcb_switchstack');
  const [name, state, stack] = [
    findMember(thread, 't_name'),
    findMember(thread, 't_state'),
    offsetOf('t_stack'),
  ];
  if (context === undefined || stack === undefined || !name) return undefined;
  const stateType = state && bareType(state.type);
  return {
    context,
    stack,
    name: name.offset,
    nameIsInline: bareType(name.type).kind === 'array',
    stackTop: offsetOf('t_pcb', 'pcb_kstack'),
    sleepAddress: offsetOf('t_sleepaddr'),
    addressSpace: offsetOf('t_vmspace'),
    self: offsetOf('t_listnode', 'tln_self'),
    channelName: offsetOf('t_wchan_name'),
    state: state && stateType?.kind === 'enum' ? { offset: state.offset, type: stateType } : undefined,
  };
}
