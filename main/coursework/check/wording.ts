// How a verdict speaks of calls, output and runs that went wrong.
import type { Diagnostic } from '../../../toolchain';
import type { PartResult, Pointer } from '../../protocol/coursework';
import type { Value } from '../assignment/rule';
import type { Sources } from '../sources';
import type { Run } from './bench';
import { readable } from './output';

export type Verdict = Pick<PartResult, 'passed' | 'reason'> & Partial<Pick<PartResult, 'advice' | 'runs'>>;

const longestQuote = 70;

export function quote(text: string): string {
  const cut = text.length > longestQuote;
  return cut
    ? `${JSON.stringify(`${text.slice(0, 24)}…${text.slice(-12)}`)} (${text.length} characters)`
    : JSON.stringify(text);
}

export const spell = (value: Value): string => (typeof value === 'number' ? String(value) : quote(value));

export const spellCall = (name: string, args: Value[]): string => `${name}(${args.map(spell).join(', ')})`;

export function printed(output: string): string {
  const text = readable(output).trim();
  return text === '' ? 'printed nothing' : `printed ${quote(text)}`;
}

export function errorName(sources: Sources, code: number): string {
  const define = new RegExp(String.raw`^#define\s+(E[A-Z0-9]+)\s+${code}\b`, 'm');
  return define.exec(sources.text('kern/include/kern/errno.h'))?.[1] ?? `a stray error code, ${code},`;
}

export function pointerTo({ file, line, message }: Diagnostic): Pointer {
  return file ? { text: `${file}:${line}: ${message}`, place: { file, line } } : { text: message };
}

const overruns = {
  time: 'it was still running when the time ran out',
  calls: 'it kept making system calls without end',
  output: 'it kept printing without end',
};

/** The first line of a panic, with the complaint that OS/161 prints before it. */
export function panicOf({ bootOutput, console, ending }: Run): string | undefined {
  if (ending.reason === 'idle') return undefined;
  const text = readable(bootOutput + console);
  return (
    /(Fatal user mode trap.*|Assertion failed.*)/.exec(text.includes('panic: ') ? text : '')?.[1] ??
    /panic: (.*)/.exec(text)?.[1]
  );
}

/** Why a run did not get further, as a clause. */
export function mishap(run: Run): string {
  const panic = panicOf(run);
  const { reason, message } = run.ending;
  if (panic !== undefined) return `the kernel panicked: ${JSON.stringify(panic.trim().slice(0, 200))}`;
  if (run.calls.at(-1)?.answer?.repeats)
    return 'the kernel did not advance `tf_epc`, so the call repeats for ever';
  if (run.overran) return overruns[run.overran];
  if (reason === 'halted') return 'the kernel turned the machine off';
  if (reason === 'timeout') return overruns.time;
  if (reason === 'fault') return `the kernel crashed (${message?.replace(/\.$/, '')})`;
  const isInCall = run.calls.length > 0 && !run.calls.at(-1)?.answer;
  if (reason === 'stuck' && (isInCall || !run.started)) return 'the kernel hung';
  const lastWords = (output: string): string => readable(output).trim().split('\n').slice(-3).join('\n');
  if (!run.started) return `the kernel did not start the program, and ${printed(lastWords(run.console))}`;
  if (run.threadEnded) return `the program was ended, and the kernel ${printed(lastWords(run.ownOutput))}`;
  return isInCall ? 'its thread never came back from the kernel' : 'it is stuck in a loop';
}
