// System/161's command line, shared by `ide161 sys161` and `ide161 trace161`.
import { InvalidArgumentError, type Command } from 'commander';
import { cyclesPerSecond } from '../../emulator/clock';
import { formatStatistics } from '../../emulator/statistics';
import { traceFlagNames } from '../../emulator/trace-flags';
import { repeated, wholeNumber } from '../cli/options';
import { runInTerminal } from './terminal';
import type { Ending, Outcome, RunOptions } from './types';

const prefix = 'sys161: ';
const exitCode = { normal: 0, crash: 1, error: 2, requested: 3, interrupted: 130 } as const;

const exitCodes: Record<Ending['reason'], number> = {
  halted: exitCode.normal,
  idle: exitCode.normal,
  stuck: exitCode.crash,
  timeout: exitCode.crash,
  fault: exitCode.crash,
  doom: exitCode.requested,
  stopped: exitCode.interrupted,
  'worker-died': exitCode.error,
};

interface Flags {
  c: string;
  C?: string[];
  D?: number;
  f?: string;
  p?: number;
  P?: boolean;
  s?: boolean;
  t?: string;
  w?: boolean;
  X?: boolean;
  Z?: number;
}

const maxCount = 2 ** 31 - 1;

/** As on System/161, each mention of a letter turns its flag over. */
function toggleTraceFlags(letters: string, flags = ''): string {
  for (const letter of letters) {
    if (!traceFlagNames.has(letter)) {
      throw new InvalidArgumentError(
        `"${letter}" is not a trace flag. Use ${[...traceFlagNames.keys()].join('')}.`,
      );
    }
    flags = flags.includes(letter) ? flags.replace(letter, '') : flags + letter;
  }
  return flags;
}

function closingLines({ reason, message, statistics, realSeconds }: Outcome): string[] {
  const lines = message ? [message] : [];
  if (reason !== 'halted' || !statistics) return lines;
  const megahertz = Number((statistics.cycles / realSeconds / 1e6).toPrecision(6));
  return [
    ...lines,
    ...formatStatistics(statistics),
    `Elapsed real time: ${realSeconds.toFixed(6)} seconds (${megahertz} mhz)`,
    `Elapsed virtual time: ${(statistics.cycles / cyclesPerSecond).toFixed(9)} seconds (${cyclesPerSecond / 1e6} mhz)`,
  ];
}

function exitCodeFor({ reason, message, debuggerRequested, results }: Outcome): number {
  if (results.gdb?.killed && reason === 'stopped') return exitCode.requested;
  if (reason === 'halted' && debuggerRequested) return exitCode.crash;
  return reason === 'stopped' && message ? exitCode.error : exitCodes[reason];
}

async function boot(
  kernel: string,
  kernelArguments: string[],
  flags: Flags,
  alwaysTraces: boolean,
): Promise<void> {
  const say = (line: string): void => void process.stderr.write(`${prefix}${line}\n`);
  const traces = alwaysTraces || flags.t !== undefined || flags.f !== undefined;
  // A script that knows nothing of gdb must not be left waiting for it.
  const expectsGdb = !flags.X && (flags.w || flags.p !== undefined || process.stdin.isTTY === true);
  const options: RunOptions = {
    root: process.cwd(),
    kernel,
    bootArguments: kernelArguments.join(' '),
    config: { file: flags.c },
    overrides: { slotOptions: flags.C },
    pathsMayLeaveRoot: true,
    interactive: true,
    doomCount: flags.D,
    progressSeconds: flags.Z,
    trace: traces ? { flags: flags.t ?? '', file: flags.f === '-' ? undefined : flags.f } : undefined,
    extensions: { gdb: { port: flags.p, waitsAtStart: flags.w === true, isExpected: expectsGdb } },
  };
  say("IDE/161's emulation of System/161 2.0.8");
  const tracing = [...traceFlagNames].filter(([letter]) => flags.t?.includes(letter)).map(([, name]) => name);
  if (tracing.length > 0) say(`Tracing enabled: ${tracing.join(' ')}`);
  if (flags.P) say('Profiling is not supported, so there will be no gmon.out.');
  const outcome = await runInTerminal(options, {
    prefix,
    passSignals: flags.s,
    debuggerKey: expectsGdb,
    traceToStdout: flags.f === '-',
  }).finished;
  closingLines(outcome).forEach(say);
  process.exitCode = exitCodeFor(outcome);
}

export function addSys161Command(program: Command, name: 'sys161' | 'trace161'): void {
  const flagList = [...traceFlagNames].map(([letter, meaning]) => `${letter} ${meaning}`).join(', ');
  program
    .command(name)
    .description(`Boot a kernel from the current folder, as System/161's ${name} does.`)
    .argument('<kernel>', 'the ELF file to boot')
    .argument('[arguments...]', 'for the kernel, such as "p testbin/palin; q"')
    .option('-c <config>', 'the machine configuration', 'sys161.conf')
    .option('-C <slot:option>', 'override an option, such as 31:ramsize=4M', repeated)
    .option('-D <count>', 'lose power at this disk write', wholeNumber(0, maxCount))
    .option('-f <file>', 'write the trace to a file, or with - to stdout')
    .option(
      '-p <port>',
      'listen for gdb on this port of 127.0.0.1, not on .sockets/gdb',
      wholeNumber(0, 65535),
    )
    .option('-P', 'accepted, but no profile is collected')
    .option('-s', 'pass Ctrl-C and Ctrl-Z to the kernel')
    .option('-t <flags>', `what to trace: ${flagList}`, toggleTraceFlags)
    .option('-w', 'wait for gdb before the first instruction')
    .option('-X', 'exit instead of waiting for a debugger')
    .option(
      '-Z <seconds>',
      'warn after so long with no user instruction, and stop after twice that',
      wholeNumber(2, maxCount),
    )
    .passThroughOptions()
    .action((kernel: string, words: string[], flags: Flags) =>
      boot(kernel, words, flags, name === 'trace161'),
    );
}
