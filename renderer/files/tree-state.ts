// The folders of the project tree that are open, and what is in them.
import { create } from 'zustand';
import type { FileEntry } from '../../main/protocol/files';
import { onActiveFileChange } from '../editor/tabs';
import { reportError } from '../shell/notifications';
import { call } from '../workbench/connection';
import { onFilesChange } from '../workbench/file-changes';
import { ancestorsOf, isWithin } from '../workbench/paths';
import { remember, remembered } from '../workbench/remembered';

/** The installed system. The tree shows it as one folder at the top level. */
export const systemRoot = '.ide161/root';

interface TreeState {
  listings: Map<string, FileEntry[]>;
  expanded: string[];
  selected?: FileEntry;
}

export const useTree = create<TreeState>(() => ({ listings: new Map(), expanded: [] }));

const latestRequests = new Map<string, Promise<FileEntry[]>>();

async function load(folder: string): Promise<void> {
  const request = call('files.list', { path: folder });
  latestRequests.set(folder, request);
  try {
    const entries = await request;
    if (latestRequests.get(folder) !== request) return;
    useTree.setState(({ listings }) => ({ listings: new Map(listings).set(folder, entries) }));
  } catch (error) {
    setExpanded(folder, false);
    reportError(error);
  }
}

export function setExpanded(folder: string, isOpen: boolean): void {
  const { expanded } = useTree.getState();
  if (expanded.includes(folder) === isOpen) return;
  useTree.setState({
    expanded: isOpen ? [...expanded, folder] : expanded.filter((other) => other !== folder),
  });
  if (isOpen) void load(folder);
}

export function reveal(entry: FileEntry): void {
  for (const folder of ancestorsOf(entry.path)) if (folder !== '.ide161') setExpanded(folder, true);
  useTree.setState({ selected: entry });
}

export function followTree(): void {
  const reload = (paths: string[]): void => {
    const isTouched = (folder: string): boolean =>
      paths.some((path) => isWithin(path, folder) || isWithin(folder, path));
    for (const folder of ['', ...useTree.getState().expanded].filter(isTouched)) void load(folder);
  };
  useTree.setState({ expanded: remembered<string[]>('expanded', []) });
  useTree.subscribe(({ expanded }) => remember('expanded', expanded));
  onActiveFileChange((path) => path && reveal({ path, kind: 'file' }));
  onFilesChange(reload);
  reload(['']);
}
