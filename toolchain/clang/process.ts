// Finds and runs the program that holds clang and lld.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { InputError } from '../errors';
import { limits } from '../limits';

const compilerPackage = `@zigc/${process.platform}-${process.arch}`;
const reinstall = 'Install IDE/161 again. In a checkout, run "npm ci", and leave optional dependencies on.';

function locatePackage(): { folder: string; version: string } {
  try {
    const require = createRequire(import.meta.url);
    const manifest = `${compilerPackage}/package.json`;
    // A program cannot be started from inside Electron's archive.
    const folder = dirname(require.resolve(manifest)).replace(/\bapp\.asar(?=[\\/])/, 'app.asar.unpacked');
    return { folder, version: (require(manifest) as { version: string }).version };
  } catch {
    throw new InputError(`The compiler is missing: it comes in the package ${compilerPackage}. ${reinstall}`);
  }
}

let located: ReturnType<typeof locatePackage> | undefined;

/** The same on every system that has this release of the compiler. */
export function compilerRelease(): string {
  return (located ??= locatePackage()).version;
}

/** The program whose first argument is `clang` or `ld.lld`. */
export function findCompiler(): string {
  const name = process.platform === 'win32' ? 'zig.exe' : 'zig';
  const program = join((located ??= locatePackage()).folder, 'bin', name);
  if (!existsSync(program)) throw new InputError(`The compiler is missing from "${program}". ${reinstall}`);
  return program;
}

export interface ToolResult {
  ok: boolean;
  stdout: string;
  stderr: string;
  /** How it died, if it did not end by itself with a verdict on its input. */
  death?: string;
}

/** Variables such as CPATH would let the user's shell change a build. */
function toolEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) =>
    /^(PATH|SYSTEMROOT|TMPDIR|TE?MP|HOME)$/i.test(name),
  );
  return Object.fromEntries(kept);
}

let environment: NodeJS.ProcessEnv | undefined;
const mostOutput = 32 << 20;

/** Settles only once the tool has gone. Rejects with the signal's reason if it was aborted. */
export function runTool(args: string[], cwd: string, signal?: AbortSignal): Promise<ToolResult> {
  signal?.throwIfAborted();
  const program = findCompiler();
  return new Promise((resolve, reject) => {
    const env = (environment ??= toolEnvironment());
    const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true });
    const output = { stdout: '', stderr: '' };
    let death: string | undefined;
    const kill = (why: string): void => {
      death ??= why;
      child.kill('SIGKILL');
    };
    const abort = (): void => kill('was stopped');
    const timer = setTimeout(
      () => kill(`ran for over ${limits.toolSeconds} seconds`),
      limits.toolSeconds * 1000,
    );
    signal?.addEventListener('abort', abort);
    const stopWatching = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    };
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream]?.setEncoding('utf8').on('data', (text: string) => {
        if (output[stream].length < mostOutput) output[stream] += text;
        else kill('printed too much');
      });
    }
    child.on('error', (error) => {
      stopWatching();
      if (!existsSync(cwd)) return reject(error);
      reject(
        new InputError(`The compiler "${program}" could not be started (${error.message}). ${reinstall}`),
      );
    });
    child.on('close', (code, killedBy) => {
      stopWatching();
      if (signal?.aborted) return reject(signal.reason);
      const crashed = /error in backend|command failed|PLEASE submit|unable to execute/.test(output.stderr);
      // Windows reports a killed process as exit code 1, with nothing said.
      const gaveVerdict = code === 0 || (code === 1 && output.stderr.includes('error') && !crashed);
      if (!gaveVerdict) death ??= killedBy ? `was killed by ${killedBy}` : `crashed with exit code ${code}`;
      resolve({ ok: code === 0, ...output, death });
    });
  });
}

export async function compilerVersion(): Promise<string> {
  const { stdout, death } = await runTool(['clang', '--version'], dirname(findCompiler()));
  const version = /clang version \S+/.exec(stdout)?.[0];
  if (!version)
    throw new InputError(`The compiler "${findCompiler()}" ${death ?? 'is not clang'}. ${reinstall}`);
  return version;
}
