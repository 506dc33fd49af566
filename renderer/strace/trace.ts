import { create } from 'zustand';
import type { TracedCall } from '../../main/protocol/strace';
import { attempt, call, on, onReconnect } from '../api';

export const useTrace = create(() => ({
  calls: [] as TracedCall[],
  run: 0,
  total: 0,
  gaps: false,
  filter: '',
}));

let [isWatched, isLoading, isStale] = [false, false, true];

/** One request at a time, so that a flood of calls cannot get ahead of the window. */
async function load(): Promise<void> {
  if (isLoading) return;
  isLoading = true;
  try {
    while (isWatched && isStale) {
      isStale = false;
      useTrace.setState(await call('strace.list'));
    }
  } finally {
    isLoading = false;
  }
}

export function watchTrace(watched: boolean): void {
  isWatched = watched;
  void attempt(() => Promise.all([call('strace.watch', { on: watched }), load()]));
}

export function followTrace(): void {
  on('strace.changed', () => {
    isStale = true;
    void attempt(load);
  });
  onReconnect(() => {
    isStale = true;
    watchTrace(isWatched);
  });
}

export const callText = ({ name, arguments: given }: TracedCall): string => `${name}(${given})`;

export function matchingCalls(calls: TracedCall[], filter: string): TracedCall[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  return calls.filter((each) => {
    const text = `${each.program} ${callText(each)} = ${each.result ?? ''}`.toLowerCase();
    // A word after a minus leaves calls out, which `-write` does for a program that prints.
    return words.every((word) =>
      /^-[a-z_]/.test(word) ? !text.includes(word.slice(1)) : text.includes(word),
    );
  });
}
