// Reports changes that other programs make to the project.
import { relative, sep } from 'node:path';
import { watch } from 'chokidar';
import { stateFolderName } from '../project/source-files';
import { isHidden, isInSystemRoot } from './tree';

/** Chokidar drops a file's second change within 50 ms of its first, so the file is read only after that. */
const settleMs = 70;
const batchMs = 15;

/** The empty path is reported once watching has begun, for what changed before. Returns the function that stops. */
export function watchProject(root: string, report: (paths: string[]) => void): () => Promise<void> {
  const pathOf = (file: string): string => relative(root, file).split(sep).join('/');
  const batch = new Set<string>();
  const flush = (): void => {
    const paths = [...batch];
    batch.clear();
    if (!watcher.closed) report(paths);
  };
  const note = (path: string): void => {
    if (batch.size === 0) setTimeout(flush, batchMs).unref();
    batch.add(path);
  };
  const watcher = watch(root, {
    ignoreInitial: true,
    followSymlinks: false,
    ignorePermissionErrors: true,
    ignored: (file, stats) => {
      const path = pathOf(file);
      return path !== stateFolderName && isHidden({ path, kind: stats?.isDirectory() ? 'folder' : 'file' });
    },
  });
  watcher.on('all', (event, file) => {
    const path = pathOf(file);
    // A running machine writes its disks all the time.
    if (event === 'change' && isInSystemRoot(path) && /\.img$/i.test(path)) return;
    setTimeout(() => note(path), settleMs).unref();
  });
  watcher.on('ready', () => note(''));
  // Out of watches, say. The window also looks again whenever it gets the focus, and every save checks first.
  watcher.on('error', () => undefined);
  return () => watcher.close();
}
