import { parentPort } from 'node:worker_threads';
import { loadExtensions } from './extensions';
import { packError, type Command, type InRun, type Report } from './messages';
import { Runner } from './runner';

let current: { run: number; runner: Runner } | undefined;

async function serve(run: number, runner: Runner, report: (report: Report) => void): Promise<void> {
  current = { run, runner };
  try {
    report({ kind: 'finished', outcome: await runner.run() });
  } catch (error) {
    report({ kind: 'failed', error: packError(error) });
  }
}

parentPort?.on('message', ({ run, ...command }: InRun<Command>) => {
  const report = (message: Report): void => parentPort?.postMessage({ ...message, run });
  if (command.kind === 'start') void serve(run, new Runner(command.options, report, loadExtensions), report);
  else if (command.kind === 'release') current = undefined;
  else if (run === current?.run) current.runner.obey(command);
});
