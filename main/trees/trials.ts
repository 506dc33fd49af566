// Boots a built kernel and types OS/161's standard tests at it.
import { basename } from 'node:path';
import type { BuildResult } from '../../toolchain';
import { startMachine, type Ending } from '../machine';

export interface TrialSettings {
  ramBytes: number;
  cpus?: number;
  timeoutSeconds: number;
}

interface Transcript {
  text: string;
  ending: Ending;
}

const mostText = 1 << 20;
const trouble = /^.*(panic:|Unknown syscall|Fatal user mode trap|\bFAIL(ED)?\b).*\n/m;

/** Ends early once the output fits `enough`, since a program on an unfinished kernel may never end. */
async function boot(
  build: BuildResult,
  settings: TrialSettings,
  lines: string[],
  enough?: RegExp,
): Promise<Transcript> {
  const { timeoutSeconds, ...overrides } = settings;
  let text = '';
  const machine = startMachine({
    root: build.root,
    kernel: basename(build.kernel),
    overrides,
    lines,
    timeoutSeconds,
    onOutput(bytes) {
      text = text.slice(-mostText) + Buffer.from(bytes).toString('latin1').replaceAll('\r', '');
      const recent = text.slice(-bytes.length - 500);
      if (trouble.test(recent) || enough?.test(recent)) void machine.stop();
    },
  });
  const ending = await machine.finished;
  return { ending, text };
}

function whyItFailed({ text, ending }: Transcript): string {
  const complaint = trouble.exec(text)?.[0].trim();
  if (complaint) return complaint;
  if (text === '') return 'hangs before it prints anything';
  const lastLine = text.trim().split('\n').at(-1);
  return `${ending.reason === 'halted' ? 'halts' : ending.reason === 'idle' ? 'stops' : 'hangs'} after "${lastLine}"`;
}

export interface KernelVerdict {
  reachesMenu: boolean;
  /** Absent if the thread, semaphore and heap tests run and `q` halts. */
  failure?: string;
  /** After a failure, the tests that run when each has a boot to itself. */
  passedAlone: string[];
}

export async function tryKernel(build: BuildResult, settings: TrialSettings): Promise<KernelVerdict> {
  const menu = await boot(build, settings, ['?t']);
  if (menu.ending.reason !== 'idle')
    return { reachesMenu: false, failure: whyItFailed(menu), passedAlone: [] };
  const tests: [command: string, done: RegExp][] = [
    ['tt1', /Thread test done/],
    [menu.text.includes('[sem1]') ? 'sem1' : 'sy1', /Semaphore test done|sem1: SUCCESS/],
    ['km1', /kmalloc test done|km1: SUCCESS/],
  ];
  const run = await boot(build, settings, [...tests.map(([command]) => command), 'q']);
  const [unfinished] = tests.find(([, done]) => !done.test(run.text)) ?? [];
  const passedAlone: string[] = [];
  if (!unfinished && run.ending.reason === 'halted' && !trouble.test(run.text))
    return { reachesMenu: true, passedAlone };
  for (const [command, done] of tests) {
    if (done.test((await boot(build, settings, [command], done)).text)) passedAlone.push(command);
  }
  return { reachesMenu: true, failure: `${unfinished ?? 'q'}: ${whyItFailed(run)}`, passedAlone };
}

/** What the standard programs print when all has gone well. */
const success = /IS a palindrome|Complete\.|\bpassed\b|: SUCCESS/i;

export async function programPasses(
  build: BuildResult,
  settings: TrialSettings,
  path: string,
): Promise<boolean> {
  const { text } = await boot(build, settings, [`p ${path}`], success);
  const output = text.slice(text.indexOf(`p ${path}`));
  const verdict = output.search(success);
  return verdict >= 0 && !trouble.test(output.slice(0, verdict));
}
