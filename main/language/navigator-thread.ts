// The workbench's end of the thread that holds the index.
import { Worker } from 'node:worker_threads';
import { UserError } from '../errors';
import { workerFile } from '../locations';
import type { ConfigFacts, Navigator } from './navigator';

type Method = Exclude<keyof Navigator, 'index'>;

export interface Question {
  id: number;
  method: Method;
  input: unknown;
}

export type Answer = { id: number; result: unknown } | { id: number; error: string };

interface Waiting {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** A small young generation keeps the garbage of the first indexing from swelling the process. */
const resourceLimits = { maxYoungGenerationSizeMb: 4, maxOldGenerationSizeMb: 512 };

export class NavigatorThread {
  private worker?: Worker;
  private readonly waiting = new Map<number, Waiting>();
  private nextId = 0;
  private isStale = true;
  private isClosed = false;
  private facts?: ConfigFacts;

  constructor(
    private readonly root: string,
    private readonly readFacts: () => Promise<ConfigFacts>,
  ) {}

  /** The disk is read again before the next question. */
  invalidate(): void {
    this.isStale = true;
  }

  /** Starts the thread if need be, and brings its index up to date. */
  async prepare(): Promise<void> {
    const facts = await this.readFacts();
    if (!this.isStale && facts === this.facts) return;
    this.isStale = false;
    this.facts = facts;
    await this.post('refresh', facts).catch((error: unknown) => {
      this.isStale = true;
      throw error;
    });
  }

  async ask<Name extends Method>(
    method: Name,
    input: Parameters<Navigator[Name]>[0],
  ): Promise<ReturnType<Navigator[Name]>> {
    await this.prepare();
    return (await this.post(method, input)) as ReturnType<Navigator[Name]>;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.worker?.terminate();
  }

  private async post(method: Method, input: unknown): Promise<unknown> {
    if (this.isClosed) throw new UserError('The project was closed. Open it again.');
    const id = this.nextId++;
    (this.worker ??= this.start()).postMessage({ id, method, input } satisfies Question);
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  private start(): Worker {
    const worker = new Worker(workerFile('navigator'), { workerData: this.root, resourceLimits });
    let cause = '';
    worker.on('error', (error) => (cause = ` (${error.message})`));
    worker.on('message', (answer: Answer) => {
      const waiting = this.waiting.get(answer.id);
      this.waiting.delete(answer.id);
      if ('error' in answer) waiting?.reject(new UserError(answer.error));
      else waiting?.resolve(answer.result);
    });
    worker.on('exit', () => {
      this.worker = undefined;
      this.isStale = true;
      const error = new UserError(`The index of the sources stopped${cause}. Try again to restart it.`);
      for (const { reject } of this.waiting.values()) reject(error);
      this.waiting.clear();
    });
    return worker;
  }
}
