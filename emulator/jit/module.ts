// Wraps one function in a WebAssembly module.
import { end, Type, unsignedLeb, type Code } from './wasm';

export interface FunctionSource {
  /** Shows in profiles. */
  name: string;
  /** The types of the locals that follow the parameters. */
  locals: readonly number[];
  body: Code;
  /** Imports the table of regions as well as the memory. */
  usesTable?: boolean;
}

/** Every function takes three words and gives one. */
export const functionType = 0;
export const parameterCount = 3;

const Section = { custom: 0, type: 1, import: 2, function: 3, export: 7, code: 10 } as const;
const Kind = { function: 0, table: 1, memory: 2 } as const;
const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const functionTag = 0x60;
const functionReference = 0x70;
const anySize = [0, 0];
const functionNames = 1;

function flatten(code: Code, bytes: number[]): number[] {
  if (typeof code === 'number') bytes.push(code);
  else for (let index = 0; index < code.length; index++) flatten(code[index], bytes);
  return bytes;
}

function sized(code: Code): Code {
  const bytes = flatten(code, []);
  return [unsignedLeb(bytes.length), bytes];
}

const vector = (items: readonly Code[]): Code => [unsignedLeb(items.length), items];
const text = (value: string): Code => vector([...value].map((letter) => letter.charCodeAt(0)));

export function compile({ name, locals, body, usesTable }: FunctionSource): WebAssembly.Module {
  const parameters = Array.from({ length: parameterCount }, () => Type.i32);
  const imports = [[text('machine'), text('memory'), Kind.memory, anySize]];
  if (usesTable) imports.push([text('machine'), text('table'), Kind.table, functionReference, anySize]);
  const code = flatten([vector(locals.map((type) => [1, type])), body, end], []);
  const codeStart = flatten([1, unsignedLeb(code.length)], []);
  const start = [
    header,
    [Section.type, sized(vector([[functionTag, vector(parameters), vector([Type.i32])]]))],
    [Section.import, sized(vector(imports))],
    [Section.function, sized(vector([functionType]))],
    [Section.export, sized(vector([[text('run'), Kind.function, 0]]))],
    [Section.code, unsignedLeb(codeStart.length + code.length), codeStart],
  ];
  const names = [Section.custom, sized([text('name'), functionNames, sized(vector([[0, text(name)]]))])];
  return new WebAssembly.Module(new Uint8Array(flatten(start, []).concat(code, flatten(names, []))));
}

export type WasmFunction = (first: number, second: number, third: number) => number;

export function instantiate(
  module: WebAssembly.Module,
  machine: { memory: WebAssembly.Memory; table?: WebAssembly.Table },
): WasmFunction {
  return new WebAssembly.Instance(module, { machine }).exports.run as WasmFunction;
}
