import { CopyMinus, FilePlus, FolderPlus, HardDrive } from 'lucide-react';
import { useState, type DragEvent, type HTMLAttributes, type KeyboardEvent, type ReactNode } from 'react';
import type { FileEntry } from '../../main/protocol/files';
import { ChangeMark } from '../changes/change-mark';
import { useChanges } from '../changes/changes';
import { openLocation } from '../editor/navigation';
import { useProblems } from '../problems/problems';
import { Boundary } from '../shell/boundary';
import { matchesKey } from '../shell/keys';
import { attempt } from '../shell/notifications';
import { contributed } from '../shell/registry';
import { IconButton } from '../widgets/button';
import { FileIcon } from '../widgets/file-icon';
import { TreeList, type TreeRow } from '../widgets/tree-list';
import { ancestorsOf, baseName, isWithin } from '../workbench/paths';
import { deleteKey, entryMenu, isFixed } from './entry-menu';
import { createEntry, deleteEntry, folderOf, moveInto, projectEntry, renameEntry } from './operations';
import { setExpanded, systemRoot, useTree } from './tree-state';
import { undoLast } from './undo';

type DropHandlers = Pick<HTMLAttributes<HTMLDivElement>, 'onDragOver' | 'onDragLeave' | 'onDrop'>;

const draggedEntry = 'application/x-ide161-entry';

function onKeyDown(event: KeyboardEvent): void {
  const { selected } = useTree.getState();
  const entry = selected && !isFixed(selected) ? selected : undefined;
  const actions: [string, () => unknown][] = [
    ['F2', () => entry && renameEntry(entry)],
    [deleteKey, () => entry && deleteEntry(entry)],
    ['Mod+Z', undoLast],
  ];
  const [, action] = actions.find(([key]) => matchesKey(event.nativeEvent, key)) ?? [];
  if (!action) return;
  event.preventDefault();
  // A key that is held down must not eat its way through a folder.
  if (!event.repeat) void attempt(action);
}

function useDropping(): { target?: string; dropInto(folder: string): DropHandlers } {
  const [target, setTarget] = useState<string>();
  const accept = (event: DragEvent, next?: string): boolean => {
    if (!event.dataTransfer.types.includes(draggedEntry)) return false;
    event.preventDefault();
    event.stopPropagation();
    setTarget(next);
    return true;
  };
  const dropInto = (folder: string): DropHandlers => ({
    onDragOver: (event) => accept(event, folder),
    onDragLeave: (event) => accept(event),
    onDrop: (event) => {
      const text = event.dataTransfer.getData(draggedEntry);
      const entry = accept(event) ? (JSON.parse(text) as FileEntry) : undefined;
      if (entry && entry.path !== folder) void attempt(() => moveInto(entry, folder));
    },
  });
  return { target, dropInto };
}

function Tree(): ReactNode {
  const { listings, expanded, selected } = useTree();
  const changes = useChanges((state) => state.changes);
  const problems = useProblems((state) => state.byFile);
  const { target, dropInto } = useDropping();
  const changedFolders = new Set([...changes.keys()].flatMap(ancestorsOf));
  const withErrors = [...problems].filter(([, list]) => list[0].severity === 'error').map(([path]) => path);
  const broken = new Set([...withErrors, ...withErrors.flatMap(ancestorsOf)]);

  const toRow = (entry: FileEntry, level: number): TreeRow => {
    const { path } = entry;
    const isOpen = entry.kind === 'folder' ? expanded.includes(path) : undefined;
    const name = path === systemRoot ? path : baseName(path);
    const change = changes.get(path);
    return {
      id: path,
      level,
      label: change ? `${name}, ${change}` : name,
      expanded: isOpen,
      activate: (keep) =>
        isOpen === undefined
          ? openLocation({ file: path }, { preview: !keep, focus: keep })
          : setExpanded(path, !isOpen),
      menu: () => entryMenu(entry),
      attributes: {
        ...dropInto(folderOf(entry)),
        className: `row ${target && isWithin(path, target) ? 'drop-target' : ''}`,
        title: path === systemRoot ? 'The installed system: kernels, programs, sys161.conf and disks' : path,
        draggable: !isFixed(entry),
        onDragStart: (event) => event.dataTransfer.setData(draggedEntry, JSON.stringify(entry)),
      },
      content: (
        <>
          {entry.kind === 'file' && <FileIcon path={path} />}
          <span className={`spacer truncate ${broken.has(path) ? 'text-error' : (change ?? '')}`}>
            {name}
          </span>
          {change && <ChangeMark change={change} />}
          {changedFolders.has(path) && <span className="change-dot" />}
          {path === systemRoot && <HardDrive size={13} className="muted" />}
        </>
      ),
    };
  };
  const rowsIn = (folder: string, level: number): TreeRow[] =>
    (listings.get(folder) ?? []).flatMap((entry) => [
      toRow(entry, level),
      ...(expanded.includes(entry.path) ? rowsIn(entry.path, level + 1) : []),
    ]);
  const select = (path?: string): void =>
    useTree.setState({ selected: [...listings.values()].flat().find((entry) => entry.path === path) });

  return (
    <TreeList
      label="Project files"
      className="file-tree"
      data-autofocus
      rows={rowsIn('', 1)}
      selected={selected?.path}
      onSelect={select}
      menu={() => entryMenu(projectEntry)}
      onKeyDown={onKeyDown}
      {...dropInto('')}
    />
  );
}

export function FilesView(): ReactNode {
  return (
    <>
      <Tree />
      <div className="file-sections">
        {contributed('fileSections').map((FileSection, index) => (
          <Boundary key={index}>
            <FileSection />
          </Boundary>
        ))}
      </div>
    </>
  );
}

export function FilesActions(): ReactNode {
  return (
    <>
      <IconButton icon={FilePlus} label="New File" onClick={() => attempt(() => createEntry('file'))} />
      <IconButton icon={FolderPlus} label="New Folder" onClick={() => attempt(() => createEntry('folder'))} />
      <IconButton
        icon={CopyMinus}
        label="Collapse Folders"
        onClick={() => useTree.setState({ expanded: [], selected: undefined })}
      />
    </>
  );
}
