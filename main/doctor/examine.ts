// What `ide161 doctor` tries. Each check uses the real part, as a build or a run would.
import { accessSync, constants, existsSync, mkdirSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { engines } from '../../package.json';
import { compilerVersion } from '../../toolchain';
import { findDesktopRuntime } from '../cli/desktop-runtime';
import { describeError, UserError } from '../errors';
import { appRoot, rendererFolder, userFolder, workerFile } from '../locations';
import { startMachine } from '../machine';
import { createProject } from '../project/create';
import { Project } from '../project/project';
import { bootOptions } from '../run/boot';
import { describeEnding } from '../run/endings';
import { loadPty } from '../terminal/load-pty';

export interface Finding {
  subject: string;
  /** `limited`: one feature is missing and the rest works. */
  state: 'ok' | 'limited' | 'broken';
  detail: string;
}

interface Check {
  subject: string;
  ifFailed: Finding['state'];
  /** Says what it found, or throws what is wrong and how to mend it. */
  run(): string | Promise<string>;
}

const reinstall = 'Install IDE/161 again.';

function checkNode(): string {
  const needed = engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(needed, 'en', { numeric: true }) < 0) {
    throw new UserError(`${process.versions.node} is too old. Install Node ${needed} or later.`);
  }
  return process.versions.node;
}

function checkOwnFiles(): string {
  const needed = [
    join(appRoot, 'kernel', 'kern', 'conf', 'conf.kern'),
    join(appRoot, 'testbin', 'Makefile'),
    join(rendererFolder, 'index.html'),
    workerFile('machine'),
  ];
  const absent = needed.find((file) => !existsSync(file));
  if (absent) throw new UserError(`"${absent}" is missing. ${reinstall}`);
  return appRoot;
}

function checkSettings(): string {
  mkdirSync(userFolder(), { recursive: true });
  accessSync(userFolder(), constants.W_OK);
  return userFolder();
}

async function checkBuildAndBoot(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'ide161-doctor-'));
  try {
    const project = Project.open(await createProject(folder, { kind: 'example' }));
    const build = await project.build({ programs: [] });
    if (!build.ok) throw new UserError(`${build.diagnostics[0]?.message} ${reinstall}`);
    const boot = { ...bootOptions(project, build), lines: ['q'], timeoutSeconds: 60 };
    const outcome = await startMachine(boot).finished;
    if (outcome.reason !== 'halted') throw new UserError(`${describeEnding(outcome).message} ${reinstall}`);
    return 'the bundled OS builds, boots and halts';
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function checkDesktop(): Promise<string> {
  const runtime = await findDesktopRuntime();
  if ('command' in runtime) return runtime.command;
  throw new UserError(`${runtime.missing}. "ide161 serve" shows the same window in your browser.`);
}

async function checkProject(folder: string): Promise<string> {
  const { family, configs, programs } = await Project.open(folder).info();
  return `OS/161 ${family}, configs ${configs.join(' ')}, ${programs.length} programs`;
}

export async function* examine(projectFolder?: string): AsyncGenerator<Finding> {
  const checks: Check[] = [
    { subject: 'Node', ifFailed: 'broken', run: checkNode },
    { subject: 'Own files', ifFailed: 'broken', run: checkOwnFiles },
    { subject: 'Compiler', ifFailed: 'broken', run: compilerVersion },
    { subject: 'Build and boot', ifFailed: 'broken', run: checkBuildAndBoot },
    { subject: 'Settings', ifFailed: 'limited', run: checkSettings },
    { subject: 'Terminal', ifFailed: 'limited', run: () => loadPty().then(() => 'node-pty loads') },
    { subject: 'Desktop window', ifFailed: 'limited', run: checkDesktop },
  ];
  if (projectFolder)
    checks.push({ subject: 'Project', ifFailed: 'broken', run: () => checkProject(projectFolder) });
  for (const { subject, ifFailed, run } of checks) {
    try {
      yield { subject, state: 'ok', detail: await run() };
    } catch (error) {
      yield { subject, state: ifFailed, detail: describeError(error) };
    }
  }
}
