import type { DeviceType } from './bus/device';
import { SlotOptions } from './bus/slot-options';
import { deviceTypes, missingDevices } from './devices';
import { SetupError } from './errors';
import { formatSize, parseInteger } from './sizes';

export const maxRamBytes = 256 * 1024 * 1024;
export const maxCpus = 32;
export const controllerSlot = 31;
const pageBytes = 4096;

/** The 1.x bus controller, or the 2.x board. */
export type BoardKind = 'uniprocessor' | 'multiprocessor';

const boards = new Map<string, BoardKind>([
  ['busctl', 'uniprocessor'],
  ['oldmainboard', 'uniprocessor'],
  ['mainboard', 'multiprocessor'],
]);

export interface CardConfig {
  slot: number;
  name: string;
  type: DeviceType;
  options: SlotOptions;
}

export interface MachineConfig {
  board: BoardKind;
  ramBytes: number;
  cpuCount: number;
  seed: number | 'auto';
  cards: CardConfig[];
}

/** What wins over the file. */
export interface ConfigOverrides {
  ramBytes?: number;
  cpus?: number;
  seed?: number;
  /** As for `sys161 -C`: `31:ramsize=4M`. */
  slotOptions?: string[];
}

interface Line {
  name: string;
  options: SlotOptions;
}

function readLines(text: string, fileName: string): Map<number, Line> {
  const lines = new Map<number, Line>();
  text.split(/\r\n|\r|\n/).forEach((line, index) => {
    // Control characters count as space: old editors end a file with Ctrl-Z.
    const [slotText, name, ...words] = line.split('#')[0].match(/[^\s\p{Cc}]+/gu) ?? [];
    if (slotText === undefined) return;
    const refuse = (problem: string): never => {
      throw new SetupError(`${fileName}:${index + 1}: ${problem}`);
    };
    if (/^(<{7}|={7}|>{7})/.test(slotText))
      refuse('a merge left its markers here. Keep one side and remove them.');
    const slot = parseInteger(slotText) ?? Infinity;
    if (slot > controllerSlot) {
      refuse(
        `"${slotText.slice(0, 40)}" is not a slot. Start the line with a number from 0 to 31, or with #.`,
      );
    }
    if (name === undefined) refuse(`slot ${slot} names no device. Add one, or remove the line.`);
    if (lines.has(slot))
      refuse(`slot ${slot} is already in use. Choose another, or remove one of the lines.`);
    lines.set(slot, { name, options: new SlotOptions(`${fileName}:${index + 1}: ${name}`, words) });
  });
  return lines;
}

function addSlotOption(lines: Map<number, Line>, given: string): void {
  const [, slot, word] = /^(\d+):(.+)$/s.exec(given) ?? [];
  if (!word) throw new SetupError(`-C ${given}: give a slot and an option, such as -C 31:ramsize=4M.`);
  const line = lines.get(Number(slot));
  if (!line) throw new SetupError(`-C ${given}: there is no device in slot ${slot}. Check the number.`);
  line.options.words.push(word);
}

function readCard(slot: number, { name, options }: Line): CardConfig {
  if (boards.has(name)) options.refuse(`the bus controller belongs in slot ${controllerSlot}.`);
  const missing = missingDevices.get(name);
  if (missing) options.refuse(`${missing}. Put a # before this line to boot without it.`);
  const known = [...deviceTypes.keys(), ...boards.keys()].join(', ');
  const type = deviceTypes.get(name) ?? options.refuse(`there is no such device. Use one of ${known}.`);
  if (slot === controllerSlot) options.refuse(`slot ${controllerSlot} is for mainboard or busctl.`);
  options.allow(type.options);
  return { slot, name, type, options };
}

function readRam(options: SlotOptions, override: number | undefined): number {
  const bytes = override ?? options.size('ramsize') ?? options.refuse('it has no RAM. Add ramsize=4M.');
  const problem = `${formatSize(bytes)} of RAM is not possible. Choose a multiple of 4K up to ${formatSize(maxRamBytes)}.`;
  if (bytes > 0 && bytes <= maxRamBytes && bytes % pageBytes === 0) return bytes;
  if (override === undefined) options.refuse(problem);
  throw new SetupError(problem);
}

function readCpus(board: BoardKind, options: SlotOptions, override: number | undefined): number {
  if ((options.integer('cores') ?? 1) !== 1) options.refuse('a CPU has one core. Use cpus= for more.');
  const count = override ?? options.integer('cpus') ?? 1;
  if (!Number.isInteger(count) || count < 1 || count > maxCpus) {
    const problem = `${count} CPUs are not possible. Choose from 1 to ${maxCpus}.`;
    if (override === undefined) options.refuse(problem);
    throw new SetupError(problem);
  }
  if (board === 'uniprocessor' && count > 1) {
    options.refuse(`this 1.x board has one CPU, not ${count}. More need mainboard, and OS/161 1.99 or 2.x.`);
  }
  return count;
}

function readSeed(cards: CardConfig[]): number | 'auto' {
  const options = cards.findLast(({ name }) => name === 'random')?.options;
  return options?.lastOf('seed', 'autoseed') === 'autoseed' ? 'auto' : (options?.integer('seed') ?? 0);
}

/** Reads the text of a `sys161.conf`. `fileName` is for messages. */
export function parseConfig(text: string, fileName: string, overrides: ConfigOverrides = {}): MachineConfig {
  const lines = readLines(text, fileName);
  for (const given of overrides.slotOptions ?? []) addSlotOption(lines, given);
  const cards = [...lines]
    .filter(([slot, { name }]) => slot !== controllerSlot || !boards.has(name))
    .map(([slot, line]) => readCard(slot, line));
  const controller = lines.get(controllerSlot);
  const board = controller && boards.get(controller.name);
  if (!board) {
    throw new SetupError(
      `${fileName} has no bus controller. Add "31 busctl ramsize=2M" for OS/161 1.x, or "31 mainboard ramsize=8M" for 2.x.`,
    );
  }
  controller.options.allow(board === 'uniprocessor' ? ['ramsize='] : ['ramsize=', 'cpus=', 'cores=']);
  return {
    board,
    ramBytes: readRam(controller.options, overrides.ramBytes),
    cpuCount: readCpus(board, controller.options, overrides.cpus),
    seed: overrides.seed ?? readSeed(cards),
    cards,
  };
}
