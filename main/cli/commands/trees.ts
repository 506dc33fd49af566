import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { describeError, UserError } from '../../errors';
import { examineTree } from '../../trees/examine';
import { exitCodes, type AddCommand } from '../command';
import { memorySize, seconds } from '../options';

interface TreesFlags {
  programs: string;
  ram?: number;
  timeout: number;
  work?: string;
}

function treesIn(folder: string): string[] {
  const isCandidate = (name: string): boolean =>
    /\.(zip|tgz|tar|tar\.gz)$/i.test(name) ||
    !!statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory();
  const names = readdirSync(folder).filter((name) => !name.startsWith('.') && isCandidate(name));
  if (names.includes('kern'))
    throw new UserError(`"${folder}" is itself a tree. Name the folder that holds it.`);
  if (names.length === 0)
    throw new UserError(`"${folder}" holds no folders or archives. Put the trees in it.`);
  return names.sort(new Intl.Collator('en').compare);
}

async function trees(folder: string, flags: TreesFlags): Promise<number> {
  const names = treesIn(folder);
  const widths = [Math.max(4, ...names.map((name) => name.length)), 6, 9, 14];
  const print = (...cells: string[]): void => {
    // A guest's output is quoted in a result, and must not reach the terminal as control codes.
    const texts = cells.map((cell, column) => cell.replace(/\p{Cc}|\|/gu, ' ').padEnd(widths[column] ?? 0));
    console.log(`| ${texts.join(' | ')} |`);
  };
  print('Tree', 'Family', 'Config', 'Programs built', 'Result');
  print(...[...widths, 6].map((width) => '-'.repeat(width)));

  const options = { programs: flags.programs.split(','), ramBytes: flags.ram, timeoutSeconds: flags.timeout };
  const work = flags.work ? resolve(flags.work) : mkdtempSync(join(tmpdir(), 'ide161-trees-'));
  let allPass = true;
  for (const name of names) {
    try {
      for await (const finding of examineTree(join(folder, name), join(work, name), options)) {
        print(name, finding.family, finding.config, finding.programsBuilt, finding.result);
        allPass &&= finding.passes;
      }
    } catch (error) {
      print(name, '', '', '', describeError(error));
      allPass = false;
    }
  }
  if (!flags.work) rmSync(work, { recursive: true, force: true, maxRetries: 5 });
  return allPass ? exitCodes.ok : exitCodes.userCodeFailed;
}

const addTrees: AddCommand = (program) => {
  program
    .command('trees')
    .description('build and boot every OS/161 tree in a folder, without changing them, and print a table')
    .argument('<folder>', 'holds a folder or an archive for each tree')
    .option('--programs <names>', 'self-checking programs of testbin to try', 'palin,forktest,matmult,sort')
    .option('--ram <size>', 'default: 4M for OS/161 1.11, and 8M for later ones', memorySize)
    .option('--timeout <seconds>', 'for each boot', seconds, 120)
    .option('--work <folder>', 'keep the builds here, so that the next call is quick')
    .action(async (folder: string, flags: TreesFlags) => {
      process.exitCode = await trees(resolve(folder), flags);
    });
};

export default addTrees;
