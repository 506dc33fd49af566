import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** With no DIR, the window opens the current folder if that is a source tree, and else the welcome screen. */
export function startingFolder(given: string | undefined): string | undefined {
  return given ?? (existsSync(join('kern', 'conf')) ? '.' : undefined);
}
