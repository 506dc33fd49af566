import type { BuildResult, ProgramDescription } from '../../toolchain';
import { describeError } from '../errors';
import { startMachine, warmUpMachine, type MachineHandle, type Outcome, type RunOptions } from '../machine';
import type { MachineState } from '../protocol/machine';
import type { ProjectSession } from '../workbench/session';
import { bootOptions } from './boot';
import { ConsoleRelay } from './console-relay';
import { describeEnding } from './endings';
import { neededPrograms } from './needed-programs';

export interface RunRequest {
  /** Null stays at the kernel's menu. */
  program: string | null;
  debug: boolean;
}

/** What a feature adds to one run. */
export interface RunPart {
  extensions?: RunOptions['extensions'];
  /** Called before the machine has said anything. */
  started?(machine: MachineHandle): void;
  /** Null when it could not boot. A feature that knows better why the run ended returns that. */
  ended?(outcome: Outcome | null): MachineState['ending'] | void;
}

/** Called as each run is about to boot. */
export type RunParticipant = (run: RunRequest & { build: BuildResult }) => RunPart | undefined;

/** The window's one machine: builds, boots and stops it, and carries its console. */
export class RunService {
  state: MachineState = { run: 0, phase: 'off', debugging: false, program: null, ending: null };
  readonly console: ConsoleRelay;
  /** Undefined unless a machine is running. */
  machine?: MachineHandle;
  private readonly participants: RunParticipant[] = [];
  /** Settles once the last machine has gone and all have been told. */
  private gone: Promise<void> = Promise.resolve();

  constructor(private readonly session: ProjectSession) {
    this.console = new ConsoleRelay(session.emit);
    warmUpMachine();
  }

  join(participant: RunParticipant): void {
    this.participants.push(participant);
  }

  /** Resolves once the machine has started, or could not. */
  async run(request: RunRequest): Promise<MachineState> {
    const run = this.state.run + 1;
    const isWanted = (): boolean => this.state.run === run && this.state.phase === 'building';
    const { project, builds } = this.session;
    const lines = request.program === null ? [] : [`p ${request.program}`];
    this.update({ run, phase: 'building', debugging: request.debug, program: request.program, ending: null });
    try {
      const stopped = this.stopMachine();
      // Windows cannot replace a program that the old machine has open.
      if (process.platform === 'win32') await stopped;
      const programs = await this.programsFor(request);
      if (!isWanted()) return this.state;
      const [{ result }] = await Promise.all([
        builds.build(neededPrograms(project.root, programs, lines)),
        stopped,
      ]);
      if (!isWanted()) return this.state;
      if (result?.ok) {
        this.boot({ ...request, build: result }, lines);
        builds.buildRestSoon();
      } else {
        const message = result ? 'The build failed. See Problems.' : 'The build was cancelled.';
        this.end({ message, failed: result !== null });
      }
    } catch (error) {
      if (isWanted()) this.end({ message: describeError(error), failed: true });
    }
    return this.state;
  }

  /** Cancels the build and stops the machine. */
  async stop(): Promise<void> {
    this.session.builds.cancel();
    if (this.state.phase === 'building') this.end(describeEnding({ reason: 'stopped' }));
    await this.stopMachine();
  }

  /** The build reads every Makefile anyway, so a rerun does not wait for them to be read twice. */
  private async programsFor({ program }: RunRequest): Promise<ProgramDescription[]> {
    const known = this.session.info?.programs ?? [];
    const isKnown = program === null || known.some(({ path }) => path === program);
    return isKnown ? known : (await this.session.project.info()).programs;
  }

  private async stopMachine(): Promise<void> {
    await this.machine?.stop();
    await this.gone;
  }

  private boot(run: RunRequest & { build: BuildResult }, lines: string[]): void {
    const options = bootOptions(this.session.project, run.build);
    const parts = this.participants.flatMap((participant) => participant(run) ?? []);
    this.console.clear();
    const machine = startMachine({
      ...options,
      lines,
      interactive: true,
      extensions: Object.assign({}, ...parts.map((part) => part.extensions)),
      onOutput: (bytes) => this.console.write(bytes),
      onNotice: (text) => this.console.notice(text),
    });
    this.machine = machine;
    const number = this.state.run;
    const finish = (outcome: Outcome | null, ending: MachineState['ending']): void => {
      this.machine = undefined;
      const better = parts.map((part) => part.ended?.(outcome)).find(Boolean);
      if (this.state.run === number) this.end(better ?? ending);
    };
    this.gone = machine.finished.then(
      (outcome) => finish(outcome, describeEnding(outcome)),
      (error: unknown) => finish(null, { message: describeError(error), failed: true }),
    );
    this.update({ phase: 'running' });
    for (const part of parts) part.started?.(machine);
  }

  private end(ending: MachineState['ending']): void {
    this.update({ phase: 'ended', debugging: false, ending });
  }

  private update(change: Partial<MachineState>): void {
    this.state = { ...this.state, ...change };
    this.session.emit('machine.changed', this.state);
  }
}
