import { z } from 'zod';
import { describeError, UserError } from '../errors';
import { Project } from '../project/project';
import { calls, type CallName, type Emit, type WorkbenchMessage } from '../protocol';
import type { ProjectInfo } from '../protocol/project';
import { appHandlers, type Desktop } from './app-handlers';
import { sessionHandlers } from './features';
import { ProjectSession } from './session';
import { UserSettings } from './user-settings';

export interface Connection {
  receive(message: string): void;
  close(): void;
}

type AnyHandlers = Partial<Record<CallName, (input: never) => unknown>>;

const envelope = z.object({ id: z.number(), call: z.string(), input: z.unknown().optional() });
const isCallName = (name: string): name is CallName => Object.hasOwn(calls, name);

/** Serves the protocol for one project at a time, to every window that is connected. */
export class Workbench {
  readonly userSettings = new UserSettings();
  private readonly windows = new Set<(message: string) => void>();
  private readonly appHandlers: AnyHandlers;
  private current?: { session: ProjectSession; handlers: AnyHandlers };
  /** Opening and closing take turns, so that no session is left behind. */
  private switching: Promise<unknown> = Promise.resolve();

  constructor(desktop?: Desktop) {
    this.appHandlers = appHandlers(this, desktop);
  }

  get session(): ProjectSession | undefined {
    return this.current?.session;
  }

  readonly emit: Emit = (event, payload) => {
    const message = JSON.stringify({ event, payload } satisfies WorkbenchMessage);
    for (const send of this.windows) send(message);
  };

  connect(send: (message: string) => void): Connection {
    this.windows.add(send);
    return {
      receive: (message) => {
        void this.answer(message).then((reply) => {
          if (reply && this.windows.has(send)) send(JSON.stringify(reply));
        });
      },
      close: () => this.windows.delete(send),
    };
  }

  openProject(folder: string): Promise<ProjectInfo> {
    return this.inTurn(async () => {
      const project = Project.open(folder);
      if (this.current?.session.project.root === project.root) return this.current.session.refresh();
      const info = await project.info();
      await this.endSession();
      const session = new ProjectSession(project, (event, payload) => {
        if (this.session === session) this.emit(event, payload);
      });
      this.current = { session, handlers: sessionHandlers(session) };
      this.emit('project.changed', info);
      session.runInBackground(async () => this.userSettings.remember(project.root));
      return info;
    });
  }

  closeProject(): Promise<void> {
    return this.inTurn(async () => {
      await this.endSession();
      this.emit('project.changed', null);
    });
  }

  /** The workbench holds unsaved text and a running machine, so a stray error must not end the process. */
  reportStrayErrors(): void {
    process.on('uncaughtException', (error) => {
      const message = describeError(error);
      console.error(`ide161: ${message}`);
      this.emit('app.problem', { message });
    });
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.switching.then(work);
    this.switching = result.catch(() => undefined);
    return result;
  }

  private async endSession(): Promise<void> {
    const ending = this.current;
    this.current = undefined;
    await ending?.session.close();
  }

  private async answer(text: string): Promise<WorkbenchMessage | undefined> {
    let message: z.infer<typeof envelope>;
    try {
      message = envelope.parse(JSON.parse(text));
    } catch {
      // Without an id there is nobody to answer.
      return undefined;
    }
    try {
      return { id: message.id, result: await this.call(message.call, message.input) };
    } catch (error) {
      return { id: message.id, error: describeError(error) };
    }
  }

  private call(name: string, input: unknown): unknown {
    if (!isCallName(name)) throw new UserError(`There is no call "${name}". Reload the window.`);
    const handler = this.appHandlers[name] ?? this.current?.handlers[name];
    if (!handler) throw new UserError('No project is open. Open or create one first.');
    const checked = calls[name].input.safeParse(input);
    if (!checked.success) throw new UserError(`${name} was refused.\n${z.prettifyError(checked.error)}`);
    return handler(checked.data as never);
  }
}
