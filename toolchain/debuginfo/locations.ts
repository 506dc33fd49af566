import { InputError } from '../errors';
import { Reader } from './reader';

/** Where a variable's value is at one moment. */
export type Location =
  | { kind: 'memory'; address: number }
  | { kind: 'register'; register: number }
  /** Known to the compiler, or computed from other things: it has no place. */
  | { kind: 'constant'; value: bigint }
  | { kind: 'bytes'; bytes: Uint8Array }
  | { kind: 'pieces'; pieces: { location: Location; size: number }[] }
  | { kind: 'absent' };

/** What a DWARF expression may ask of a stack frame. Undefined means not known. */
export interface LocationContext {
  register(number: number): number | undefined;
  readUnsigned(address: number, size: number): number | undefined;
  frameBase(): number | undefined;
  /** The stack pointer as the caller left it. */
  callFrameAddress(): number | undefined;
}

export const absent: Location = { kind: 'absent' };

const signed = (value: bigint): bigint => BigInt.asIntN(32, value);
const word = (value: bigint): bigint => BigInt.asUintN(32, value);

const constantOperations: Record<number, (code: Reader) => number | bigint> = {
  0x03: (code) => code.u32(),
  0x08: (code) => code.u8(),
  0x09: (code) => code.s8(),
  0x0a: (code) => code.u16(),
  0x0b: (code) => (code.u16() << 16) >> 16,
  0x0c: (code) => code.u32(),
  0x0d: (code) => code.u32() | 0,
  0x0e: (code) => code.u64(),
  0x0f: (code) => code.u64(),
  0x10: (code) => code.wideLeb(false),
  0x11: (code) => code.wideLeb(true),
};

const unaryOperations: Record<number, (a: bigint) => bigint> = {
  0x19: (a) => (signed(a) < 0n ? -a : a),
  0x1f: (a) => -a,
  0x20: (a) => ~a,
};

const binaryOperations: Record<number, (a: bigint, b: bigint) => bigint | boolean | undefined> = {
  0x1a: (a, b) => a & b,
  0x1b: (a, b) => (b === 0n ? undefined : signed(a) / signed(b)),
  0x1c: (a, b) => a - b,
  0x1d: (a, b) => (b === 0n ? undefined : a % b),
  0x1e: (a, b) => a * b,
  0x21: (a, b) => a | b,
  0x22: (a, b) => a + b,
  0x24: (a, b) => (b < 32n ? a << b : 0n),
  0x25: (a, b) => a >> b,
  0x26: (a, b) => signed(a) >> b,
  0x27: (a, b) => a ^ b,
  0x29: (a, b) => a === b,
  0x2a: (a, b) => signed(a) >= signed(b),
  0x2b: (a, b) => signed(a) > signed(b),
  0x2c: (a, b) => signed(a) <= signed(b),
  0x2d: (a, b) => signed(a) < signed(b),
  0x2e: (a, b) => a !== b,
};

const Op = {
  deref: 0x06,
  dup: 0x12,
  drop: 0x13,
  over: 0x14,
  swap: 0x16,
  plusConstant: 0x23,
  literal0: 0x30,
  register0: 0x50,
  baseRegister0: 0x70,
  registerX: 0x90,
  frameBase: 0x91,
  piece: 0x93,
  derefSize: 0x94,
  callFrameAddress: 0x9c,
  implicitValue: 0x9e,
  stackValue: 0x9f,
} as const;

/** Runs a DWARF location expression. Anything that cannot be worked out makes the value absent. */
export function evaluateLocation(expression: Uint8Array, context: LocationContext): Location {
  try {
    return new Evaluation(new Reader(expression, 'a location'), context).run();
  } catch (error) {
    if (error instanceof InputError) return absent;
    throw error;
  }
}

class Evaluation {
  /** Undefined stands for a value that is not known, so that the other pieces are still found. */
  private stack: (bigint | undefined)[] = [];
  private result?: Location;

  constructor(
    private readonly code: Reader,
    private readonly context: LocationContext,
  ) {}

  run(): Location {
    const pieces: { location: Location; size: number }[] = [];
    while (!this.code.done) {
      const op = this.code.u8();
      if (op === Op.piece) pieces.push({ location: this.finish(), size: this.code.uleb() });
      else if (!this.name(op) && !this.fetch(op) && !this.compute(op)) return absent;
    }
    return pieces.length > 0 ? { kind: 'pieces', pieces } : this.finish();
  }

  private finish(): Location {
    const top = this.stack.pop();
    const location =
      this.result ?? (top === undefined ? absent : { kind: 'memory', address: Number(word(top)) });
    this.stack = [];
    this.result = undefined;
    return location;
  }

  /** Operations that say the value is somewhere other than memory. */
  private name(op: number): boolean {
    if (op >= Op.register0 && op < Op.register0 + 32)
      this.result = { kind: 'register', register: op - Op.register0 };
    else if (op === Op.registerX) this.result = { kind: 'register', register: this.code.uleb() };
    else if (op === Op.implicitValue)
      this.result = { kind: 'bytes', bytes: this.code.take(this.code.uleb()) };
    else if (op === Op.stackValue) {
      const value = this.stack.pop();
      this.result = value === undefined ? absent : { kind: 'constant', value };
    } else return false;
    return true;
  }

  /** Operations that bring a number from the expression or from the machine. */
  private fetch(op: number): boolean {
    const { code, context } = this;
    if (op in constantOperations) this.stack.push(BigInt(constantOperations[op](code)));
    else if (op >= Op.literal0 && op < Op.literal0 + 32) this.push(op - Op.literal0);
    else if (op >= Op.baseRegister0 && op < Op.baseRegister0 + 32) {
      this.push(context.register(op - Op.baseRegister0), code.sleb());
    } else if (op === Op.frameBase) this.push(context.frameBase(), code.sleb());
    else if (op === Op.callFrameAddress) this.push(context.callFrameAddress());
    else if (op === Op.deref || op === Op.derefSize) {
      const [address, size] = [this.pop(), op === Op.deref ? 4 : Math.min(code.u8(), 4)];
      this.push(address === undefined ? undefined : context.readUnsigned(Number(address), size));
    } else return false;
    return true;
  }

  private compute(op: number): boolean {
    const { stack } = this;
    if (op === Op.dup || op === Op.over) stack.push(stack.at(op === Op.dup ? -1 : -2));
    else if (op === Op.drop) stack.pop();
    else if (op === Op.swap) stack.push(stack.pop(), stack.pop());
    else if (op === Op.plusConstant) this.push(this.pop(), this.code.uleb());
    else if (op in unaryOperations) {
      const a = this.pop();
      this.push(a === undefined ? undefined : unaryOperations[op](a));
    } else if (op in binaryOperations) {
      const [b, a] = [this.pop(), this.pop()];
      this.push(a === undefined || b === undefined ? undefined : binaryOperations[op](a, b));
    } else return false;
    return true;
  }

  private push(value: number | bigint | boolean | undefined, offset = 0): void {
    this.stack.push(value === undefined ? undefined : word(BigInt(value) + BigInt(offset)));
  }

  private pop(): bigint | undefined {
    const value = this.stack.pop();
    return value === undefined ? undefined : word(value);
  }
}
