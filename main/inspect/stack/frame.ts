import { registerNames } from '../../../emulator/cpu';
import {
  bareType,
  type CType,
  type DebugInfo,
  type FunctionScope,
  type Location,
  type LocationContext,
  sizeOf,
  type SourceFrame,
  type SourcePosition,
  type Variable,
} from '../../../toolchain/debuginfo';
import { UserError } from '../../errors';
import type { Memory } from '../memory/memory';
import type { Executable } from '../memory/programs';
import { evaluateIn, type Names } from '../values/evaluate';
import { integerType, Value, type ValueSource } from '../values/value';
import type { Activation, Stack, Trap } from './unwind';

export interface NamedValue {
  name: string;
  value: Value;
}

const registerType: CType = { kind: 'typedef', name: 'vaddr_t', target: integerType(4, false) };
const swappedMembers: Record<string, string> = { tf_s7: 'tf_gp', tf_gp: 'tf_s7' };
const maxRegisterBytes = 64;

/** One line of a backtrace. It is good until the machine runs again. */
export class Frame {
  readonly pc: number;
  readonly address: number;
  readonly registers: readonly (number | undefined)[];
  readonly executable?: Executable;
  readonly user: boolean;
  readonly frameAddress?: number;
  readonly trap?: Trap;
  readonly memory: Memory;
  /** Undefined where not even a symbol covers the address. */
  readonly name?: string;
  readonly position?: SourcePosition;
  readonly scope?: FunctionScope;
  private readonly source: ValueSource;

  /** An activation has several frames where functions were inlined. They share all but their source. */
  static of(activation: Activation, stack: Stack): Frame[] {
    const sources = activation.executable?.info.sourceFramesAt(activation.address) ?? [{}];
    return sources.map(
      (source, index) =>
        new Frame(index === 0 ? activation : { ...activation, trap: undefined }, source, stack),
    );
  }

  private constructor(
    activation: Activation,
    source: SourceFrame,
    private readonly stack: Stack,
  ) {
    ({ pc: this.pc, address: this.address, registers: this.registers, user: this.user } = activation);
    ({ executable: this.executable, frameAddress: this.frameAddress, trap: this.trap } = activation);
    ({ name: this.name, position: this.position, scope: this.scope } = source);
    const { kernel, memory } = stack;
    if (this.name === undefined && !this.user && kernel.trapCode.holds(this.pc))
      this.name = 'exception vector';
    this.memory = memory;
    this.source = {
      memory,
      label: (address) => this.info?.symbols.label(address) ?? kernel.info.symbols.label(address),
      memberName: (record, name) =>
        (record === 'trapframe' && kernel.trapCode.swapsS7AndGp && swappedMembers[name]) || name,
    };
  }

  parameters(): NamedValue[] {
    return this.named(this.scope?.parameters ?? []);
  }

  /** Those in scope, the innermost block's first. */
  locals(): NamedValue[] {
    return this.named(this.scope?.localsAt(this.address) ?? []);
  }

  /** The variables that this frame's source file defines, or else those of its whole executable. */
  globals(extent: 'file' | 'all' = 'file'): NamedValue[] {
    return this.named(this.info?.globals(extent === 'file' ? this.address : undefined) ?? []);
  }

  /** A C expression. A user frame can name the kernel's globals too. Throws a UserError for a mistake. */
  evaluate(text: string): Value {
    const names: Names = {
      source: this.source,
      value: (name) => this.valueNamed(name),
      typedef: (name) => {
        const found = this.variable(name)
          ? undefined
          : this.search((info) => info.lookup(name, this.address));
        return found?.kind === 'typedef' ? found.type : undefined;
      },
      tagged: (space, name) => this.search((info) => info.taggedType(space, name, this.address)),
    };
    return evaluateIn(text, names);
  }

  valueAt(address: number, type: CType): Value {
    return new Value(type, { address }, this.source);
  }

  private get info(): DebugInfo | undefined {
    return this.executable?.info;
  }

  private search<T>(find: (info: DebugInfo) => T | undefined): T | undefined {
    const { info } = this.stack.kernel;
    return (this.info && this.info !== info ? find(this.info) : undefined) ?? find(info);
  }

  private variable(name: string): Variable | undefined {
    const { scope } = this;
    return scope && [...scope.localsAt(this.address), ...scope.parameters].find((each) => each.name === name);
  }

  private valueNamed(name: string): Value {
    if (name.startsWith('$')) return this.registerNamed(name.slice(1));
    const local = this.variable(name);
    if (local) return this.valueOf(local);
    const value = this.threadRegister(name) ?? this.search((info) => this.definedIn(info, name));
    if (value) return value;
    if (name === 'NULL') return Value.of(integerType(4, true), 0, this.source);
    throw new UserError(`There is no "${name}" here.`);
  }

  private definedIn(info: DebugInfo, name: string): Value | undefined {
    const found = info.lookup(name, this.address);
    if (found?.kind === 'variable') return this.valueOf(found.variable);
    if (found?.kind === 'function') return this.valueAt(found.scope.start, found.scope.type);
    if (found?.kind === 'enumerator') return Value.of(found.type, found.value, this.source);
    const symbol = found ? undefined : info.symbols.find(name);
    if (!symbol) return undefined;
    const code: CType = { kind: 'function', returns: registerType, parameters: [], variadic: true };
    return this.valueAt(symbol.address, symbol.code ? code : registerType);
  }

  /** OS/161 2.x keeps `curthread` in a register, and reaches the others through it with macros. */
  private threadRegister(name: string): Value | undefined {
    const { kernel, thread } = this.stack;
    const suffix = { curthread: '', curcpu: '->t_cpu', curproc: '->t_proc' }[name];
    if (typeof suffix !== 'string' || kernel.family !== '2.x' || thread === undefined) return undefined;
    return this.evaluate(`((struct thread *)${thread}u)${suffix}`);
  }

  private registerNamed(name: string): Value {
    const number = /^\d+$/.test(name) ? Number(name) : registerNames.indexOf(name === 'fp' ? 's8' : name);
    if (name !== 'pc' && !(number >= 0 && number < 32)) throw new UserError(`There is no register $${name}.`);
    const word = name === 'pc' ? this.pc : this.registers[number];
    if (word === undefined) return new Value(registerType, undefined, this.source);
    return Value.of(registerType, word, this.source);
  }

  private named(variables: Variable[]): NamedValue[] {
    return variables.map((variable) => ({ name: variable.name, value: this.valueOf(variable) }));
  }

  private valueOf(variable: Variable): Value {
    const context: LocationContext = {
      register: (number) => this.registers[number],
      readUnsigned: (address, size) => this.memory.unsigned(address, size),
      frameBase: () => this.scope?.frameBase(this.address, context),
      callFrameAddress: () => this.frameAddress,
    };
    const { type } = variable;
    const location = variable.locate(this.address, context);
    if (location.kind === 'memory') return this.valueAt(location.address, type);
    const size = sizeOf(type);
    // A double in a register is in that register and the next.
    const isPair = location.kind === 'register' && size === 8 && bareType(type).kind !== 'struct';
    const pair = (register: number): Location => ({
      kind: 'pieces',
      pieces: [0, 1].map((half) => ({ location: { kind: 'register', register: register + half }, size: 4 })),
    });
    const bytes = this.bytesOf(isPair ? pair(location.register) : location, size);
    return new Value(type, bytes?.length ? { bytes } : undefined, this.source);
  }

  /** Pieces give their bytes up to the first that is not known. */
  private bytesOf(location: Location, size: number): Uint8Array | undefined {
    if (location.kind === 'bytes') return location.bytes;
    if (location.kind === 'absent' || size > maxRegisterBytes) return undefined;
    if (location.kind === 'memory') return this.memory.read(location.address, size);
    if (location.kind === 'pieces') {
      const pieces = location.pieces.map((piece) => this.bytesOf(piece.location, piece.size));
      const known = pieces.includes(undefined) ? pieces.slice(0, pieces.indexOf(undefined)) : pieces;
      return Uint8Array.from(known.flatMap((piece) => [...(piece ?? [])]));
    }
    const number = location.kind === 'constant' ? location.value : this.registers[location.register];
    if (number === undefined || size > 8) return undefined;
    return Value.of(integerType(size, false), number, this.source).bytes();
  }
}
