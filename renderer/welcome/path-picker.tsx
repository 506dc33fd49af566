// Chooses a folder or an archive. A browser's own picker would show the wrong machine, and gives no paths.
import { ArrowUp, FileArchive, Folder, House } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { FolderListing } from '../../main/protocol/app';
import { showDialog, useSubmission } from '../shell/dialogs';
import { messageOf } from '../shell/notifications';
import { Button, IconButton } from '../widgets/button';
import { Dialog } from '../widgets/dialog';
import { TextField } from '../widgets/fields';
import { moveFocusByKey } from '../widgets/roving-focus';
import { Spinner } from '../widgets/states';
import { useApp } from '../workbench/app-state';
import { call } from '../workbench/connection';

interface PathQuestion {
  kind: 'folder' | 'archive';
  title: string;
  /** The label of the button. */
  action: string;
  start?: string;
  /** If it throws, the picker stays open and shows the message. */
  use(path: string): unknown;
}

function PathPicker({ question, close }: { question: PathQuestion; close(): void }): ReactNode {
  const { kind, title, action, start = useApp.getState().defaultParent } = question;
  const [path, setPathOnly] = useState(start);
  const [listing, setListing] = useState<FolderListing>();
  const [browseError, setBrowseError] = useState<string>();
  const { busy, error, submit, clearError } = useSubmission();
  const setPath = (next: string): void => {
    setPathOnly(next);
    setBrowseError(undefined);
    clearError();
  };
  const list = useRef<HTMLDivElement>(null);

  // The list follows the path while that names a folder, and otherwise stays where it was.
  useEffect(() => {
    let isCurrent = true;
    call('app.browse', { folder: path || undefined }).then(
      (next) => isCurrent && setListing(next),
      () => undefined,
    );
    return () => void (isCurrent = false);
  }, [path]);

  const enter = async (folder?: string): Promise<void> => {
    try {
      const next = await call('app.browse', { folder });
      setListing(next);
      setPath(next.folder);
      list.current?.focus();
      list.current?.scrollTo(0, 0);
    } catch (failure) {
      setBrowseError(messageOf(failure));
    }
  };
  const finish = (chosen: string): Promise<void> =>
    submit(async () => {
      setBrowseError(undefined);
      await question.use(chosen);
      close();
    });
  // The second click of a double click on a folder lands on whatever is inside it.
  const choose = (entry: FolderListing['entries'][number], clicks: number): unknown => {
    if (clicks > 1) return entry.kind === 'archive' && entry.path === path && finish(path);
    return entry.kind === 'folder' ? enter(entry.path) : setPath(entry.path);
  };
  const entries = listing?.entries.filter((entry) => entry.kind === 'folder' || kind === 'archive') ?? [];

  return (
    <Dialog
      title={title}
      size="medium"
      onClose={close}
      onSubmit={() => finish(path)}
      footer={
        <>
          <Button onClick={close}>Cancel</Button>
          <Button
            type="submit"
            variant="primary"
            disabled={busy || !path || (kind === 'archive' && path === listing?.folder)}
          >
            {busy && <Spinner />}
            {action}
          </Button>
        </>
      }
    >
      <div className="field-row">
        <TextField
          label="Path"
          hideLabel
          autoFocus
          value={path}
          error={browseError ?? error}
          onChange={setPath}
        />
        <IconButton
          icon={ArrowUp}
          label="Parent Folder"
          disabled={!listing?.parent}
          onClick={() => enter(listing?.parent ?? undefined)}
        />
        <IconButton icon={House} label="Home Folder" onClick={() => enter()} />
      </div>
      <div
        ref={list}
        className="path-list framed"
        role="group"
        aria-label="Folder contents"
        tabIndex={0}
        onKeyDown={(event) => moveFocusByKey(event, '.row', 'vertical')}
      >
        {entries.map((entry) => (
          <button
            key={entry.path}
            type="button"
            className="row"
            tabIndex={-1}
            aria-current={entry.path === path}
            onClick={(event) => choose(entry, event.detail)}
          >
            {entry.kind === 'folder' ? (
              <Folder size={15} className="muted" />
            ) : (
              <FileArchive size={15} className="text-info" />
            )}
            <span className="truncate">{entry.name}</span>
          </button>
        ))}
        {listing && entries.length === 0 && (
          <p className="empty-state">No {kind === 'archive' ? 'archives or ' : ''}folders in here.</p>
        )}
      </div>
    </Dialog>
  );
}

export async function pickPath(question: PathQuestion): Promise<void> {
  if (useApp.getState().front === 'browser') {
    return showDialog((close) => <PathPicker question={question} close={() => close()} />);
  }
  const path = await call('app.pick', { kind: question.kind });
  if (path) await question.use(path);
}
