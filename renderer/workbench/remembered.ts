// Small values that come back when the project is next opened. The workbench keeps them, because the
// port, and with it the origin of the browser's own storage, differs from one start to the next.
import type { CallInput } from '../../main/protocol';
import { currentProject } from './app-state';
import { call } from './connection';

const delayMilliseconds = 250;
const unsent = new Set<string>();
let values: Record<string, unknown> = {};
let timer: number | undefined;

export function loadRemembered(stored: Record<string, unknown>): void {
  values = stored;
}

export function remembered<Value>(key: string, fallback: Value): Value {
  const value = values[key];
  const isAlike = typeof value === typeof fallback && Array.isArray(value) === Array.isArray(fallback);
  return isAlike && value !== null ? (value as Value) : fallback;
}

/** `value` must survive JSON. */
export function remember(key: string, value: unknown): void {
  if (JSON.stringify(value) === JSON.stringify(values[key])) return;
  values[key] = value;
  unsent.add(key);
  timer ??= window.setTimeout(flushRemembered, delayMilliseconds);
}

export async function flushRemembered(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  const keys = [...unsent];
  unsent.clear();
  await Promise.all(
    keys.map((key) =>
      // Layout is not worth an error message. It is sent again with the next change.
      call('files.remember', {
        project: currentProject().folder,
        key,
        value: values[key],
      } as CallInput<'files.remember'>).catch(() => unsent.add(key)),
    ),
  );
}
