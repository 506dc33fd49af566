import { useEffect, useState, type ReactNode } from 'react';
import type { FileEdit, Place } from '../../main/protocol/coursework';
import {
  Button,
  call,
  Dialog,
  DiffView,
  EmptyState,
  messageOf,
  openLocation,
  saveAll,
  showDialog,
  TextField,
  useSubmission,
} from '../api';

interface Preview {
  prototype: string;
  edits?: FileEdit[];
  problem?: string;
}

const previewDelayMs = 250;

function usePreview(prototype: string): Preview | undefined {
  const [preview, setPreview] = useState<Preview>();
  useEffect(() => {
    let isCurrent = true;
    const ask = async (): Promise<void> => {
      const answer = await call('coursework.previewCall', { prototype }).then(
        (edits) => ({ edits }),
        (error: unknown) => ({ problem: messageOf(error) }),
      );
      if (isCurrent) setPreview({ prototype, ...answer });
    };
    const timer = setTimeout(ask, previewDelayMs);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [prototype]);
  return preview;
}

function NewCallDialog({ close }: { close(handler?: Place): void }): ReactNode {
  const [prototype, setPrototype] = useState('');
  const preview = usePreview(prototype);
  const { busy, error, submit } = useSubmission();
  const isShown = preview?.prototype === prototype && preview.edits !== undefined;
  // Half a prototype is not a mistake yet.
  const problem = preview?.prototype === prototype && prototype.includes(')') ? preview.problem : undefined;
  return (
    <Dialog
      title="New system call"
      size="large"
      onClose={() => close()}
      onSubmit={() => isShown && submit(async () => close(await call('coursework.addCall', { prototype })))}
      footer={
        <>
          <Button onClick={() => close()}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={busy || !isShown}>
            Make these changes
          </Button>
        </>
      }
    >
      <TextField
        autoFocus
        label="Prototype, as programs will call it"
        className="mono"
        placeholder="int printint(int c)"
        maxLength={1000}
        value={prototype}
        error={problem ?? error}
        onChange={setPrototype}
      />
      {preview?.edits ? (
        <div className="scroll call-edits" tabIndex={0} role="group" aria-label="Changes">
          {preview.edits.map(({ path, before, after }) => (
            <section key={path} aria-label={path}>
              <h3 className="mono">
                {path} {before === null && <span className="badge">new</span>}
              </h3>
              <DiffView unified path={path} before={before ?? ''} after={after} />
            </section>
          ))}
        </div>
      ) : (
        <EmptyState title="The changes will show here">
          The call gets a number, both prototypes, a case and an empty handler. Nothing is written until you
          agree.
        </EmptyState>
      )}
    </Dialog>
  );
}

export async function newSystemCall(): Promise<void> {
  if (!(await saveAll())) return;
  const handler = await showDialog<Place>((close) => <NewCallDialog close={close} />);
  if (handler) await openLocation(handler);
}
