import { unwatchFile, watchFile } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../errors';
import { userFolder } from '../locations';
import type { terminalCalls, TerminalInfo, TerminalSize } from '../protocol/terminal';
import type { Feature } from '../workbench/session';
import { loadPty } from './load-pty';
import { ShellSession } from './shell-session';
import { findShell, launchOf } from './shells';
import { writeSupportFiles } from './support-files';

const maxShells = 16;

export const terminalFeature: Feature<typeof terminalCalls> = (session) => {
  const shells = new Map<number, ShellSession>();
  let lastId = 0;
  let isClosed = false;

  // `./config` chooses the project's config from another process, and the window's picker should follow.
  const settingsFile = join(session.project.stateFolder, 'project.json');
  const announceSettings = (): void => session.runInBackground(() => session.refresh());

  async function open({ columns, rows }: TerminalSize): Promise<TerminalInfo> {
    const { spawn } = await loadPty();
    if (isClosed) throw new UserError('The project was closed. Open it again.');
    if (shells.size >= maxShells) throw new UserError(`${maxShells} terminals are open. Close one first.`);
    const shell = findShell(process.env);
    const files = writeSupportFiles(join(userFolder(), 'terminal'), process.platform);
    const { title, args, env } = launchOf(shell, files, process.platform, process.env);
    const pty = spawn(shell, args, {
      name: 'xterm-256color',
      cols: columns,
      rows,
      cwd: session.project.root,
      env,
    });
    const info = { id: ++lastId, title };
    if (info.id === 1) watchFile(settingsFile, { interval: 1000, persistent: false }, announceSettings);
    shells.set(info.id, new ShellSession(info, pty, session.emit, () => shells.delete(info.id)));
    return info;
  }

  session.onClose(() => {
    isClosed = true;
    unwatchFile(settingsFile, announceSettings);
    for (const shell of shells.values()) shell.close();
  });

  // A shell may end at any moment, so a call for one that is gone is no error.
  return {
    'terminal.open': open,
    'terminal.attach': () => [...shells.values()].map((shell) => shell.attach()),
    'terminal.type': ({ id, text }) => shells.get(id)?.type(text),
    'terminal.resize': ({ id, ...size }) => shells.get(id)?.resize(size),
    'terminal.shown': ({ id, length }) => shells.get(id)?.shown(length),
    'terminal.close': ({ id }) => {
      shells.get(id)?.close();
      shells.delete(id);
    },
  };
};
