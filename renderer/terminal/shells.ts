// The window's end of the running shells. They live in the workbench, and so outlast a reload.
import { create } from 'zustand';
import type { TerminalInfo } from '../../main/protocol/terminal';
import { call, focusView, messageOf, on, onReconnect, Terminal, useApp } from '../api';
import { linkSourcePlaces } from './source-links';

export interface Shell extends TerminalInfo {
  terminal: Terminal;
  /** While old output is drawn again, the terminal must not answer the queries in it a second time. */
  isReplaying: boolean;
}

interface Shells {
  shells: Shell[];
  currentId?: number;
  /** Why there is no shell, when it was not the user's wish. */
  problem?: string;
  isStarting: boolean;
}

export const useShells = create<Shells>(() => ({ shells: [], isStarting: false }));

/** A paste goes in pieces, because a call has a size limit. */
const pieces = /[^]{1,65536}/gu;
/** A lost connection is announced elsewhere, and `attach` catches up after it. */
const ignore = (): void => undefined;
let attached: Promise<void> = Promise.resolve();

const findShell = (id: number | undefined): Shell | undefined =>
  useShells.getState().shells.find((shell) => shell.id === id);

function add({ id, title }: TerminalInfo): Shell {
  // ConPTY redraws by itself when the panel grows, and xterm would lose lines of scrollback to that.
  const options =
    useApp.getState().platform === 'windows' ? { windowsPty: { backend: 'conpty' as const } } : {};
  const shell = {
    id,
    title,
    terminal: new Terminal(`Terminal ${id}: ${title}`, options),
    isReplaying: false,
  };
  const { xterm } = shell.terminal;
  xterm.onData((typed) => {
    if (!shell.isReplaying)
      for (const [text] of typed.matchAll(pieces)) call('terminal.type', { id, text }).catch(ignore);
  });
  xterm.onResize(({ cols, rows }) => call('terminal.resize', { id, columns: cols, rows }).catch(ignore));
  linkSourcePlaces(xterm);
  useShells.setState(({ shells }) => ({ shells: [...shells, shell], currentId: id, problem: undefined }));
  return shell;
}

function remove(id: number, problem?: string): void {
  const shell = findShell(id);
  if (!shell) return;
  const hadFocus = document.activeElement === shell.terminal.xterm.textarea;
  const shells = useShells.getState().shells.filter((other) => other !== shell);
  useShells.setState(({ currentId }) => ({
    shells,
    currentId: currentId === id ? shells.at(-1)?.id : currentId,
    problem,
  }));
  shell.terminal.dispose();
  if (hadFocus) focusView('terminal');
}

async function attach(): Promise<void> {
  const running = await call('terminal.attach');
  for (const { id } of useShells.getState().shells) if (!running.some((other) => other.id === id)) remove(id);
  for (const { text, size, ...info } of running) {
    const known = findShell(info.id);
    const shell = known ?? add(info);
    const { xterm } = shell.terminal;
    if (!known) xterm.resize(size.columns, size.rows);
    shell.isReplaying = true;
    xterm.reset();
    xterm.write(text, () => (shell.isReplaying = false));
  }
}

export async function openShell(): Promise<void> {
  const { cols = 80, rows = 24 } = findShell(useShells.getState().currentId)?.terminal.xterm ?? {};
  useShells.setState({ isStarting: true });
  try {
    const { terminal } = add(await call('terminal.open', { columns: cols, rows }));
    terminal.xterm.resize(cols, rows);
  } catch (error) {
    if (useShells.getState().shells.length > 0) throw error;
    useShells.setState({ problem: messageOf(error) });
  } finally {
    useShells.setState({ isStarting: false });
  }
}

/** Starts a shell unless there is one. Answers whether it did. */
export async function ensureShell(): Promise<boolean> {
  await attached;
  const { shells, isStarting } = useShells.getState();
  if (shells.length > 0 || isStarting) return false;
  await openShell();
  return true;
}

export async function closeShell(): Promise<void> {
  const id = useShells.getState().currentId;
  if (id === undefined) return;
  await call('terminal.close', { id });
  remove(id);
}

export function followShells(): void {
  on('terminal.output', ({ id, text }) => {
    findShell(id)?.terminal.xterm.write(text, () =>
      call('terminal.shown', { id, length: text.length }).catch(ignore),
    );
  });
  on('terminal.exited', ({ id, exitCode }) =>
    remove(id, exitCode === 0 ? undefined : `The shell ended with code ${exitCode}.`),
  );
  const reattach = (): void => void (attached = attach().catch(ignore));
  onReconnect(reattach);
  reattach();
}
