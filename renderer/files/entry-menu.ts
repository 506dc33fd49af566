import type { FileEntry } from '../../main/protocol/files';
import { openDiff, useChanges } from '../changes/changes';
import { searchIn } from '../search/search';
import { formatKey, isMac } from '../shell/keys';
import { contributed } from '../shell/registry';
import type { MenuEntry } from '../widgets/context-menu';
import { chooseFolderFor, createEntry, deleteEntry, renameEntry } from './operations';
import { systemRoot } from './tree-state';

export const deleteKey = isMac ? 'Mod+Backspace' : 'Delete';

export const isFixed = ({ path }: FileEntry): boolean => path === '' || path === systemRoot;

export function entryMenu(entry: FileEntry): MenuEntry[][] {
  const { path, kind } = entry;
  const when = (condition: boolean, ...entries: MenuEntry[]): MenuEntry[] => (condition ? entries : []);
  return [
    [
      { label: 'New File…', run: () => createEntry('file', entry) },
      { label: 'New Folder…', run: () => createEntry('folder', entry) },
    ],
    contributed('treeActions')
      .filter((action) => action.when?.(entry) ?? true)
      .map((action) => ({ label: action.title, run: () => action.run(entry) })),
    [
      ...when(useChanges.getState().changes.has(path), { label: 'Show Changes', run: () => openDiff(path) }),
      ...when(kind === 'folder' && !path.startsWith(systemRoot), {
        label: 'Find in Folder…',
        run: () => searchIn(path),
      }),
      ...when(path !== '', { label: 'Copy Path', run: () => navigator.clipboard.writeText(path) }),
    ],
    when(
      !isFixed(entry),
      { label: 'Rename…', hint: 'F2', run: () => renameEntry(entry) },
      { label: 'Move to…', run: () => chooseFolderFor(entry) },
      { label: 'Delete', hint: formatKey(deleteKey), run: () => deleteEntry(entry) },
    ),
  ];
}
