import { on, onReconnect } from './connection';

/** Hears of files that changed. The empty path means that any may have, because events could have been missed. */
export function onFilesChange(listener: (paths: string[]) => void): void {
  on('files.changed', ({ paths }) => listener(paths));
  onReconnect(() => listener(['']));
  // Network drives send no change events.
  addEventListener('focus', () => listener(['']));
}
