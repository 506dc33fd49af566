// Says what a faulting instruction was trying to do, in the programmer's terms.
import { hex } from '../../emulator';
import { Exception } from '../../emulator/cpu';
import { bareType } from '../../toolchain/debuginfo';
import { effectAt, type Frame, ifReadable, kseg0, Register } from '../inspect';
import { type Finding, programName, type Scene } from './scene';

/** A member or an element is seldom further than this from the pointer that it is reached by. */
const reach = 4096;
const freedMemory = 0xdeadbeef;
const userStackBottom = 0x70000000;
const userStackReach = 64 * 1024;
const deadbeefNote =
  'kfree fills blocks with 0xdeadbeef, so this pointer was read from memory that was freed or never set.';

/** `deed` follows "The kernel" or a program's name. */
interface Deed {
  deed: string;
  note?: string;
  /** The address that was reached for, if it came from a pointer. */
  address?: number;
}

export const isNearNull = (address: number): boolean => address < reach || address >= 2 ** 32 - reach;
const isNearFreed = (address: number): boolean => Math.abs(address - freedMemory) < reach;

export function describeFault(frame: Frame): Deed {
  const { code, vaddr } = frame.trap ?? { code: Exception.illegal, vaddr: 0 };
  const isLoad = code === Exception.tlbLoad || code === Exception.addressLoad;
  // System/161 blames a jump for the address that it goes to.
  const jump = frame.executable && effectAt(frame.executable.info.elf, frame.pc);
  const isJump = jump?.kind === 'call' || jump?.kind === 'jump-register';
  if (code === Exception.busFetch || (isLoad && (isJump || vaddr === frame.pc))) {
    const word = frame.memory.word(frame.pc) ?? 0;
    const target =
      code !== Exception.busFetch ? vaddr : isJump ? frame.registers[(word >>> 21) & 31] : frame.pc;
    return badJump(target ?? frame.pc, jump?.kind === 'jump-register' && jump.register === Register.ra);
  }
  switch (code) {
    case Exception.breakpoint:
      return { deed: dividesNear(frame) ? 'divided by zero' : 'ran a break instruction' };
    case Exception.overflow:
      return { deed: 'overflowed a signed addition or subtraction' };
    case Exception.coprocessor:
      return { deed: `ran a ${frame.user ? 'kernel-only or ' : ''}floating-point instruction` };
    case Exception.illegal: {
      const expected = frame.executable?.info.elf.instructionAt(frame.pc);
      if (expected === frame.memory.word(frame.pc)) return { deed: 'ran an illegal instruction' };
      const note =
        expected === undefined ? 'It jumped into data.' : 'Something has overwritten the code there.';
      return { deed: `ran an illegal instruction at ${hex(frame.pc)}`, note: frame.executable && note };
    }
    case Exception.busData: {
      // A bus error leaves no address, so it is worked out from the instruction.
      const word = frame.memory.word(frame.pc) ?? 0;
      const address = ((frame.registers[(word >>> 21) & 31] ?? 0) + ((word << 16) >> 16)) >>> 0;
      const verb = word >>> 29 === 5 ? 'wrote to' : 'read from';
      return { deed: `${verb} ${hex(address)}, where there is no memory or device`, address };
    }
    default:
      return { address: vaddr, ...badAccess(frame, code, vaddr, isLoad) };
  }
}

function badJump(pc: number, isReturn: boolean): Deed {
  if (isReturn) {
    const note =
      'The return address on the stack was overwritten. Look for a write past the end of a local array.';
    return { deed: `returned from a function to the bad address ${hex(pc)}`, note };
  }
  if (pc === 0) return { deed: 'called a NULL function pointer' };
  return {
    deed: `jumped to ${hex(pc)}, where there is no code`,
    note: isNearFreed(pc) ? deadbeefNote : undefined,
  };
}

function badAccess({ user, registers }: Frame, code: number, address: number, isLoad: boolean): Deed {
  const [verb, verbAt] = isLoad ? ['read', 'read from'] : ['wrote', 'wrote to'];
  if (isNearNull(address)) return { deed: `${verb} through a NULL pointer` };
  if (isNearFreed(address)) return { deed: `${verb} through the pointer 0xdeadbeef`, note: deadbeefNote };
  if (code === Exception.tlbModify) return { deed: `wrote to read-only memory at ${hex(address)}` };
  if (user && address >= kseg0) return { deed: `${verbAt} the kernel's address ${hex(address)}` };
  if (code === Exception.addressLoad || code === Exception.addressStore) {
    const note = 'An int or a pointer must lie at a multiple of 4, and a short at a multiple of 2.';
    return { deed: `${verbAt} the misaligned address ${hex(address)}`, note };
  }
  const aboveSp = address - (registers[Register.sp] ?? 0);
  if (user && address > userStackBottom && aboveSp >= 0 && aboveSp < userStackReach) {
    return { deed: 'ran out of stack', note: 'Look for endless recursion, or a very large local array.' };
  }
  const note = 'That is a user address. Reach a pointer from a program only through copyin and copyout.';
  return {
    deed: `${verbAt} the unmapped address ${hex(address)}`,
    note: !user && address < kseg0 ? note : undefined,
  };
}

/** The compiler puts a `break` beside each division, or at the end of the function. */
function dividesNear({ executable, pc }: Frame): boolean {
  const symbol = executable?.info.symbols.functionAt(pc);
  for (let offset = 0; symbol && offset < symbol.size; offset += 4) {
    if (((executable?.info.elf.instructionAt(symbol.address + offset) ?? 0) & 0xfc00003e) === 0x1a)
      return true;
  }
  return false;
}

/** Names the pointer, among those on the line, that leads to the bad address. */
function blamePointer(frame: Frame, code: string, address: number): string | undefined {
  const chains = [...code.replace(/"(\\.|[^"])*"/g, '').matchAll(/[a-z_]\w*(?:(?:->|\.)\w+|\[\w+\])*/gi)];
  const prefixes = chains.flatMap(([chain]) =>
    [...chain.matchAll(/(?=->|\[|$)/g)].map(({ index }) => chain.slice(0, index)),
  );
  const suspects = [...new Set(prefixes)].slice(0, 20).flatMap((text) => {
    const value = ifReadable(() => frame.evaluate(text));
    const pointer =
      value && bareType(value.type).kind === 'pointer' ? ifReadable(() => value.toNumber()) : undefined;
    return pointer !== undefined && (address - pointer) >>> 0 < reach ? [{ text, pointer }] : [];
  });
  // `p = q->next` also has p, which may be NULL without being to blame.
  const followed = suspects.filter(({ text }) =>
    [`${text}->`, `${text}[`, `*${text}`].some((use) => code.includes(use)),
  );
  const [suspect, another] = followed.length > 0 ? followed : suspects;
  return suspect && !another
    ? `${suspect.text} is ${suspect.pointer ? hex(suspect.pointer) : 'NULL'}.`
    : undefined;
}

/** Explains the fault that interrupted `frames[index]`. */
export function explainFault(scene: Scene, frames: readonly Frame[], index: number): Finding {
  const frame = frames[index];
  const { deed, note, address } = describeFault(frame);
  const culprit = scene.culprit(frames, index);
  const isBlamed = ({ position }: Frame, at: number): boolean =>
    at >= index &&
    position?.line === culprit?.line &&
    scene.sources.placeOf(position)?.file === culprit?.file;
  const blamed = Math.max(frames.findIndex(isBlamed), index);
  const pointer =
    culprit && address !== undefined ? blamePointer(frames[blamed], culprit.code, address) : undefined;
  const within = frames
    .slice(Math.max(blamed - 1, index), blamed + 1)
    .flatMap(({ name }) => name ?? [])
    .join(', called from ');
  return {
    kind: frame.user ? 'user-fault' : 'kernel-fault',
    severity: 'error',
    summary: `${frame.user ? programName(frame) : 'The kernel'} ${deed}${within ? `, in ${within}` : ''}.`,
    culprit,
    notes: [pointer ?? [], note ?? []].flat(),
    // How the kernel deals with a program's fault is no concern of the program's author.
    stacks: [frame.user ? scene.listing(frames.slice(index), 0) : scene.listing(frames, index)],
    frame: index,
  };
}
