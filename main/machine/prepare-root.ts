import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseConfig, type BoardKind } from '../../emulator/config';
import { diskRequest } from '../../emulator/devices/disk';
import type { DiskRequest } from '../../emulator/host';
import { formatSize } from '../../emulator/sizes';
import { defaultDiskSectors } from '../disks/image';
import { configFileName, readConfigFile } from './config-file';
import { findOrCreateImage } from './root-paths';
import { writeAtomically } from '../project/write-atomically';

export interface RootNeeds {
  /** `uniprocessor` for OS/161 1.x, `multiprocessor` for 1.99 and 2.x. */
  board: BoardKind;
  ramBytes: number;
  /** Whether the kernel has a disk driver. */
  disks: boolean;
}

export function defaultConfig({ board, ramBytes, disks }: RootNeeds): string {
  const disk = (slot: number, file: string): string =>
    `${disks ? '' : '# '}${slot}\tdisk\trpm=7200 sectors=${defaultDiskSectors} file=${file}`;
  const [first, second] = board === 'uniprocessor' ? ['DISK1.img', 'DISK2.img'] : ['LHD0.img', 'LHD1.img'];
  const ram = `ramsize=${ramBytes}`;
  return [
    '# The machine that your kernel runs on: a slot, a device and its options on each line.',
    '# This file is yours to edit. To get the defaults back, delete it.',
    '',
    '0\tserial',
    '1\temufs',
    disk(2, first),
    disk(3, second),
    '',
    '# With a fixed seed, a run repeats exactly. With autoseed in its place, each run differs.',
    '28\trandom\tseed=1',
    '29\ttimer',
    '30\ttrace',
    '',
    `# ${formatSize(ramBytes)} of RAM, unless the project's settings or the command line say otherwise.`,
    board === 'uniprocessor' ? `31\tbusctl\t${ram}` : `31\tmainboard\t${ram} cpus=1`,
    '',
  ].join('\n');
}

/** The images that a root's `sys161.conf` names, in the order of the kernel's lhd0, lhd1 and so on. */
export function listDisks(root: string): DiskRequest[] {
  return parseConfig(readConfigFile(root, configFileName), configFileName)
    .cards.filter(({ name }) => name === 'disk')
    .sort((one, other) => one.slot - other.slot)
    .map(({ options }) => diskRequest(options));
}

/** Makes a root's `sys161.conf`, and the disks that it names, where they are absent. It overwrites nothing. */
export function prepareRoot(root: string, needs: RootNeeds): void {
  mkdirSync(root, { recursive: true });
  const file = join(root, configFileName);
  if (!existsSync(file)) writeAtomically(file, defaultConfig(needs));
  for (const disk of listDisks(root)) findOrCreateImage(root, disk, false);
}
