// WebAssembly instructions, written as expressions.

/** Names a block or loop. The innermost one with that label is meant. */
export type Label = string | number;

/** Bytes, nested to any depth. A label with a body is a scope, and one without stands for the depth of its scope. */
export type Code = number | readonly Code[] | { label: Label; body: Code | undefined };

export const Type = { i32: 0x7f, i64: 0x7e, none: 0x40 } as const;

export function unsignedLeb(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsignedLeb(value >>> 7)];
}

function signedLeb(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signedLeb(value >> 7)];
}

const unary =
  (opcode: number) =>
  (value: Code): Code => [value, opcode];

const binary =
  (opcode: number) =>
  (left: Code, right: Code): Code => [left, right, opcode];

const load =
  (opcode: number, alignmentBits: number) =>
  (address: Code, offset = 0): Code => [address, opcode, alignmentBits, unsignedLeb(offset)];

const store =
  (opcode: number, alignmentBits: number) =>
  (address: Code, value: Code, offset = 0): Code => [
    address,
    value,
    opcode,
    alignmentBits,
    unsignedLeb(offset),
  ];

export const i32 = {
  const: (value: number): Code => [0x41, signedLeb(value | 0)],
  load: load(0x28, 2),
  load8S: load(0x2c, 0),
  load8U: load(0x2d, 0),
  load16S: load(0x2e, 1),
  load16U: load(0x2f, 1),
  store: store(0x36, 2),
  store8: store(0x3a, 0),
  store16: store(0x3b, 1),
  eqz: unary(0x45),
  eq: binary(0x46),
  ne: binary(0x47),
  ltS: binary(0x48),
  ltU: binary(0x49),
  gtS: binary(0x4a),
  leS: binary(0x4c),
  geS: binary(0x4e),
  add: binary(0x6a),
  sub: binary(0x6b),
  mul: binary(0x6c),
  divS: binary(0x6d),
  divU: binary(0x6e),
  and: binary(0x71),
  or: binary(0x72),
  xor: binary(0x73),
  shl: binary(0x74),
  shrS: binary(0x75),
  shrU: binary(0x76),
  not: (value: Code): Code => i32.xor(value, i32.const(-1)),
};

export const i64 = {
  fromSigned: unary(0xac),
  fromUnsigned: unary(0xad),
  mul: binary(0x7e),
  shrU: binary(0x88),
  low: unary(0xa7),
  high: (value: Code): Code => i64.low(i64.shrU(value, [0x42, signedLeb(32)])),
};

export const f64 = {
  load: load(0x2b, 3),
  store: store(0x39, 3),
  add: binary(0xa0),
  fromSigned: unary(0xb7),
};

export const local = {
  get: (index: number): Code => [0x20, unsignedLeb(index)],
  set: (index: number, value: Code): Code => [value, 0x21, unsignedLeb(index)],
  tee: (index: number, value: Code): Code => [value, 0x22, unsignedLeb(index)],
};

export const select = (condition: Code, ifTrue: Code, ifFalse: Code): Code => [
  ifTrue,
  ifFalse,
  condition,
  0x1b,
];

export const end = 0x0b;
export const unreachable = 0x00;
export const drop = 0x1a;

const scope = (label: Label, body: Code): Code => [{ label, body }, end];
const depthOf = (label: Label): Code => ({ label, body: undefined });

export const control = {
  block: (label: Label, body: Code, result: number = Type.none): Code => [0x02, result, scope(label, body)],
  loop: (label: Label, body: Code): Code => [0x03, Type.none, scope(label, body)],
  when: (condition: Code, body: Code): Code => [condition, 0x04, Type.none, scope('', body)],
  branch: (label: Label): Code => [0x0c, depthOf(label)],
  branchIf: (condition: Code, label: Label): Code => [condition, 0x0d, depthOf(label)],
  /** The last label also takes any index beyond it. */
  branchTable: (index: Code, labels: Label[]): Code => [
    index,
    0x0e,
    unsignedLeb(labels.length - 1),
    labels.map(depthOf),
  ],
  /** Lays bodies end to end. From `start`, or from an earlier body, a branch to label n goes to body n. */
  cases: (start: Code, bodies: readonly Code[]): Code =>
    bodies.reduce<Code>((earlier, body, number) => [control.block(number, earlier), body], start),
  return: unary(0x0f),
  call: (index: number, parameters: Code): Code => [parameters, 0x10, index],
  callIndirect: (type: number, parameters: Code, index: Code): Code => [parameters, index, 0x11, type, 0],
};

const isList: (code: Code) => code is readonly Code[] = Array.isArray;

export function flatten(code: Code, bytes: number[] = [], scopes: Label[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else if (isList(code)) {
    for (let index = 0; index < code.length; index++) {
      const part = code[index];
      if (typeof part === 'number') bytes.push(part);
      else flatten(part, bytes, scopes);
    }
  } else if (code.body === undefined) {
    flatten(unsignedLeb(scopes.length - 1 - scopes.lastIndexOf(code.label)), bytes, scopes);
  } else {
    scopes.push(code.label);
    flatten(code.body, bytes, scopes);
    scopes.pop();
  }
  return bytes;
}
