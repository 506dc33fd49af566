import { on, onReconnect } from './connection';

type Listener = (paths: string[]) => void;

const listeners = new Set<Listener>();
let held: Set<string> | undefined;

function announce(paths: string[]): void {
  if (held) for (const path of paths) held.add(path);
  else for (const listener of listeners) listener(paths);
}

/** Hears of files that changed. The empty path means that any may have, because events could have been missed. */
export function onFilesChange(listener: Listener): void {
  if (listeners.size === 0) {
    on('files.changed', ({ paths }) => announce(paths));
    onReconnect(() => announce(['']));
    // Network drives send no change events.
    addEventListener('focus', () => announce(['']));
  }
  listeners.add(listener);
}

/** Keeps the views from reading files again while something more urgent needs the processor. */
export function holdFileChanges(milliseconds: number): void {
  if (held) return;
  const paths = (held = new Set<string>());
  setTimeout(() => {
    held = undefined;
    if (paths.size > 0) announce([...paths]);
  }, milliseconds);
}
