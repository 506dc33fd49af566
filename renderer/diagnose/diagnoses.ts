import { create } from 'zustand';
import type { Diagnosis } from '../../main/protocol/diagnose';
import { attempt, call, on, onReconnect, showConsole } from '../api';

/** `shown` is an index in `all`, or -1 once the banner is dismissed. */
export const useDiagnoses = create<{ all: Diagnosis[]; shown: number }>(() => ({ all: [], shown: -1 }));

/** The latest error, or else the first warning. */
function mostTelling(all: Diagnosis[]): number {
  const error = all.findLastIndex(({ severity }) => severity === 'error');
  return error >= 0 || all.length === 0 ? error : 0;
}

function receive(all: Diagnosis[]): void {
  useDiagnoses.setState({ all, shown: mostTelling(all) });
}

export function showDiagnosis(): void {
  receive(useDiagnoses.getState().all);
  showConsole();
}

export function followDiagnoses(): void {
  const load = (): void => void attempt(async () => receive(await call('diagnose.list')));
  on('diagnose.changed', (all) => {
    // More warnings are no reason to take away what is being read, or to bring back what was dismissed.
    if (all.length > 1 && all.at(-1)?.severity === 'warning') return useDiagnoses.setState({ all });
    receive(all);
    if (all.at(-1)?.severity === 'error') showConsole();
  });
  onReconnect(load);
  load();
}
