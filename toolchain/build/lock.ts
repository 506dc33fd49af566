// Lets one build at a time use a project's cache and root. Each contender leaves a claim under a name of
// its own, and goes ahead if it then sees no other. So a dead process's claim can be removed at once.
import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hashOf } from '../tree/snapshot';

const heartbeatMilliseconds = 2000;
/** For a claim from another computer, or one whose process number has been given out again. */
const silenceMilliseconds = 20_000;
const thisComputer = hashOf(hostname()).slice(0, 8);

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function isLive(folder: string, claim: string): boolean {
  const [computer, pid] = claim.split('-');
  const beat = statSync(join(folder, claim), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Math.abs(Date.now() - beat) > silenceMilliseconds) return false;
  return computer !== thisComputer || (Number(pid) > 0 && isRunning(Number(pid)));
}

function tryToClaim(folder: string, own: string): boolean {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, own), '');
  const others = readdirSync(folder).filter((claim) => claim !== own);
  const dead = others.filter((claim) => !isLive(folder, claim));
  const won = dead.length === others.length;
  for (const claim of won ? dead : [own]) rmSync(join(folder, claim), { force: true, recursive: true });
  return won;
}

export async function withLock<T>(
  folder: string,
  { signal, onWait }: { signal?: AbortSignal; onWait?: () => void },
  work: () => Promise<T>,
): Promise<T> {
  const own = `${thisComputer}-${process.pid}-${randomUUID()}`;
  signal?.throwIfAborted();
  for (let tries = 0; !tryToClaim(folder, own); tries++) {
    if (tries === 10) onWait?.();
    await sleep(Math.min(2 + tries * 3, 50) * (0.5 + Math.random()));
    signal?.throwIfAborted();
  }
  const heartbeat = setInterval(() => {
    try {
      utimesSync(join(folder, own), new Date(), new Date());
    } catch {
      // The folder was deleted, and the build will find that out for itself.
    }
  }, heartbeatMilliseconds);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    rmSync(join(folder, own), { force: true });
  }
}
