import { type AddressRange, damaged, isDiscarded, lastAtOrBelow, type Reader } from './reader';

/** How to find the caller's registers from one address of a function. */
export interface FrameRule {
  /** The caller's stack pointer is this register plus `offset`. */
  register: number;
  offset: number;
  /** Where registers were saved, as offsets from the caller's stack pointer. The rest are unchanged. */
  saved: Map<number, number>;
}

interface Common {
  codeAlignment: number;
  dataAlignment: number;
  instructions: Reader;
}

interface Description extends AddressRange {
  commonOffset: number;
  instructions: Reader;
}

const commonMarker = 0xffffffff;
const maxRememberedStates = 64;

const Cfa = {
  nop: 0x00,
  setLocation: 0x01,
  advance1: 0x02,
  advance2: 0x03,
  advance4: 0x04,
  offsetExtended: 0x05,
  restoreExtended: 0x06,
  sameValue: 0x08,
  remember: 0x0a,
  recall: 0x0b,
  define: 0x0c,
  defineRegister: 0x0d,
  defineOffset: 0x0e,
  offsetSigned: 0x11,
  advance: 0x40,
  offset: 0x80,
  restore: 0xc0,
} as const;

/** The call frame information of .debug_frame. */
export class CallFrames {
  private readonly descriptions: Description[] = [];

  constructor(private readonly section: Reader) {
    while (!section.done) {
      const record = section.slice(section.u32());
      const commonOffset = record.done ? commonMarker : record.u32();
      if (commonOffset === commonMarker) continue;
      const [start, length] = [record.u32(), record.u32()];
      if (!isDiscarded(start))
        this.descriptions.push({ start, end: start + length, commonOffset, instructions: record });
    }
    this.descriptions.sort((a, b) => a.start - b.start);
  }

  /** Undefined where nothing is recorded, or it is recorded in a way that compilers for MIPS do not use. */
  ruleAt(address: number): FrameRule | undefined {
    const index = lastAtOrBelow(this.descriptions, address, ({ start }) => start);
    if (index < 0 || address >= this.descriptions[index].end) return undefined;
    const { start, commonOffset, instructions } = this.descriptions[index];
    const common = this.readCommon(commonOffset);
    if (!common) return undefined;
    const program = new RuleProgram(common, start);
    instructions.offset = 12;
    return program.run(common.instructions, address) && program.run(instructions, address)
      ? program.rule
      : undefined;
  }

  private readCommon(offset: number): Common | undefined {
    this.section.offset = offset;
    const record = this.section.slice(this.section.u32());
    if (record.u32() !== commonMarker) throw damaged('its call frame information refers to a missing record');
    const version = record.u8();
    if (record.string() !== '') return undefined;
    if (version >= 4) record.skip(2);
    const [codeAlignment, dataAlignment] = [record.uleb(), record.sleb(), record.uleb()];
    return { codeAlignment, dataAlignment, instructions: record };
  }
}

class RuleProgram {
  rule: FrameRule = { register: 29, offset: 0, saved: new Map() };
  private readonly remembered: FrameRule[] = [];

  constructor(
    private readonly common: Common,
    private location: number,
  ) {}

  /** Applies the instructions that come into force by `address`. False if one is not understood. */
  run(code: Reader, address: number): boolean {
    while (!code.done && this.location <= address) {
      const byte = code.u8();
      const op = byte >= Cfa.advance ? byte & 0xc0 : byte;
      if (!this.advance(op, byte & 0x3f, code) && !this.change(op, byte & 0x3f, code)) return false;
    }
    return true;
  }

  private advance(op: number, operand: number, code: Reader): boolean {
    const { codeAlignment } = this.common;
    if (op === Cfa.advance) this.location += operand * codeAlignment;
    else if (op === Cfa.advance1) this.location += code.u8() * codeAlignment;
    else if (op === Cfa.advance2) this.location += code.u16() * codeAlignment;
    else if (op === Cfa.advance4) this.location += code.u32() * codeAlignment;
    else if (op === Cfa.setLocation) this.location = code.u32();
    else return op === Cfa.nop;
    return true;
  }

  private change(op: number, operand: number, code: Reader): boolean {
    const { rule, remembered } = this;
    const { dataAlignment } = this.common;
    if (op === Cfa.offset) rule.saved.set(operand, code.uleb() * dataAlignment);
    else if (op === Cfa.offsetExtended) rule.saved.set(code.uleb(), code.uleb() * dataAlignment);
    else if (op === Cfa.offsetSigned) rule.saved.set(code.uleb(), code.sleb() * dataAlignment);
    else if (op === Cfa.restore) rule.saved.delete(operand);
    else if (op === Cfa.restoreExtended || op === Cfa.sameValue) rule.saved.delete(code.uleb());
    else if (op === Cfa.define) [rule.register, rule.offset] = [code.uleb(), code.uleb()];
    else if (op === Cfa.defineRegister) rule.register = code.uleb();
    else if (op === Cfa.defineOffset) rule.offset = code.uleb();
    else if (op === Cfa.recall) this.rule = remembered.pop() ?? rule;
    else if (op === Cfa.remember && remembered.length < maxRememberedStates) {
      remembered.push({ ...rule, saved: new Map(rule.saved) });
    } else return false;
    return true;
  }
}
