import { resolve } from 'node:path';
import type { SubmitFlags } from '../../coursework/hand-in/command-line';
import { Project } from '../../project/project';
import type { AddCommand } from '../command';
import { repeated } from '../options';

const addSubmit: AddCommand = (program) => {
  program
    .command('submit')
    .description('check the assignment, and write the zip and the Word report to hand in')
    .argument('[dir]', 'the project', '.')
    .option('--name <name>', 'your name')
    .option('--out <folder>', 'where to write the two files')
    .option(
      '--original <tree>',
      "what the patches apply to: opened, starter, git:REVISION or the course's archive (default: opened)",
    )
    .option('--plan', 'only list the changes, each with its id and its part')
    .option(
      '--move <change=part>',
      'put a change, or all of a file, in another part, and remember that',
      repeated,
    )
    .option('--assignment <file>', "an assignment file, or a built-in one's id (default: the project's)")
    .option('--config <name>', "a file of kern/conf (default: the project's choice)")
    .action(async (dir: string, flags: SubmitFlags) => {
      const { submit } = await import('../../coursework/hand-in/command-line');
      await submit(Project.open(resolve(dir)), flags);
    });
};

export default addSubmit;
