import type { AddCommand } from '../command';
import { wholeNumber } from '../options';
import { startingFolder } from '../starting-folder';

const addServe: AddCommand = (program) => {
  program
    .command('serve')
    .description('serve the window on 127.0.0.1 and print its address')
    .argument('[dir]', 'the project to open')
    .option('--port <number>', 'the port to listen on (default: any free one)', wholeNumber(0, 65535))
    .action(async (dir: string | undefined, { port = 0 }: { port?: number }) => {
      const { startServer } = await import('../start-server');
      await startServer(startingFolder(dir), port);
    });
};

export default addServe;
