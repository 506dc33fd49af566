import type { Worker } from 'node:worker_threads';
import { UserError } from '../errors';
import { workerDied } from './endings';
import type { ExtensionName, TypeOf } from './extension-api';
import { unpackError, type Command, type Delivery, type InRun, type Report } from './messages';
import type { Ending, MachineHandle, Outcome, StartOptions } from './types';
import { returnWorker, takeWorker } from './worker-pool';

/** A worker that has not obeyed `stop` by then is ended by force. */
const stopPatienceMs = 3000;

type Listener = (event: never) => void | Promise<void>;

interface Settler<Value> {
  resolve(value: Value): void;
  reject(error: unknown): void;
}

let runCount = 0;

class Handle implements MachineHandle {
  readonly finished: Promise<Outcome>;
  private readonly run = ++runCount;
  private readonly startedAt = performance.now();
  private readonly worker: Worker = takeWorker();
  private readonly listeners = new Map<string, Set<Listener>>();
  private readonly requests = new Map<number, Settler<never>>();
  private readonly keySources: (() => void)[] = [];
  private requestCount = 0;
  /** Undefined once the run is over. */
  private settler: Settler<Outcome> | undefined;
  /** False once the worker has been given back, or lost. */
  private attached = true;
  private readonly keepers = new Set<object>();
  private forcedStop: NodeJS.Timeout | undefined;
  private lostBecause: Ending | undefined;

  constructor(private readonly options: StartOptions) {
    this.finished = new Promise((resolve, reject) => (this.settler = { resolve, reject }));
    this.worker.on('message', this.receive).on('error', this.noteDeath).on('exit', this.reportLoss);
    const { onOutput, onNotice, onTrace, ...runOptions } = options;
    this.send({ kind: 'start', options: runOptions });
  }

  type(keys: Uint8Array | string): void {
    this.send({ kind: 'keys', keys: typeof keys === 'string' ? new TextEncoder().encode(keys) : keys });
  }

  caughtUp(): Promise<void> {
    if (!this.settler) return Promise.resolve();
    this.send({ kind: 'catch-up' });
    return new Promise((resolve) => this.keySources.push(resolve));
  }

  endInput(): void {
    this.send({ kind: 'end-input' });
  }

  interrupt(): void {
    this.send({ kind: 'interrupt' });
  }

  async stop(): Promise<void> {
    if (this.settler && !this.forcedStop) {
      this.send({ kind: 'stop' });
      this.forcedStop = setTimeout(() => {
        this.lostBecause = { reason: 'stopped' };
        void this.worker.terminate();
      }, stopPatienceMs);
    }
    await Promise.allSettled([this.finished]);
  }

  request<Name extends ExtensionName>(
    name: Name,
    request: TypeOf<Name, 'request'>,
  ): Promise<TypeOf<Name, 'reply'>> {
    return new Promise((resolve, reject) => {
      if (!this.attached) return reject(machineGone());
      this.worker.ref();
      const id = ++this.requestCount;
      this.requests.set(id, { resolve, reject });
      this.send({ kind: 'request', id, extension: name, request });
    });
  }

  on(name: string, listener: Listener): () => void {
    const listeners = this.listeners.get(name) ?? new Set();
    this.listeners.set(name, listeners.add(listener));
    return () => listeners.delete(listener);
  }

  keep(): () => void {
    const keeper = {};
    this.keepers.add(keeper);
    return () => {
      this.keepers.delete(keeper);
      this.letGoIfOver();
    };
  }

  private send(command: Command): void {
    if (this.attached) this.worker.postMessage({ ...command, run: this.run });
  }

  private readonly receive = (report: InRun<Report>): void => {
    if (report.run !== this.run) return;
    if (report.kind === 'deliveries') {
      const taking = report.deliveries.flatMap((delivery) => this.deliver(delivery));
      void Promise.allSettled(taking).then(() => this.send({ kind: 'taken' }));
    } else if (report.kind === 'caught-up') {
      this.keySources.shift()?.();
    } else if (report.kind === 'reply') {
      const caller = this.requests.get(report.id);
      this.requests.delete(report.id);
      if (report.error === undefined) caller?.resolve(report.reply as never);
      else caller?.reject(unpackError(report.error));
      this.letGoIfOver();
    } else {
      const settler = this.endRun();
      if (report.kind === 'failed') this.keepers.clear();
      if (this.lostBecause || (report.kind === 'finished' && report.outcome.reason === 'worker-died')) {
        this.detach();
        void this.worker.terminate();
      }
      this.letGoIfOver();
      if (report.kind === 'finished') settler?.resolve(report.outcome);
      else settler?.reject(unpackError(report.error));
    }
  };

  private letGoIfOver(): void {
    if (this.settler || !this.attached) return;
    if (this.keepers.size > 0) {
      if (this.requests.size === 0) this.worker.unref();
      return;
    }
    // It may still be at work on a request, and the next run must not wait for that.
    const busy = this.requests.size > 0;
    this.send({ kind: 'release' });
    this.detach();
    if (busy) void this.worker.terminate();
    else returnWorker(this.worker);
  }

  private deliver(delivery: Delivery): (void | Promise<void>)[] {
    switch (delivery.kind) {
      case 'output':
        return [this.options.onOutput?.(delivery.bytes)];
      case 'notice':
        return [this.options.onNotice?.(delivery.text)];
      case 'trace':
        return [this.options.onTrace?.(delivery.text)];
      case 'event':
        return [...(this.listeners.get(delivery.extension) ?? [])].map((hear) =>
          hear(delivery.event as never),
        );
    }
  }

  private readonly noteDeath = (error: unknown): void => {
    this.lostBecause ??= workerDied(error instanceof Error ? error.message : String(error));
  };

  private readonly reportLoss = (code: number): void => {
    this.detach();
    this.endRun()?.resolve({
      ...(this.lostBecause ?? workerDied(`its thread ended with code ${code}`)),
      debuggerRequested: false,
      linesTyped: 0,
      realSeconds: (performance.now() - this.startedAt) / 1000,
      results: {},
    });
  };

  private endRun(): Settler<Outcome> | undefined {
    const { settler } = this;
    this.settler = undefined;
    clearTimeout(this.forcedStop);
    for (const resolve of this.keySources.splice(0)) resolve();
    return settler;
  }

  private detach(): void {
    this.attached = false;
    this.worker.off('message', this.receive).off('error', this.noteDeath).off('exit', this.reportLoss);
    for (const caller of this.requests.values()) caller.reject(machineGone());
    this.requests.clear();
  }
}

const machineGone = (): Error => new UserError('The machine is no longer running. Start it again.');

/** Boots a kernel in a worker thread. */
export function startMachine(options: StartOptions): MachineHandle {
  return new Handle(options);
}
