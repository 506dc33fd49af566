import { useEffect, useState, type ReactNode } from 'react';
import type { ProjectOrigin } from '../../main/protocol/app';
import { useSubmission } from '../shell/dialogs';
import { attempt } from '../shell/notifications';
import { Button } from '../widgets/button';
import { Dialog } from '../widgets/dialog';
import { TextField } from '../widgets/fields';
import { Banner, Spinner } from '../widgets/states';
import { useApp } from '../workbench/app-state';
import { call } from '../workbench/connection';
import { origins } from './origins';
import { pickPath } from './path-picker';

type Kind = ProjectOrigin['kind'];

function suggestName(kind: Kind, archive: string, taken: string[]): string {
  const fromArchive = kind === 'archive' && /([^\\/]+?)\.(zip|tgz|tar|tar\.gz)$/i.exec(archive)?.[1];
  const base = fromArchive || origins.find((origin) => origin.kind === kind)?.name || '';
  let name = base;
  for (let count = 2; taken.includes(name); count++) name = `${base}-${count}`;
  return name;
}

function useNamesIn(folder: string): string[] {
  const [names, setNames] = useState<string[]>([]);
  useEffect(() => {
    let isCurrent = true;
    void call('app.browse', { folder })
      .then(
        ({ entries }) => entries.map(({ name }) => name),
        () => [],
      )
      .then((found) => isCurrent && setNames(found));
    return () => void (isCurrent = false);
  }, [folder]);
  return names;
}

export function NewProjectDialog({ firstKind, close }: { firstKind: Kind; close(): void }): ReactNode {
  const [kind, setKind] = useState(firstKind);
  const [parent, setParent] = useState(useApp.getState().defaultParent);
  const [file, setFile] = useState('');
  const [typedName, setTypedName] = useState<string>();
  const suggestion = suggestName(kind, file, useNamesIn(parent));
  const name = typedName ?? suggestion;
  const { busy, error, submit } = useSubmission();

  const create = async (): Promise<void> => {
    if (kind === 'archive' && !file.trim()) throw new Error('Choose the archive that your course gave you.');
    if (!parent.trim()) throw new Error('Choose the folder that the project goes in.');
    const origin = kind === 'archive' ? { kind, file: file.trim() } : { kind };
    await call('app.newProject', { parent: parent.trim(), name: name.trim(), origin });
    close();
  };
  const browseArchive = (): Promise<void> =>
    pickPath({ kind: 'archive', title: 'Choose an Archive', action: 'Choose', use: setFile });
  const browseParent = (): Promise<void> =>
    pickPath({ kind: 'folder', title: 'Choose a Location', action: 'Choose', start: parent, use: setParent });

  return (
    <Dialog
      title="New Project"
      size="medium"
      onClose={close}
      onSubmit={() => submit(create)}
      footer={
        <>
          <Button onClick={close}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={busy}>
            {busy && <Spinner />}
            Create
          </Button>
        </>
      }
    >
      <div className="origins" role="radiogroup" aria-label="Start from">
        {origins.map((origin) => (
          <label key={origin.kind} className="origin">
            <input
              type="radio"
              name="origin"
              checked={kind === origin.kind}
              onChange={() => setKind(origin.kind)}
            />
            <strong>{origin.title}</strong>
            <span className="muted">{origin.text}</span>
          </label>
        ))}
      </div>
      {kind === 'archive' && (
        <div className="field-row labelled">
          <TextField
            label="Archive"
            autoFocus={firstKind === 'archive'}
            placeholder="The path of a .tar.gz or .zip"
            value={file}
            onChange={setFile}
          />
          <Button aria-label="Browse for the archive" onClick={() => attempt(browseArchive)}>
            Browse…
          </Button>
        </div>
      )}
      <TextField
        label="Name"
        autoFocus={firstKind !== 'archive'}
        value={name}
        onChange={setTypedName}
        onFocus={(event) => event.target.select()}
      />
      <div className="field-row labelled">
        <TextField
          label="Location"
          hint="The project gets a folder of its own in here."
          value={parent}
          onChange={setParent}
        />
        <Button aria-label="Browse for the location" onClick={() => attempt(browseParent)}>
          Browse…
        </Button>
      </div>
      {error && <Banner tone="error">{error}</Banner>}
    </Dialog>
  );
}
