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
  on('diagnose.changed', receive);
  onReconnect(load);
  load();
}
