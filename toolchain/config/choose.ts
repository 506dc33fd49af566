// Chooses a config by how far the course has got in this tree. That a config builds says little:
// an untouched tree builds with most, and a finished one with configs for work that was never set.
import { resolveIn } from '../tree/paths';
import type { Snapshot } from '../tree/snapshot';
import type { Family } from '../types';
import { listConfigs, readConfig, type KernelConfig } from './config';

const withoutComments = (text: string): string => text.replace(/\/\*[^]*?(\*\/|$)|\/\/.*/g, '');

function sourcesWith(snapshot: Snapshot, config: KernelConfig | undefined, code: RegExp): number {
  const names = new Set(config?.files.map(({ name }) => name).filter((name) => name.endsWith('.c')));
  const texts = [...names].map((name) => snapshot.read(resolveIn('kern', name))?.text ?? '');
  return texts.filter((text) => code.test(text) && code.test(withoutComments(text))).length;
}

/** Calls beyond those that a release handles. That of 1.99 comes with a start on four more. */
const ownSystemCall = (family: Family): RegExp =>
  new RegExp(`\\bSYS_(?!(reboot|__time${family === '1.99' ? '|write|_exit|getpid|waitpid' : ''})\\b)[a-z_]`);
const faultHandler = /\bvm_fault\s*\([^()]*\)\s*\{/;
const tlbRefill = /\btlb_(write|random)\s*\(/i;
/** Releases leave this function empty. */
const workingLock = /\block_acquire\s*\([^()]*\)\s*\{[^}]*\b(while|P|thread_sleep|wchan_sleep)\s*\(/;

/** Some courses give each assignment an option, such as A2, for students to put their work under. */
const assignmentOptions = (config: KernelConfig | undefined): string[] =>
  [...(config?.options ?? [])].flatMap(([option, on]) => (on && /^A\d$/.test(option) ? option : []));

/** One file under an option may be the course's own. Two are a student's work. */
function latestMarked(snapshot: Snapshot, course: KernelConfig[]): KernelConfig | undefined {
  return course.findLast((config, index) =>
    assignmentOptions(config)
      .filter((option) => !assignmentOptions(course[index - 1]).includes(option))
      .some((option) => sourcesWith(snapshot, config, new RegExp(`\\bOPT_${option}\\b`)) > 1),
  );
}

/** The likeliest config first, then those to fall back on if it does not build. */
export function rankConfigs(snapshot: Snapshot, family: Family): string[] {
  const every = listConfigs(snapshot).map((name) => readConfig(snapshot, name));
  const all = every.filter(({ name }) => !name.endsWith('-OPT') || every.length === 1);
  const numbered = all.filter(({ name }) => /^[A-Za-z_-]+\d+$/.test(name));
  const course = numbered.length > 0 ? numbered : all;
  const has = (option: string, on: boolean) => (config: KernelConfig) => config.options.get(option) === on;
  const isPlain = (config: KernelConfig): boolean =>
    has('dumbvm', true)(config) && !config.options.get('synchprobs');

  const start = all.find(({ name }) => /^(ASST0|DUMBVM)$/.test(name)) ?? course[0];
  const synchronisation = course.find(has('synchprobs', true));
  const plain = course.filter(isPlain);
  const systemCalls = plain.find((config) => assignmentOptions(config).includes('A2')) ?? plain.at(-1);
  // Later configs differ from the first without dumbvm in name only.
  const memory = [...course, ...all].find(has('dumbvm', false));

  const holds = (config: KernelConfig | undefined, code: RegExp): boolean =>
    sourcesWith(snapshot, config, code) > 0;
  const hasCalls = [start, systemCalls, memory].some((config) => holds(config, ownSystemCall(family)));
  const reached = [
    hasCalls && holds(memory, faultHandler) && holds(memory, tlbRefill) && memory,
    hasCalls && systemCalls,
    holds(synchronisation, workingLock) && synchronisation,
    start,
  ].filter((config) => !!config);
  const marked = latestMarked(snapshot, course);
  if (marked && course.indexOf(marked) > course.indexOf(reached[0])) reached.unshift(marked);
  return [...new Set(reached.map(({ name }) => name))];
}
