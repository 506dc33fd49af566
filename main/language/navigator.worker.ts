// Holds the index in a thread of its own, so that parsing never delays the workbench.
import { parentPort, workerData } from 'node:worker_threads';
import { describeError } from '../errors';
import { Navigator } from './navigator';
import type { Answer, Question } from './navigator-thread';
import { loadCParser } from './syntax/c-parser';

const navigator = new Navigator(workerData as string, await loadCParser());

function answer({ id, method, input }: Question): Answer {
  try {
    return { id, result: navigator[method](input as never) };
  } catch (error) {
    return { id, error: describeError(error) };
  }
}

parentPort?.on('message', (question: Question) => parentPort?.postMessage(answer(question)));
