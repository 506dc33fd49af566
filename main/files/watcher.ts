// Reports changes that other programs make to the project.
import { watch as watchNatively } from 'node:fs';
import { basename, relative, sep } from 'node:path';
import { watch } from 'chokidar';
import { stateFolderName } from '../project/source-files';
import { isHidden, isInSystemRoot } from './tree';

/** `rewritten` when only the content changed. The empty path means that anything may have. */
type Notice = (path: string, rewritten: boolean) => void;
type Watching = (root: string, notice: Notice) => { close(): unknown };

/** Chokidar drops a file's second change within 50 ms of its first, so the file is read only after that. */
const settleMs = 70;
const batchMs = 15;

const withSlashes = (path: string): string => path.split(sep).join('/');

/** Out of watches, say. The window also looks again whenever it gets the focus, and every save checks first. */
const carryOn = (): void => undefined;

/** For Linux, which can only watch one folder at a time. */
export const folderByFolder: Watching = (root, notice) => {
  const pathOf = (file: string): string => withSlashes(relative(root, file));
  // Chokidar itself passes over a change of mode, and over a write that follows one within 5 ms.
  const noticeRaw = (event: string, name: string, details: unknown): void => {
    const { watchedPath } = details as { watchedPath?: string };
    if (event === 'change' && watchedPath && basename(watchedPath) === name)
      notice(pathOf(watchedPath), true);
  };
  return watch(root, {
    ignoreInitial: true,
    followSymlinks: false,
    ignorePermissionErrors: true,
    ignored: (file, stats) => {
      const path = pathOf(file);
      return path !== stateFolderName && isHidden({ path, kind: stats?.isDirectory() ? 'folder' : 'file' });
    },
  })
    .on('all', (event, file) => notice(pathOf(file), event === 'change'))
    .on('raw', noticeRaw)
    .on('ready', () => notice('', false))
    .on('error', carryOn);
};

/** Windows cannot rename a folder with a watched one inside it, and macOS would keep every file open. */
export const wholeTree: Watching = (root, notice) => {
  try {
    return watchNatively(root, { recursive: true }, (event, name) => {
      const path = withSlashes(name ?? '');
      if (!isHidden({ path, kind: 'file' })) notice(path, event === 'change');
    }).on('error', carryOn);
  } catch {
    return { close: carryOn };
  }
};

const usualWay = ['win32', 'darwin'].includes(process.platform) ? wholeTree : folderByFolder;

/** Returns the function that stops. */
export function watchProject(root: string, report: (paths: string[]) => void, way = usualWay): () => unknown {
  const batch = new Set<string>();
  let isClosed = false;
  const flush = (): void => {
    const paths = [...batch];
    batch.clear();
    if (!isClosed) report(paths);
  };
  const add = (path: string): void => {
    if (batch.size === 0) setTimeout(flush, batchMs).unref();
    batch.add(path);
  };
  const watcher = way(root, (path, rewritten) => {
    // A running machine writes its disks all the time.
    if (rewritten && isInSystemRoot(path) && /\.img$/i.test(path)) return;
    setTimeout(() => add(path), settleMs).unref();
  });
  return () => {
    isClosed = true;
    return watcher.close();
  };
}
