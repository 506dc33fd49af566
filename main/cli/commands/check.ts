import { resolve } from 'node:path';
import type { CheckFlags } from '../../coursework/command-line';
import { Project } from '../../project/project';
import { exitCodes, type AddCommand } from '../command';

const addCheck: AddCommand = (program) => {
  program
    .command('check')
    .description('build and boot the kernel, and judge each part of the assignment')
    .argument('[dir]', 'the project', '.')
    .option('--name <name>', 'the name that the kernel must print as it boots')
    .option('--assignment <file>', "an assignment file, or a built-in one's id (default: the project's)")
    .option('--config <name>', "a file of kern/conf (default: the project's choice)")
    .option('--json', 'print the result as JSON on stdout')
    .action(async (dir: string, flags: CheckFlags & { json?: boolean }) => {
      const { checkJson, checkWithFlags, chooseAssignment, formatCheck } =
        await import('../../coursework/command-line');
      const project = Project.open(resolve(dir));
      const result = await checkWithFlags(project, chooseAssignment(project, flags), flags);
      console.log(flags.json ? checkJson(result) : formatCheck(result));
      process.exitCode = result.parts.every(({ passed }) => passed) ? exitCodes.ok : exitCodes.userCodeFailed;
    });
};

export default addCheck;
