import { resolve } from 'node:path';
import { maxCpus } from '../../../emulator/config';
import { runInTerminal, warmUpMachine, type RunOptions } from '../../machine';
import { Project } from '../../project/project';
import { bootOptions } from '../../run/boot';
import { describeEnding } from '../../run/endings';
import { neededPrograms } from '../../run/needed-programs';
import { buildAndReport } from '../build-project';
import { exitCodes, type AddCommand } from '../command';
import { memorySize, repeated, seconds, wholeNumber } from '../options';

interface RunFlags {
  config?: string;
  type?: string[];
  ram?: number;
  cpus?: number;
  seed?: number;
  timeout?: number;
  strace?: boolean;
}

async function run(dir: string, flags: RunFlags): Promise<number> {
  const project = Project.open(resolve(dir));
  warmUpMachine();
  const lines = flags.type;
  // At the keyboard, any program may be asked for.
  const programs = lines ? neededPrograms(project.root, (await project.info()).programs, lines) : 'all';
  const build = await buildAndReport(project, { config: flags.config, programs }, 'brief');
  if (!build.ok) return exitCodes.userCodeFailed;

  const options = bootOptions(project, build, { ramBytes: flags.ram, cpus: flags.cpus, seed: flags.seed });
  const sourceFolder = project.root;
  const extensions: RunOptions['extensions'] = {
    strace: flags.strace ? { sourceFolder, mode: 'print' } : undefined,
    diagnose: { sourceFolder, print: true },
  };
  const machine = runInTerminal(
    { ...options, lines, interactive: !lines, timeoutSeconds: flags.timeout, extensions },
    { prefix: 'ide161: ', endsWithInput: true },
  );
  const outcome = await machine.finished;
  const { diagnoses = [], crashed = false } = outcome.results.diagnose ?? {};
  const explained = crashed || diagnoses.some(({ severity }) => severity === 'error');
  if (explained && outcome.reason !== 'timeout' && outcome.reason !== 'worker-died')
    return exitCodes.userCodeFailed;
  const { message, failed } = describeEnding(outcome);
  if (failed || outcome.message) console.error(`ide161: ${message}`);
  return failed ? exitCodes.userCodeFailed : exitCodes.ok;
}

const addRun: AddCommand = (program) => {
  program
    .command('run')
    .description('build, boot, and join the console to this terminal')
    .argument('[dir]', 'the project', '.')
    .option('--config <name>', "a file of kern/conf (default: the project's choice)")
    .option('--type <line>', 'type this once the guest waits for input; may be repeated', repeated)
    .option('--ram <size>', 'such as 512K or 4M', memorySize)
    .option('--cpus <count>', 'for OS/161 1.99 and 2.x', wholeNumber(1, maxCpus))
    .option('--seed <number>', 'for the random device and the order of the CPUs', wholeNumber(0, 0xffffffff))
    .option('--timeout <seconds>', 'fail if the machine runs for longer', seconds)
    .option('--strace', 'list each system call on stderr')
    .action(async (dir: string, flags: RunFlags) => {
      process.exitCode = await run(dir, flags);
    });
};

export default addRun;
