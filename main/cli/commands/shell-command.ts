// Behind the small commands on the terminal's PATH. Users type those, never this.
import { Argument, Command } from 'commander';
import type { AddCommand } from '../command';

const simulators = import.meta.glob<AddCommand>('./{sys,trace}161.ts', { import: 'default' });

async function simulate(name: string, args: string[]): Promise<void> {
  (await import('../../terminal/commands/enter-root')).enterRoot(args);
  (await import('../../terminal/commands/console-keys')).readKeysFromConsole();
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
      if (name === 'config' || name === 'configure') {
        process.exitCode = await (await import('../../terminal/commands/config'))[name](args);
      } else if (name.endsWith('make')) {
        process.exitCode = await (await import('../../terminal/commands/make')).make(name, args);
      } else await simulate(name, args);
    });
};

export default addShellCommand;
