import { z } from 'zod';
import { call } from './define';

const id = z.int().nonnegative();
const size = z.object({ columns: z.int().min(1).max(2000), rows: z.int().min(1).max(1000) });
export type TerminalSize = z.infer<typeof size>;

export interface TerminalInfo {
  id: number;
  /** The shell's name, such as `bash`. */
  title: string;
}

export interface RunningTerminal extends TerminalInfo {
  /** The end of its output, and the size that it was written for. */
  text: string;
  size: TerminalSize;
}

export const terminalCalls = {
  /** Starts the user's shell in the project. Fails, saying why, when there can be no terminal. */
  'terminal.open': call(size).returns<TerminalInfo>(),
  /** The shells that are running, for a window that has just connected. */
  'terminal.attach': call(z.void()).returns<RunningTerminal[]>(),
  'terminal.type': call(z.object({ id, text: z.string().max(1 << 20) })).returns(),
  'terminal.resize': call(size.extend({ id })).returns(),
  /** Says how much of `terminal.output` was drawn. A shell that gets far ahead of this is paused. */
  'terminal.shown': call(z.object({ id, length: z.int().nonnegative() })).returns(),
  'terminal.close': call(z.object({ id })).returns(),
};

export interface TerminalEvents {
  'terminal.output': { id: number; text: string };
  'terminal.exited': { id: number; exitCode: number };
}
