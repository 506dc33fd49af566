import { resolve } from 'node:path';
import { Project } from '../../project/project';
import { buildAndReport } from '../build-project';
import { exitCodes, type AddCommand } from '../command';

const addBuild: AddCommand = (program) => {
  program
    .command('build')
    .description('build the kernel and every user program into .ide161/root')
    .argument('[dir]', 'the project', '.')
    .option('--config <name>', "a file of kern/conf (default: the project's choice)")
    .option('--json', 'print the result as JSON on stdout')
    .action(async (dir: string, options: { config?: string; json?: boolean }) => {
      const project = Project.open(resolve(dir));
      const result = await buildAndReport(project, { config: options.config, programs: 'all' }, 'all');
      process.exitCode = result.ok ? exitCodes.ok : exitCodes.userCodeFailed;
      if (!options.json) return;
      const { ok, config, root, compiled, failedPrograms } = result;
      const kernel = result.kernelBuilt ? result.kernel : null;
      const diagnostics = result.diagnostics.map(({ file, line, column, severity, message }) => ({
        file,
        line,
        column,
        severity,
        message,
      }));
      console.log(
        JSON.stringify({ ok, config, kernel, root, compiled, diagnostics, failedPrograms }, null, 2),
      );
    });
};

export default addBuild;
