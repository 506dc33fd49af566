// The short reference for errno and the system calls.
import type { ReferenceEntry } from '../../protocol/language';
import { errnoSummary, errorCodes } from './errors';
import { systemCalls } from './system-calls';

export const referenceEntries: ReferenceEntry[] = [
  ...Object.entries(systemCalls).map(([name, [parameters, summary, errors]]): ReferenceEntry => ({
    kind: 'call',
    name,
    title: `${name}(${parameters})`,
    summary,
    errors: errors.split(' ').filter(Boolean),
  })),
  ...Object.entries({ errno: errnoSummary, ...errorCodes }).map(([name, summary]): ReferenceEntry => ({
    kind: 'error',
    name,
    title: name,
    summary,
    errors: [],
  })),
];

const byName = new Map(referenceEntries.map((entry) => [entry.name, entry]));

/** A call is also found by its number's name and its handler's: `SYS_read`, `sys_read`, `sys_exit`. */
export function referenceFor(name: string): ReferenceEntry | undefined {
  const call = /^(?:SYS|sys)_(.+)/.exec(name)?.[1];
  if (!call) return byName.get(name);
  return [call, `_${call}`, `__${call}`]
    .map((spelling) => byName.get(spelling))
    .find((entry) => entry?.kind === 'call');
}
