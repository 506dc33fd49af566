// How to find a function's caller, worked out by following the function's code. The compiler's records come
// second: clang's leave out epilogues, and so are wrong for a path that has no frame and lies after one.
import type { DebugInfo, ElfSymbol, FrameRule } from '../../../toolchain/debuginfo';
import { destinationOf, type Effect, effectAt, preserved, Register } from './instructions';

const { sp, fp, ra } = Register;
const maxFunctionBytes = 256 * 1024;

/** What is known before one instruction. */
interface State {
  rule: FrameRule;
  /** How far sp is below the caller's. */
  size: number;
  /** The number that was last built in a register, since a large frame's size needs one. */
  constant?: { register: number; value: number };
}

export function leafRule(): FrameRule {
  return { register: sp, offset: 0, saved: new Map() };
}

const known = new WeakMap<ElfSymbol, Map<number, FrameRule>>();

/** The rule for code that is about to run the instruction at `pc`. Undefined outside any known function. */
export function frameRuleAt(info: DebugInfo, pc: number): FrameRule | undefined {
  const symbol = info.symbols.functionAt(pc);
  return (symbol && frameRulesOf(info, symbol).get(pc)) ?? info.frameRuleAt(pc);
}

/** The rule at each instruction of a function. */
export function frameRulesOf({ elf, symbols }: DebugInfo, symbol: ElfSymbol): Map<number, FrameRule> {
  const cached = known.get(symbol);
  if (cached) return cached;
  const rules = new Map<number, FrameRule>();
  known.set(symbol, rules);
  const isInside = (address: number): boolean =>
    address - symbol.address < maxFunctionBytes && symbols.functionAt(address) === symbol;
  // A call may never return, and what follows it then belongs to some other path. So those ways come last.
  const sure: [number, State][] = [[symbol.address, { rule: leafRule(), size: 0 }]];
  const doubtful: [number, State][] = [];
  let atTableJump: State | undefined;

  const follow = (address: number, state: State): void => {
    const effect = rules.has(address) || !isInside(address) ? undefined : effectAt(elf, address);
    if (!effect) return;
    rules.set(address, state.rule);
    if (!['call', 'branch', 'jump-register'].includes(effect.kind))
      return void sure.push([address + 4, apply(state, effect)]);
    const slot = effectAt(elf, address + 4);
    const after = slot ? apply(state, slot) : state;
    rules.set(address + 4, state.rule);
    if (effect.kind === 'call') doubtful.push([address + 8, after]);
    if (effect.kind === 'jump-register' && effect.register !== ra) atTableJump = after;
    if (effect.kind === 'branch') sure.push([effect.target, after]);
    if (effect.kind === 'branch' && !effect.always) sure.push([address + 8, after]);
  };
  const followAll = (): void => {
    for (let next; (next = sure.pop() ?? doubtful.shift());) follow(...next);
  };
  followAll();
  // The cases of a switch are reached through a table.
  for (let address = symbol.address; atTableJump && isInside(address); address += 4) {
    follow(address, atTableJump);
    followAll();
  }
  return rules;
}

function apply(state: State, effect: Effect): State {
  const { rule, size, constant } = state;
  const withSize = (size: number): State => ({
    size,
    rule: rule.register === sp ? { ...rule, offset: size } : rule,
  });
  const valueOf = (register: number): number =>
    register === 0 ? 0 : register === constant?.register ? constant.value : NaN;

  if ((effect.kind === 'store' || effect.kind === 'load') && effect.base === sp) {
    const { register } = effect;
    const saved = new Map(rule.saved);
    if (effect.kind === 'load' && saved.get(register) === effect.offset - size) {
      saved.delete(register);
      return { size, rule: register === fp ? { register: sp, offset: size, saved } : { ...rule, saved } };
    }
    if (
      effect.kind === 'store' &&
      !saved.has(register) &&
      (register === ra || preserved.includes(register))
    ) {
      return { ...state, rule: { ...rule, saved: saved.set(register, effect.offset - size) } };
    }
  } else if (effect.kind === 'add' || effect.kind === 'add-register') {
    const { to, from } = effect;
    const amount = effect.kind === 'add' ? effect.amount : effect.sign * valueOf(effect.other);
    if (to === sp && from === sp && !Number.isNaN(amount)) return withSize(size - amount);
    if (to === sp && from === fp && rule.register === fp) return withSize(rule.offset - amount);
    if (to === fp && from === sp && amount === 0)
      return { size, rule: { ...rule, register: fp, offset: size } };
    const value = valueOf(from) + amount;
    if (to !== 0 && !Number.isNaN(value)) return { ...state, constant: { register: to, value } };
  }
  return destinationOf(effect) === constant?.register ? { rule, size } : state;
}
