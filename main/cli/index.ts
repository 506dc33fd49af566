import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { describeError } from '../errors';
import { warmUpMachine } from '../machine/worker-pool';
import { exitCodes, type AddCommand } from './command';

const commands = import.meta.glob<AddCommand>('./commands/*.ts', { import: 'default' });

async function main(args: string[]): Promise<void> {
  // The worker starts on another core while the command loads.
  if (['run', 'sys161', 'trace161'].includes(args[0])) warmUpMachine();
  const program = new Command('ide161')
    .description('Build, run and debug OS/161.')
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see how to call it.')
    .exitOverride();
  // Loading only the command that was named keeps start-up short.
  const named = commands[`./commands/${args[0]}.ts`];
  for (const load of named ? [named] : Object.values(commands)) (await load())(program);
  if (!named) (await import('./open-window')).addOpenWindow(program);
  await program.parseAsync(args, { from: 'user' });
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? exitCodes.ok : exitCodes.unusableInput;
    return;
  }
  console.error(`ide161: ${describeError(error)}`);
  process.exitCode = exitCodes.unusableInput;
}

main(process.argv.slice(2)).catch(fail);
