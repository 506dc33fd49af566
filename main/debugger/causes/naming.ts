// Finds the C for an address, as one frame would write it: `count`, `lock->holder`, `table[3].next`.
import { bareType, sizeOf } from '../../../toolchain/debuginfo';
import { childrenOf, ifReadable, Register, type Frame, type NamedValue, type Value } from '../../inspect';

export interface Named {
  expression: string;
  value: Value;
}

const maxPointerHops = 3;
const maxPointers = 400;
const maxIndex = 4096;

const isPointer = ({ value }: Named): boolean => bareType(value.type).kind === 'pointer';

function partsOf({ expression, value }: Named): Named[] {
  return childrenOf(value).map((child) => ({ expression: child.expression(expression), value: child.value }));
}

function holds({ value }: Named, address: number): boolean {
  return value.address !== undefined && value.address <= address && address < value.address + value.size;
}

function smallestPart(whole: Named, address: number): Named {
  const part = isPointer(whole) ? undefined : partsOf(whole).find((each) => holds(each, address));
  return part ? smallestPart(part, address) : whole;
}

function pointersIn(named: Named): Named[] {
  if (isPointer(named)) return [named];
  return bareType(named.value.type).kind === 'struct' ? partsOf(named).flatMap(pointersIn) : [];
}

/** `pointer[index]`, from the pointer that lies nearest below the address. */
function elementAt(pointers: Named[], address: number, size: number): Named | undefined {
  const elements = pointers.flatMap(({ expression, value }) => {
    const type = bareType(value.type);
    const stride = type.kind === 'pointer' ? sizeOf(type.target) : 0;
    const index = Math.floor((address - (ifReadable(() => value.toNumber()) || Infinity)) / stride);
    const element = index > 0 && index < maxIndex ? ifReadable(() => value.element(index)) : undefined;
    const part = element && smallestPart({ expression: `${expression}[${index}]`, value: element }, address);
    return part?.value.address === address && part.value.size === size
      ? [{ part, distance: index * stride }]
      : [];
  });
  return elements.sort((a, b) => a.distance - b.distance).at(0)?.part;
}

function search(roots: Named[], address: number, maxHops: number): Named | undefined {
  let reached = roots;
  for (let hops = 0; hops <= maxHops; hops++) {
    const found = reached.find((each) => holds(each, address));
    if (found) return smallestPart(found, address);
    reached = reached.flatMap(pointersIn).slice(0, maxPointers).flatMap(partsOf);
  }
  return undefined;
}

export function nameAt(frame: Frame, address: number, size: number): Named | undefined {
  const named = (variables: NamedValue[]): Named[] =>
    variables.map(({ name, value }) => ({ expression: name, value }));
  const evaluated = (expression: string | undefined): Named[] => {
    const value = expression === undefined ? undefined : ifReadable(() => frame.evaluate(expression));
    return value && expression ? [{ expression, value }] : [];
  };
  const locals = named([...frame.locals(), ...frame.parameters()]);
  // What is in this frame and is none of its variables is the compiler's, whatever a stale pointer may say.
  const isInFrame =
    address < (frame.frameAddress ?? 0) && address >= (frame.registers[Register.sp] ?? Infinity);
  if (isInFrame) return search(locals, address, 0);
  const globals = [
    ...evaluated(frame.executable?.info.symbols.objectAt(address)?.name),
    ...(frame.user ? [] : evaluated('curthread')),
    ...named(frame.globals()),
  ];
  return (
    search(locals, address, 1) ??
    search([...locals, ...globals], address, maxPointerHops) ??
    elementAt([...locals, ...globals].filter(isPointer), address, size)
  );
}
