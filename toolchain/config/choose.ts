// Chooses a config by how far the course has got in this tree. That a config builds says little:
// an untouched tree builds with most, and a finished one with configs for work that was never set.
import { resolveIn } from '../tree/paths';
import type { Snapshot } from '../tree/snapshot';
import { listConfigs, readConfig, type KernelConfig } from './config';

const withoutComments = (text: string): string => text.replace(/\/\*[^]*?(\*\/|$)|\/\/.*/g, '');

function someSourceHas(snapshot: Snapshot, config: KernelConfig | undefined, code: RegExp): boolean {
  return (config?.files ?? []).some(({ name }) => {
    const text = (name.endsWith('.c') && snapshot.read(resolveIn('kern', name))?.text) || '';
    return code.test(text) && code.test(withoutComments(text));
  });
}

/** Releases handle no call but these two. */
const ownSystemCall = /\bcase\s+SYS_(?!reboot\b|__time\b)/;
const tlbRefill = /\btlb_(write|random)\s*\(/i;
/** Releases leave this function empty. */
const workingLock = /\block_acquire\s*\([^()]*\)\s*\{[^}]*\b(while|P|thread_sleep|wchan_sleep)\s*\(/;

/** The likeliest config first, then those to fall back on if it does not build. */
export function rankConfigs(snapshot: Snapshot): string[] {
  const all = listConfigs(snapshot).map((name) => readConfig(snapshot, name));
  const numbered = all.filter(({ name }) => /^[A-Za-z_-]+\d+$/.test(name));
  const course = numbered.length > 0 ? numbered : all;
  const has = (option: string, on: boolean) => (config: KernelConfig) => config.options.get(option) === on;
  const plain = course.filter(has('dumbvm', true)).filter((config) => !config.options.get('synchprobs'));

  const start = all.find(({ name }) => /^(ASST0|DUMBVM)$/.test(name)) ?? course[0];
  const synchronisation = course.find(has('synchprobs', true));
  const systemCalls = plain.at(-1);
  // Later configs differ from the first without dumbvm in name only.
  const memory = [...course, ...all].find(has('dumbvm', false));

  const hasCalls =
    someSourceHas(snapshot, start, ownSystemCall) || someSourceHas(snapshot, memory, ownSystemCall);
  const ranked = [
    hasCalls && someSourceHas(snapshot, memory, tlbRefill) && memory,
    hasCalls && systemCalls,
    someSourceHas(snapshot, synchronisation, workingLock) && synchronisation,
    start,
  ];
  return [...new Set(ranked.flatMap((config) => (config ? config.name : [])))];
}
