import type { Command } from 'commander';
import { sectorBytes } from '../../../emulator/host';
import { parseSize } from '../../../emulator/sizes';
import { createImageIfAbsent, measureImage, replaceImage, resizeImage } from '../../disks/image';
import { formatSfs } from '../../disks/sfs';
import { describeError, UserError } from '../../errors';
import type { AddCommand } from '../command';

/** The real disk161's code for an action that failed. */
const failed = 1;

function readSize(text: string): number {
  const bytes = parseSize(text);
  if (bytes === undefined)
    throw new UserError(`"${text}" is not a size. Write it as 5M, 512K or 10240s (sectors).`);
  return bytes;
}

async function create(file: string, size: string, { f: force }: { f?: boolean }): Promise<void> {
  if (force) await replaceImage(file, readSize(size));
  else if (!createImageIfAbsent(file, readSize(size))) {
    throw new UserError(`"${file}" already exists. Choose another name, or add -f to erase it.`);
  }
}

function info(files: string[]): void {
  const amounts = (bytes: number): string => {
    const [sectors, kibibytes, mebibytes] = [sectorBytes, 2 ** 10, 2 ** 20].map((unit) =>
      Math.floor(bytes / unit),
    );
    return `${bytes} bytes (${sectors} sectors; ${kibibytes}K; ${mebibytes}M)`;
  };
  for (const file of files) {
    const { bytes, usedBytes } = measureImage(file);
    console.log(`${file} size ${amounts(bytes)}\n${file} spaceused ${amounts(usedBytes)}`);
  }
}

function resize(file: string, size: string): Promise<void> {
  const amount = readSize(size.replace(/^[+-]/, ''));
  if (size.startsWith('+')) return resizeImage(file, (bytes) => bytes + amount);
  return resizeImage(file, (bytes) => (size.startsWith('-') ? bytes - amount : amount));
}

function reporting<Arguments extends unknown[]>(action: (...given: Arguments) => void | Promise<void>) {
  return async (...given: Arguments): Promise<void> => {
    try {
      await action(...given);
    } catch (error) {
      console.error(`disk161: ${describeError(error)}`);
      process.exitCode = failed;
    }
  };
}

const addCommand: AddCommand = (program) => {
  const disk161 = program
    .command('disk161')
    .description("Manage disk images, as System/161's disk161 does.")
    .enablePositionalOptions();
  const add = (usage: string, description: string): Command =>
    disk161.command(usage).description(description);
  add('create <file> <size>', 'Make a blank image.')
    .option('-f', 'erase a file that is there')
    .action(reporting(create));
  add('info <files...>', 'Print the size of each image.')
    .aliases(['stat', 'stats', 'status'])
    .action(reporting(info));
  add('resize <file> <size>', 'Set the size, or change it with + or -.')
    .alias('setsize')
    .passThroughOptions()
    .action(reporting(resize));
  add('mksfs <file> <volume-name>', 'Erase an image and put an empty SFS on it, as host-mksfs does.').action(
    reporting(formatSfs),
  );
};

export default addCommand;
