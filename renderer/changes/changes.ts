// Which files differ from the project as first created or opened.
import { create } from 'zustand';
import type { ChangeKind } from '../../main/protocol/files';
import { saveDocument } from '../editor/disk';
import { openTab } from '../editor/tabs';
import { offerUndo } from '../files/undo';
import { messageOf } from '../shell/notifications';
import { call } from '../workbench/connection';
import { onFilesChange } from '../workbench/file-changes';
import { baseName } from '../workbench/paths';

const delayMilliseconds = 150;

export const useChanges = create<{ changes: Map<string, ChangeKind>; failure?: string }>(() => ({
  changes: new Map(),
}));

export function openDiff(path: string, preview = false): void {
  openTab({ kind: 'diff', argument: path, title: `${baseName(path)} (changes)`, preview });
}

/** Unsaved text is saved first, so that Undo brings all of it back. */
export async function discardChanges(path: string): Promise<void> {
  if (!(await saveDocument(path))) return;
  offerUndo(`Discarded the changes to ${baseName(path)}.`, await call('files.revert', { path }));
}

export function followChanges(): void {
  let timer: number | undefined;
  const refresh = (): void => {
    timer = undefined;
    call('files.changes').then(
      (list) =>
        useChanges.setState({
          changes: new Map(list.map(({ path, change }) => [path, change])),
          failure: undefined,
        }),
      (error: unknown) => useChanges.setState({ failure: messageOf(error) }),
    );
  };
  const refreshSoon = (): void => void (timer ??= window.setTimeout(refresh, delayMilliseconds));
  onFilesChange((paths) => paths.some((path) => !path.startsWith('.ide161/')) && refreshSoon());
  refreshSoon();
}
