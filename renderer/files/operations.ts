// Making, renaming, moving and deleting from the tree.
import type { FileEntry } from '../../main/protocol/files';
import { diskWorkDone } from '../editor/disk';
import { findDocument, unsavedTexts } from '../editor/documents';
import { followMove, openFiles } from '../editor/lifecycle';
import { openLocation } from '../editor/navigation';
import { fileTabId, removeTab } from '../editor/tabs';
import { pickFrom } from '../palette/palette-state';
import { askText } from '../shell/dialogs';
import { currentProject } from '../workbench/app-state';
import { call } from '../workbench/connection';
import { ancestorsOf, baseName, isWithin, joinPath, parentOf } from '../workbench/paths';
import { reveal, setExpanded, useTree } from './tree-state';
import { offerUndo } from './undo';

export const projectEntry: FileEntry = { path: '', kind: 'folder' };

export const folderOf = ({ path, kind }: FileEntry): string => (kind === 'folder' ? path : parentOf(path));

export async function createEntry(
  kind: FileEntry['kind'],
  beside = useTree.getState().selected ?? projectEntry,
): Promise<void> {
  const folder = folderOf(beside);
  const name = await askText({
    title: kind === 'file' ? 'New File' : 'New Folder',
    label: 'Name',
    hint: `It goes in ${folder || currentProject().name}.`,
    action: 'Create',
    submit: (typed) => call('files.create', { path: joinPath(folder, typed.trim()), kind }),
  });
  if (name === undefined) return;
  const path = joinPath(folder, name.trim());
  reveal({ path, kind });
  if (kind === 'file') await openLocation({ file: path });
}

async function move({ path: from, kind }: FileEntry, to: string): Promise<void> {
  if (to === from) return;
  await diskWorkDone();
  const inTheWay = unsavedTexts().find(({ path }) => isWithin(path, to) && !isWithin(path, from));
  if (inTheWay) throw new Error(`"${inTheWay.path}" is open with unsaved text. Save or close it first.`);
  await call('files.move', { from, to });
  followMove(from, to);
  for (const folder of useTree.getState().expanded.filter((path) => isWithin(path, from))) {
    setExpanded(folder, false);
    setExpanded(to + folder.slice(from.length), true);
  }
  reveal({ path: to, kind });
}

export const moveInto = (entry: FileEntry, folder: string): Promise<void> =>
  move(entry, joinPath(folder, baseName(entry.path)));

export async function renameEntry(entry: FileEntry): Promise<void> {
  const name = baseName(entry.path);
  await askText({
    title: `Rename ${name}`,
    label: 'New name',
    initial: name,
    selection: [0, name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length],
    action: 'Rename',
    submit: (typed) => move(entry, joinPath(parentOf(entry.path), typed.trim())),
  });
}

export async function chooseFolderFor(entry: FileEntry): Promise<void> {
  // A folder with no files in it is known only from the tree.
  const listed = [...useTree.getState().listings.values()].flat().filter(({ kind }) => kind === 'folder');
  const folders = new Set([
    '',
    ...(await call('files.all')).flatMap(ancestorsOf),
    ...listed.map(({ path }) => path),
  ]);
  const targets = [...folders].filter(
    (folder) => !isWithin(folder, entry.path) && folder !== parentOf(entry.path) && folder !== '.ide161',
  );
  pickFrom(
    `Move ${baseName(entry.path)} to`,
    targets
      .sort()
      .map((folder) => ({ label: folder || currentProject().name, run: () => moveInto(entry, folder) })),
  );
}

/** It asks nothing, because it can be undone. A tab with unsaved text stays open. */
export async function deleteEntry({ path }: FileEntry): Promise<void> {
  const siblings = useTree.getState().listings.get(parentOf(path)) ?? [];
  const index = siblings.findIndex((entry) => entry.path === path);
  await diskWorkDone();
  const step = await call('files.delete', { path });
  for (const open of openFiles())
    if (isWithin(open, path) && !findDocument(open)?.dirty) removeTab(fileTabId(open));
  useTree.setState({ selected: siblings[index + 1] ?? siblings[index - 1] });
  offerUndo(`Deleted ${baseName(path)}.`, step);
}
