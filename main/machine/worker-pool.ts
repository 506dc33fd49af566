// Keeps one worker warm between runs, so that a rerun pays for no thread start and no cold code.
import { Worker } from 'node:worker_threads';
import { workerFile } from '../locations';

let spare: Worker | undefined;

function spawnWorker(): Worker {
  // The emulator's garbage dies young, and the default nursery would only add to the memory in use.
  const worker = new Worker(workerFile('machine'), { resourceLimits: { maxYoungGenerationSizeMb: 8 } });
  const forget = (): void => {
    if (spare === worker) spare = undefined;
  };
  return worker.on('error', forget).on('exit', forget);
}

export function takeWorker(): Worker {
  const worker = spare ?? spawnWorker();
  spare = undefined;
  worker.ref();
  return worker;
}

export function returnWorker(worker: Worker): void {
  if (spare) return void worker.terminate();
  spare = worker;
  worker.unref();
}

/** Starts a worker ahead of need, say while a build runs. It does not keep the process alive. */
export function warmUpMachine(): void {
  if (!spare) returnWorker(spawnWorker());
}
