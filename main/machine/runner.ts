import { Machine, parseConfig, type MachineOptions, type MachineStop } from '../../emulator';
import { errorCode } from '../errors';
import { endOfSlice } from './activity';
import { configFileName, readConfigFile, readKernelFile } from './config-file';
import { endingFor, workerDied } from './endings';
import type { Extension, ExtensionContext } from './extension-api';
import type { loadExtensions } from './extensions';
import { LookAhead } from './look-ahead';
import { packError, type Command, type Report } from './messages';
import { NodeHost } from './node-host';
import { Operator } from './operator';
import { Outbox } from './outbox';
import { Pacer } from './pacer';
import { RunControl } from './run-control';
import type { Ending, Outcome, RunOptions } from './types';
import { keyStepCycles } from './typist';
import { ProgressWatchdog } from './watchdog';

/** One run, from reading the kernel to releasing the disks. It lives in the worker. */
export class Runner {
  private readonly outbox = new Outbox((deliveries) => this.report({ kind: 'deliveries', deliveries }));
  private readonly control: RunControl;
  private readonly extensions = new Map<string, Extension>();
  private readonly startedAt = performance.now();
  private debuggerRequested = false;
  /** Undefined until the machine is ready for them. */
  private operator: Operator | undefined;
  private readonly earlyCommands: Command[] = [];

  constructor(
    private readonly options: RunOptions,
    private readonly report: (report: Report) => void,
    private readonly load: typeof loadExtensions,
  ) {
    this.control = new RunControl(this.outbox, options.timeoutSeconds);
  }

  obey(command: Command): void {
    if (command.kind === 'taken') return this.control.noteTaken();
    if (command.kind === 'stop') this.control.finish({ reason: 'stopped' });
    else if (!this.operator) this.earlyCommands.push(command);
    else if (command.kind === 'keys') this.operator.typist.add(command.keys);
    else if (command.kind === 'catch-up')
      this.operator.typist.whenCaughtUp(() => this.report({ kind: 'caught-up' }));
    else if (command.kind === 'end-input') this.operator.endInput();
    else if (command.kind === 'interrupt') this.handleStop({ reason: 'requested' });
    else if (command.kind === 'request') void this.answer(command.id, command.extension, command.request);
    this.control.wake();
  }

  async run(): Promise<Outcome> {
    const host = new NodeHost(this.options, this.outbox, (byte) => {
      this.outbox.print(byte);
      for (const extension of this.extensions.values()) extension.onOutput?.(byte);
    });
    try {
      const setup = this.readSetup(host);
      const machine = await Machine.create(setup);
      try {
        await this.load(
          this.options.extensions ?? {},
          (name) => this.context(name, machine, setup.kernel),
          this.extensions,
        );
      } catch (error) {
        await this.endExtensions({ reason: 'stopped' });
        throw error;
      }
      const twinSetup = { ...setup, config: { ...setup.config, seed: machine.seed }, host: host.sealed() };
      const operator = this.seatOperator(machine, () => Machine.create(twinSetup));
      const ending = await this.drive(machine, operator, host).catch((error: unknown) => {
        // A failed system call, such as a write to the trace file, is for the user to mend.
        const fault = error instanceof Error && !errorCode(error) ? workerDied(error.message) : undefined;
        return fault ?? ({ reason: 'stopped', message: packError(error) } as const);
      });
      this.control.finish(ending);
      return {
        ...ending,
        debuggerRequested: this.debuggerRequested,
        linesTyped: operator.linesTyped,
        realSeconds: (performance.now() - this.startedAt) / 1000,
        seed: machine.seed,
        statistics: machine.statistics(),
        results: await this.endExtensions(ending),
      };
    } finally {
      this.outbox.flush();
      await host.close();
    }
  }

  private readSetup(host: NodeHost): MachineOptions {
    const { root, config: source = { file: configFileName }, overrides, trace } = this.options;
    const config =
      'text' in source
        ? parseConfig(source.text, configFileName, overrides)
        : parseConfig(readConfigFile(root, source.file), source.file, overrides);
    const { kernel, bootArguments, engine, doomCount } = this.options;
    return {
      config,
      kernel: readKernelFile(root, kernel),
      bootArguments,
      host,
      engine,
      doomCount,
      traceFlags: trace?.flags,
    };
  }

  private seatOperator(machine: Machine, createTwin: () => Promise<Machine>): Operator {
    const { control } = this;
    const extensions = [...this.extensions.values()];
    const lookAhead = new LookAhead(machine, createTwin, async () => {
      if (control.breathDue) await control.breathe();
      return control.running && !operator.typist.busy;
    });
    const operator: Operator = new Operator(machine, this.options, lookAhead, {
      curious: extensions.some((extension) => extension.onIdle),
      running: () => control.running,
      onIdle: (lull) => extensions.forEach((extension) => extension.onIdle?.(lull)),
      onLine: (line, index) => extensions.forEach((extension) => extension.onLine?.(line, index)),
      finish: (ending) => void (control.paused || control.finish(ending)),
    });
    this.operator = operator;
    for (const command of this.earlyCommands.splice(0)) this.obey(command);
    return operator;
  }

  private async drive(machine: Machine, operator: Operator, host: NodeHost): Promise<Ending> {
    const { control, options } = this;
    const pacer = new Pacer();
    const watchdog = options.progressSeconds
      ? new ProgressWatchdog(machine, options.progressSeconds, (text) => host.notice(text))
      : undefined;
    while (!control.ending) {
      if (control.paused) {
        host.flush();
        await control.sleep(Infinity);
        continue;
      }
      const began = performance.now();
      const sliceEnded = this.runSlice(machine, operator);
      if (sliceEnded && control.running && !machine.replaying) {
        const stalled = watchdog?.check();
        if (stalled) control.finish(stalled);
        const inLull = operator.endSlice();
        const costMs = performance.now() - began;
        if (inLull) {
          this.outbox.flush();
          await operator.settle();
        }
        const hurried = operator.hurried || machine.devicesBusy;
        const napMs = operator.interactive ? pacer.napMs(operator.activity, hurried, costMs) : 0;
        if (napMs > 0 && control.running) {
          host.flush();
          await control.sleep(napMs);
          if (!this.outbox.backedUp) continue;
        }
      }
      if (control.breathDue) await control.breathe();
    }
    return control.ending;
  }

  /** Runs to the end of the slice, or part of the way. True if it got there. */
  private runSlice(machine: Machine, { typist }: Operator): boolean {
    if (!machine.replaying) typist.step();
    const end = endOfSlice(machine.cycle);
    this.outbox.onFull = () => machine.cutShort();
    const stop = machine.run(typist.busy ? Math.min(end, machine.cycle + keyStepCycles) : end);
    this.outbox.onFull = undefined;
    const reachedEnd = machine.cycle >= end;
    if (stop.reason !== 'deadline') this.handleStop(stop);
    if (reachedEnd) for (const extension of this.extensions.values()) extension.onSlice?.();
    return reachedEnd;
  }

  private handleStop(stop: MachineStop): void {
    if (stop.reason === 'debugger-request') this.debuggerRequested = true;
    const claims = [...this.extensions.values()].map((extension) => extension.onStop?.(stop));
    const ending = endingFor(stop);
    if (!ending) return;
    const goesOn = ending.reason === 'fault' ? claims.includes(true) : this.control.paused;
    if (!goesOn) this.control.finish(ending);
  }

  private async answer(id: number, name: string, request: unknown): Promise<void> {
    try {
      const extension = this.extensions.get(name);
      if (!extension?.onRequest) throw new Error(`This run has no extension "${name}" that takes requests`);
      const reply = await extension.onRequest(request);
      this.outbox.flush();
      this.report({ kind: 'reply', id, reply });
    } catch (error) {
      this.report({ kind: 'reply', id, error: packError(error) });
    }
  }

  private async endExtensions(ending: Ending): Promise<Record<string, unknown>> {
    const results: Record<string, unknown> = {};
    for (const [name, extension] of this.extensions) {
      try {
        results[name] = await extension.onEnd?.(ending);
      } catch (error) {
        this.outbox.add({ kind: 'notice', text: packError(error) });
      }
    }
    return results;
  }

  private context(name: string, machine: Machine, kernel: Uint8Array): ExtensionContext {
    const { control, outbox } = this;
    // An extension may speak from a socket's callback while the runner sleeps.
    const say: Outbox['add'] = (delivery) => {
      outbox.add(delivery);
      if (control.ending) queueMicrotask(() => outbox.flush());
      else control.wake();
    };
    return {
      machine,
      kernel,
      run: this.options,
      get paused() {
        return control.paused;
      },
      pause: () => control.pause(),
      resume: () => control.resume(),
      emit: (event) => say({ kind: 'event', extension: name, event }),
      notice: (text) => say({ kind: 'notice', text }),
      finish: (ending) => control.finish(ending),
      breathe: () => control.breathe(),
    };
  }
}
