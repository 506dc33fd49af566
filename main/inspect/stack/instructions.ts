// The few things that unwinding needs to know about MIPS instructions.

export const Register = {
  v0: 2,
  a0: 4,
  a3: 7,
  s7: 23,
  k0: 26,
  k1: 27,
  gp: 28,
  sp: 29,
  fp: 30,
  ra: 31,
} as const;

/** The registers that a function leaves as it found them. */
export const preserved = [16, 17, 18, 19, 20, 21, 22, 23, Register.gp, Register.fp];

export type Effect =
  /** `to = from + amount`, which covers `move` and `li`. */
  | { kind: 'add'; to: number; from: number; amount: number }
  | { kind: 'add-register'; to: number; from: number; other: number; sign: 1 | -1 }
  | { kind: 'load' | 'store'; register: number; base: number; offset: number }
  | { kind: 'read-control'; to: number; control: number }
  | { kind: 'call'; target?: number }
  | { kind: 'jump-register'; register: number }
  | { kind: 'branch'; target: number; always: boolean }
  | { kind: 'leave-trap' }
  /** `to` is 0 if it changes no register. */
  | { kind: 'other'; to: number };

export function effectOf(word: number, address: number): Effect {
  const [opcode, rs, rt, rd] = [word >>> 26, (word >>> 21) & 31, (word >>> 16) & 31, (word >>> 11) & 31];
  const immediate = (word << 16) >> 16;
  if (opcode === 0) return specialEffect(word & 63, rs, rt, rd);
  if (opcode < 8) {
    const isJump = opcode === 2 || opcode === 3;
    const target =
      (isJump ? (address & 0xf0000000) | ((word << 6) >>> 4) : address + 4 + 4 * immediate) >>> 0;
    if (opcode === 3 || (opcode === 1 && rt >= 16)) return { kind: 'call', target };
    return { kind: 'branch', target, always: isJump || (opcode === 4 && rs === rt) };
  }
  if (opcode === 8 || opcode === 9) return { kind: 'add', to: rt, from: rs, amount: immediate };
  // `lui` and `ori` build the size of a large frame, in which the bits of `ori` are always clear.
  if (opcode === 13) return { kind: 'add', to: rt, from: rs, amount: word & 0xffff };
  if (opcode === 15) return { kind: 'add', to: rt, from: 0, amount: word << 16 };
  if (opcode === 35) return { kind: 'load', register: rt, base: rs, offset: immediate };
  if (opcode === 43) return { kind: 'store', register: rt, base: rs, offset: immediate };
  if (word === 0x42000010) return { kind: 'leave-trap' };
  if (opcode === 16 && rs === 0) return { kind: 'read-control', to: rt, control: rd };
  return { kind: 'other', to: opcode < 16 || (opcode >= 32 && opcode < 40) ? rt : 0 };
}

function specialEffect(code: number, rs: number, rt: number, rd: number): Effect {
  if (code === 8) return { kind: 'jump-register', register: rs };
  if (code === 9) return { kind: 'call' };
  const isMove = [32, 33, 37].includes(code) && (rs === 0 || rt === 0);
  if (isMove) return { kind: 'add', to: rd, from: rs | rt, amount: 0 };
  if (code < 32 || code > 35) return { kind: 'other', to: rd };
  return { kind: 'add-register', to: rd, from: rs, other: rt, sign: code < 34 ? 1 : -1 };
}

/** The register that an instruction changes, or 0. */
export function destinationOf(effect: Effect): number {
  return 'to' in effect ? effect.to : effect.kind === 'load' ? effect.register : 0;
}

export function effectAt(
  elf: { instructionAt(address: number): number | undefined },
  address: number,
): Effect | undefined {
  const word = elf.instructionAt(address);
  return word === undefined ? undefined : effectOf(word, address);
}
