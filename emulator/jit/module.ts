// Wraps one function in a WebAssembly module.
import { end, flatten, Type, unsignedLeb, type Code } from './wasm';

export interface FunctionSource {
  /** Shows in profiles. */
  name: string;
  /** The types of the locals that follow the parameters. */
  locals: readonly number[];
  body: Code;
  /** Imports all of `Imports`, and not only the memory. */
  isDispatcher?: boolean;
}

/** Every function takes three words and gives one. */
export const functionType = 0;
export const parameterCount = 3;
export type WasmFunction = (first: number, second: number, third: number) => number;

export interface Imports {
  memory: WebAssembly.Memory;
  table?: WebAssembly.Table;
  accessDevice?: WasmFunction;
}

export const accessDeviceIndex = 0;

const Section = { custom: 0, type: 1, import: 2, function: 3, export: 7, code: 10 } as const;
const Kind = { function: 0, table: 1, memory: 2 } as const;
const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const functionTag = 0x60;
const functionReference = 0x70;
const anySize = [0, 0];
const functionNames = 1;

function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsignedLeb(bytes.length), bytes];
}

const vector = (items: readonly Code[]): Code => [unsignedLeb(items.length), items];
const text = (value: string): Code => vector([...value].map((letter) => letter.charCodeAt(0)));

export function compile({ name, locals, body, isDispatcher }: FunctionSource): WebAssembly.Module {
  const parameters = Array.from({ length: parameterCount }, () => Type.i32);
  const imports = [[text('machine'), text('memory'), Kind.memory, anySize]];
  if (isDispatcher) {
    imports.push([text('machine'), text('table'), Kind.table, functionReference, anySize]);
    imports.push([text('machine'), text('accessDevice'), Kind.function, functionType]);
  }
  const index = isDispatcher ? accessDeviceIndex + 1 : 0;
  const code = flatten([vector(locals.map((type) => [1, type])), body, end]);
  const codeStart = flatten([1, unsignedLeb(code.length)]);
  const start = [
    header,
    [Section.type, sized(vector([[functionTag, vector(parameters), vector([Type.i32])]]))],
    [Section.import, sized(vector(imports))],
    [Section.function, sized(vector([functionType]))],
    [Section.export, sized(vector([[text('run'), Kind.function, index]]))],
    [Section.code, unsignedLeb(codeStart.length + code.length), codeStart],
  ];
  const names = [Section.custom, sized([text('name'), functionNames, sized(vector([[index, text(name)]]))])];
  return new WebAssembly.Module(new Uint8Array(flatten(start).concat(code, flatten(names))));
}

export function instantiate(module: WebAssembly.Module, imports: Imports): WasmFunction {
  return new WebAssembly.Instance(module, { machine: { ...imports } }).exports.run as WasmFunction;
}
