// Behind the small commands on the terminal's PATH. Users type those, never this.
import { Argument, Command } from 'commander';
import type { AddCommand } from '../command';

const simulators = import.meta.glob<AddCommand>('./{sys,trace}161.ts', { import: 'default' });

/** cmd.exe cannot run a batch file in a folder such as \\server\share, and moves to the Windows folder instead. */
function returnToNetworkFolder(): void {
  const { IDE161_FOLDER: folder, SystemRoot: windowsFolder } = process.env;
  if (folder && process.cwd().toLowerCase() === windowsFolder?.toLowerCase()) process.chdir(folder);
}

async function simulate(name: string, args: string[]): Promise<void> {
  (await import('../../terminal/commands/enter-root')).enterRoot(args);
  const program = new Command('ide161').enablePositionalOptions().exitOverride();
  (await simulators[`./${name}.ts`]())(program);
  await program.parseAsync([name, ...args], { from: 'user' });
}

const addShellCommand: AddCommand = (program) => {
  program
    .command('shell-command', { hidden: true })
    .addArgument(
      new Argument('<name>').choices(['config', 'configure', 'make', 'bmake', 'sys161', 'trace161']),
    )
    .argument('[args...]')
    .passThroughOptions()
    .action(async (name: string, args: string[]) => {
      returnToNetworkFolder();
      if (name === 'config' || name === 'configure') {
        process.exitCode = await (await import('../../terminal/commands/config'))[name](args);
      } else if (name.endsWith('make')) {
        process.exitCode = await (await import('../../terminal/commands/make')).make(name, args);
      } else await simulate(name, args);
    });
};

export default addShellCommand;
