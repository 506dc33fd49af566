// How to find a function's caller: from the compiler's records, or else by reading the function's code.
import type { DebugInfo, ElfFile, FrameRule } from '../../../toolchain/debuginfo';
import { destinationOf, effectAt, preserved, Register } from './instructions';

const { sp, fp, ra } = Register;
const maxPrologueBytes = 4 * 400;
const maxEpilogueBytes = 4 * 24;

export function leafRule(): FrameRule {
  return { register: sp, offset: 0, saved: new Map() };
}

const rules = new WeakMap<DebugInfo, Map<number, FrameRule | undefined>>();

/** The rule for code that is about to run the instruction at `pc`. Undefined outside any known function. */
export function frameRuleAt(info: DebugInfo, pc: number): FrameRule | undefined {
  const known = rules.get(info) ?? new Map<number, FrameRule | undefined>();
  rules.set(info, known);
  if (!known.has(pc)) {
    // Compilers for MIPS leave epilogues out of their records.
    known.set(pc, epilogueRule(info.elf, pc) ?? info.frameRuleAt(pc) ?? prologueRule(info, pc));
  }
  return known.get(pc);
}

/** Follows a function from its start to `pc`, noting how it makes its frame and what it saves there. */
export function prologueRule({ elf, symbols }: DebugInfo, pc: number): FrameRule | undefined {
  const start = symbols.functionAt(pc)?.address;
  if (start === undefined) return undefined;
  const rule = leafRule();
  const constants = new Map([[0, 0]]);
  let size = 0;
  for (let address = start; address < Math.min(pc, start + maxPrologueBytes); address += 4) {
    const effect = effectAt(elf, address);
    if (!effect) break;
    const to = destinationOf(effect);
    if (effect.kind === 'store' && effect.base === sp) {
      const isKept = effect.register === ra || preserved.includes(effect.register);
      if (isKept && !rule.saved.has(effect.register)) rule.saved.set(effect.register, effect.offset - size);
    } else if (effect.kind === 'add' || effect.kind === 'add-register') {
      const amount =
        effect.kind === 'add' ? effect.amount : effect.sign * (constants.get(effect.other) ?? NaN);
      if (to === sp && effect.from === sp && amount < 0) size -= amount;
      if (to === fp && effect.from === sp && amount === 0)
        Object.assign(rule, { register: fp, offset: size });
      if (to !== 0) constants.set(to, (constants.get(effect.from) ?? NaN) + amount);
    } else if (to !== 0) constants.delete(to);
  }
  return rule.register === sp ? { ...rule, offset: size } : rule;
}

/** If `pc` is in the straight run of code that takes a frame down, works out what that will do. */
function epilogueRule(elf: ElfFile, pc: number): FrameRule | undefined {
  const returnsAt = (address: number): boolean => {
    const effect = effectAt(elf, address);
    return effect?.kind === 'jump-register' && effect.register === ra;
  };
  const rule = leafRule();
  const loads = new Map<number, number>();
  for (let address = pc; !returnsAt(address - 8) || address === pc; address += 4) {
    const effect = effectAt(elf, address);
    if (!effect || address > pc + maxEpilogueBytes) return undefined;
    if (effect.kind === 'load' && effect.base === sp) loads.set(effect.register, rule.offset + effect.offset);
    else if (effect.kind === 'add' && effect.to === sp && effect.from === sp) rule.offset += effect.amount;
    else if (!returnsAt(address) && !(effect.kind === 'other' && effect.to === 0)) return undefined;
  }
  for (const [register, offset] of loads) rule.saved.set(register, offset - rule.offset);
  return rule;
}
