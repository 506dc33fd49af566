// The loop that runs a slice without leaving WebAssembly. It calls a region where there is one, and elsewhere
// steps through the code and counts visits. Every pc goes through the page map, so TLB changes unlink nothing.
import { ioStart, kseg0, kseg1, Status } from '../cpu/architecture';
import { decode } from '../cpu/instructions';
import { cop0, cop0Function, primary, regimm, special, type Instruction } from '../cpu/instructions/define';
import { breakpointFilterSize, Shared, Slot } from '../cpu/layout';
import {
  blockBits,
  cpuState,
  declined,
  loadSlot,
  loadStepsLeft,
  maxBlocks,
  pageMapWord,
  storeSlot,
  storeStepsLeft,
} from './conventions';
import { storeBit } from './device-access';
import { accessDeviceIndex, compile, functionType } from './module';
import {
  Arrival,
  bits,
  dispatcherLocals,
  finishStep,
  get,
  registerAt,
  set,
  signedImmediate,
  stepCase,
} from './step-emitter';
import { control, i32, select, type Code, type Label } from './wasm';

/** `visited`: the block at the pc has had `reuseVisits`, or is hot. */
export const Exit = { stopped: 0, visited: 1 } as const;

/** After so many visits it is worth looking for code that was compiled earlier. */
export const reuseVisits = 200;

const number = i32.const;
const arrivedBy = (arrival: number): Code => i32.eq(get('arrival'), number(arrival));
const shared = (address: number): Code => i32.load(number(address));

const saveState: Code = [
  storeStepsLeft(get('stepsLeft')),
  storeSlot(Slot.pc, get('pc')),
  storeSlot(Slot.nextPc, get('nextPc')),
  storeSlot(Slot.inDelaySlot, arrivedBy(Arrival.delaySlot)),
];

/** Sets `location`, or stops if the page map cannot give it. */
const locatePc: Code = [
  control.branchIf(i32.and(get('pc'), i32.or(get('kernelBit'), number(3))), 'stop'),
  set('location', pageMapWord(get('pc'), 'read')),
  control.branchIf(i32.eqz(get('location')), 'stop'),
  set('location', i32.add(get('location'), get('pc'))),
];

const entryAddress = i32.add(get('location'), shared(Shared.entryOffset));

function callRegion(): Code {
  const block = i32.and(get('entry'), number(maxBlocks - 1));
  const slot = i32.shrU(get('entry'), number(blockBits));
  return [
    storeStepsLeft(get('stepsLeft')),
    set('pc', control.callIndirect(functionType, [cpuState, get('pc'), block], slot)),
    set('stepsLeft', loadStepsLeft),
    set(
      'arrival',
      select(i32.and(get('pc'), number(declined)), number(Arrival.declined), number(Arrival.blockStart)),
    ),
    set('pc', i32.and(get('pc'), number(~declined))),
    set('nextPc', i32.add(get('pc'), number(4))),
    control.branch('step'),
  ];
}

function countVisit(): Code {
  const visits = i32.sub(number(1), get('entry'));
  const due = i32.or(i32.eq(visits, number(reuseVisits)), i32.geS(visits, shared(Shared.hotVisits)));
  return [
    i32.store(entryAddress, i32.sub(get('entry'), number(1))),
    control.when(due, [saveState, control.return(number(Exit.visited))]),
  ];
}

/** Branches to the case of the instruction in `word`. */
function decodeAndRun(): Code {
  const bodies: Code[] = [];
  const labels = new Map<Instruction, Label>();
  const labelOf = (word: number): Label => {
    const instruction = decode(word);
    if (!labels.has(instruction)) {
      const body = stepCase(instruction);
      labels.set(instruction, body === undefined ? 'decline' : bodies.push(body) - 1);
    }
    return labels.get(instruction) ?? 'decline';
  };
  const family = (shift: number, size: number, encode: (code: number) => number): Code =>
    control.branchTable(
      bits(shift, size - 1),
      Array.from({ length: size }, (_, code) => labelOf(encode(code))),
    );
  const opcode = bits(26, 63);
  const start = [
    control.when(i32.eqz(opcode), family(0, 64, special)),
    control.when(i32.eq(opcode, number(regimm(0) >>> 26)), family(16, 32, regimm)),
    control.when(
      i32.eq(i32.and(get('word'), number(~63)), number(cop0Function(0))),
      family(0, 64, cop0Function),
    ),
    control.when(i32.eq(opcode, number(cop0(0) >>> 26)), family(21, 32, cop0)),
    family(26, 64, primary),
  ];
  return control.cases(start, bodies);
}

function tryDevice(): Code {
  const address = i32.add(get('rs'), signedImmediate);
  const isWordAccess = i32.eq(i32.and(get('word'), number(primary(63) & ~storeBit)), number(primary(0x23)));
  const busBits = ~(kseg0 ^ kseg1) & (ioStart | 0xe0000003);
  const isBus = i32.eq(i32.and(address, number(busBits)), number(kseg0 | ioStart));
  return [
    control.branchIf(i32.or(get('kernelBit'), i32.eqz(i32.and(isWordAccess, isBus))), 'stop'),
    saveState,
    set('entry', control.call(accessDeviceIndex, [address, get('word'), number(0)])),
    set('stepsLeft', loadStepsLeft),
    control.branchIf(i32.eqz(get('entry')), 'stop'),
    // No region gets past this instruction, so what follows it may deserve an entry.
    finishStep(number(Arrival.blockStart)),
  ];
}

function step(): Code {
  const filterWord = i32.and(get('pc'), number((breakpointFilterSize - 1) * 4));
  return [
    control.branchIf(i32.eqz(get('stepsLeft')), 'stop'),
    locatePc,
    control.when(i32.leS(get('arrival'), number(Arrival.blockStart)), [
      set('entry', i32.load(entryAddress)),
      control.when(i32.gtS(get('entry'), number(0)), callRegion()),
      control.when(arrivedBy(Arrival.blockStart), countVisit()),
    ]),
    control.branchIf(i32.load(filterWord, Shared.breakpointFilter), 'stop'),
    set('word', i32.load(get('location'))),
    set('rs', i32.load(registerAt(21))),
    set('rt', i32.load(registerAt(16))),
    control.block('done', [control.block('decline', decodeAndRun()), tryDevice()]),
    finishStep(select(arrivedBy(Arrival.delaySlot), number(Arrival.blockStart), number(Arrival.inBlock))),
  ];
}

let dispatcher: WebAssembly.Module | undefined;

/** Its function takes the CPU's state, nothing, and 1 if the pc counts as the start of a block. It gives an `Exit`. */
export function dispatcherModule(): WebAssembly.Module {
  dispatcher ??= compile({
    name: 'dispatcher',
    locals: dispatcherLocals,
    isDispatcher: true,
    body: [
      set('pc', loadSlot(Slot.pc)),
      set('nextPc', loadSlot(Slot.nextPc)),
      set('arrival', select(loadSlot(Slot.inDelaySlot), number(Arrival.delaySlot), get('arrival'))),
      set('kernelBit', i32.shl(i32.and(loadSlot(Slot.status), number(Status.userMode)), number(30))),
      set('stepsLeft', loadStepsLeft),
      control.block('stop', control.loop('step', step())),
      saveState,
      number(Exit.stopped),
    ],
  });
  return dispatcher;
}
