// Which shell is the user's, and how each kind is started so that our commands come first.
import { userInfo } from 'node:os';
import { join, win32 } from 'node:path';
import { UserError } from '../errors';
import { cliFile } from '../locations';
import { findProgram, isProgram, searchPath, withSearchPath, type Environment } from './search-path';
import { cmdStart, fishStart, powerShellStart } from './start-up';
import type { SupportFiles } from './support-files';

export interface ShellLaunch {
  title: string;
  args: string[];
  env: Environment;
}

function accountShell(): string | undefined {
  try {
    return userInfo().shell ?? undefined;
  } catch {
    // A container's user may have no entry.
    return undefined;
  }
}

export function findShell(environment: Environment): string {
  const folders = searchPath(environment);
  const chosen = environment.IDE161_SHELL;
  const windowsPowerShell = join(
    environment.SystemRoot ?? 'C:\\Windows',
    'System32/WindowsPowerShell/v1.0/powershell.exe',
  );
  const candidates = chosen
    ? [chosen, findProgram(chosen, folders)]
    : process.platform === 'win32'
      ? [findProgram('pwsh', folders), windowsPowerShell, environment.ComSpec]
      : [environment.SHELL, accountShell(), findProgram('bash', folders), '/bin/sh'];
  const shell = candidates.find((file) => file && isProgram(file) && !/\/(nologin|false)$/.test(file));
  if (shell) return shell;
  throw new UserError(
    `${chosen ? `"${chosen}" is not a program` : 'No shell was found'}. Set IDE161_SHELL to the path of a shell.`,
  );
}

// These describe the terminal that the IDE was started from, and node-pty drops them only from `process.env` itself.
// With ELECTRON_RUN_AS_NODE left set, any Electron app started from the shell would run as Node.
const notInherited = /^(TMUX|TMUX_PANE|STY|WINDOW|WINDOWID|TERMCAP|COLUMNS|LINES|ELECTRON_RUN_AS_NODE)$/;

export function launchOf(
  shell: string,
  files: SupportFiles,
  platform: NodeJS.Platform,
  inherited: Environment,
): ShellLaunch {
  const title = win32
    .basename(shell)
    .toLowerCase()
    .replace(/\.exe$/, '');
  const environment = Object.fromEntries(
    Object.entries(inherited).filter(([name]) => !notInherited.test(name)),
  );
  const env: Environment = {
    ...withSearchPath(environment, [files.commands, ...searchPath(environment)]),
    IDE161_NODE: process.execPath,
    IDE161_CLI: cliFile,
    IDE161_COMMANDS: files.commands,
    TERM_PROGRAM: 'ide161',
    COLORTERM: 'truecolor',
  };
  // An app that macOS starts has no profile and no locale behind it.
  const isLogin = platform === 'darwin';
  if (isLogin) env.LANG ??= 'en_US.UTF-8';
  const login = isLogin ? ['-l'] : [];
  switch (title) {
    case 'bash':
      return {
        title,
        args: ['--rcfile', files.bashStart],
        env: isLogin ? { ...env, IDE161_LOGIN: '1' } : env,
      };
    case 'zsh':
      return {
        title,
        args: login,
        env: { ...env, IDE161_ZDOTDIR: env.ZDOTDIR ?? '', ZDOTDIR: files.zshFolder },
      };
    case 'fish':
      return { title, args: [...login, '--init-command', fishStart], env };
    case 'pwsh':
    case 'powershell':
      return { title, args: ['-NoLogo', '-NoExit', '-Command', powerShellStart], env };
    case 'cmd':
      return { title, args: ['/K', cmdStart], env };
    default:
      // POSIX shells read the file that ENV names.
      return { title, args: [], env: { ...env, IDE161_ENV: env.ENV ?? '', ENV: files.posixStart } };
  }
}
