// The one protocol between window and workbench. Electron carries it over IPC, and the server over a WebSocket.
import type { z } from 'zod';
import { appCalls, type AppEvents } from './app';
import { buildCalls, type BuildEvents } from './build';
import { courseworkCalls, type CourseworkEvents } from './coursework';
import { debuggerCalls, type DebuggerEvents } from './debugger';
import { diagnoseCalls, type DiagnoseEvents } from './diagnose';
import { filesCalls, type FilesEvents } from './files';
import { languageCalls, type LanguageEvents } from './language';
import { machineCalls, type MachineEvents } from './machine';
import { programsCalls, type ProgramsEvents } from './programs';
import { projectCalls, type ProjectEvents } from './project';
import { straceCalls, type StraceEvents } from './strace';
import { terminalCalls, type TerminalEvents } from './terminal';
import type { OutputOf } from './define';

/** The calls that need an open project. */
export const sessionCalls = {
  ...projectCalls,
  ...buildCalls,
  ...machineCalls,
  ...filesCalls,
  ...languageCalls,
  ...terminalCalls,
  ...programsCalls,
  ...diagnoseCalls,
  ...straceCalls,
  ...debuggerCalls,
  ...courseworkCalls,
};

export const calls = { ...appCalls, ...sessionCalls };

export type Events = AppEvents &
  ProjectEvents &
  BuildEvents &
  MachineEvents &
  FilesEvents &
  LanguageEvents &
  TerminalEvents &
  ProgramsEvents &
  DiagnoseEvents &
  StraceEvents &
  DebuggerEvents &
  CourseworkEvents;

export type CallName = keyof typeof calls;
export type CallInput<Name extends CallName> = z.input<(typeof calls)[Name]['input']>;
export type CallOutput<Name extends CallName> = OutputOf<(typeof calls)[Name]>;
export type EventName = keyof Events;
export type Emit = <Name extends EventName>(event: Name, payload: Events[Name]) => void;

/** From the window, as JSON text. */
export interface CallMessage {
  id: number;
  call: CallName;
  input?: unknown;
}

/** From the workbench, as JSON text. An `error` is a sentence for the user. */
export type WorkbenchMessage =
  { id: number; result?: unknown } | { id: number; error: string } | { event: EventName; payload: unknown };

/**
 * `window.ide161` on the desktop. Without it the window is in a browser, and opens a WebSocket to
 * `/socket?token=…` with the `token` of its own address.
 */
export interface DesktopBridge {
  send(message: string): void;
  onMessage(listener: (message: string) => void): void;
}
