// The compiler and linker with nothing around them, as the yardstick for builds.
import { spawnSync, type ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { findCompiler } from '../toolchain';

export interface ToolCall {
  kind: 'compile' | 'link';
  args: string[];
  cwd: string;
}

/** The tool calls made during `build`, for the project with this state folder. Its cache must stay as it is. */
export async function recordTools(stateDir: string, build: () => Promise<unknown>): Promise<ToolCall[]> {
  const calls: ToolCall[] = [];
  const record = ({ spawnargs: [program, ...args] }: ChildProcess): void => {
    if (program !== findCompiler()) return;
    const kind = args[0] === 'clang' ? 'compile' : 'link';
    const cwd = join(stateDir, 'cache', kind === 'compile' ? 'stage' : 'results');
    args[args.indexOf('-o') + 1] = join(stateDir, 'bare.out');
    if (kind === 'link') {
      // The build deletes its script once the linker has run.
      const script = args.indexOf('-T') + 1;
      const kept = join(stateDir, args[script]);
      copyFileSync(join(cwd, args[script]), kept);
      args[script] = kept;
    }
    calls.push({ kind, args, cwd });
  };
  // Node announces a child before it has its arguments.
  const onChild = (message: unknown): void =>
    queueMicrotask(() => record((message as { process: ChildProcess }).process));
  subscribe('child_process', onChild);
  await build().finally(() => unsubscribe('child_process', onChild));
  return calls;
}

/** Runs the calls one after another, and gives the milliseconds that they took. */
export function timeBare(calls: ToolCall[]): number {
  const start = performance.now();
  for (const { args, cwd } of calls) {
    const { status, stderr } = spawnSync(findCompiler(), args, { cwd });
    if (status !== 0) throw new Error(`A bare ${args[0]} failed: ${stderr}`);
  }
  return performance.now() - start;
}
