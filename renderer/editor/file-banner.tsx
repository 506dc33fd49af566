// What stands between a file's text and the disk, and the ways out.
import type { ReactNode } from 'react';
import { showDialog } from '../shell/dialogs';
import { attempt } from '../shell/notifications';
import { Button } from '../widgets/button';
import { Dialog } from '../widgets/dialog';
import { DiffView } from '../widgets/diff-view';
import { Banner } from '../widgets/states';
import { call } from '../workbench/connection';
import { baseName } from '../workbench/paths';
import { checkAgainstDisk, saveDocument, takeDiskText } from './disk';
import { documentText, type DocumentStatus } from './documents';

/** Shows both texts. Keeping the editor's replaces only the version that was shown. */
export async function settleConflict(path: string): Promise<void> {
  const file = await call('files.read', { path });
  const theirs = file.kind === 'text' ? file.text : '';
  const answer = await showDialog<'disk' | 'mine'>((close) => (
    <Dialog
      title={`${baseName(path)} was changed outside the editor`}
      size="large"
      onClose={() => close()}
      footer={
        <>
          <Button onClick={() => close()}>Decide Later</Button>
          <Button onClick={() => close('disk')}>Use the Disk’s Version</Button>
          <Button variant="primary" onClick={() => close('mine')}>
            Save My Version
          </Button>
        </>
      }
    >
      {file.kind !== 'text' && (
        <Banner tone="warning">What is on disk now is not text that can be shown.</Banner>
      )}
      <div className="fill framed">
        <DiffView
          path={path}
          before={theirs}
          after={documentText(path) ?? ''}
          beforeLabel="On disk"
          afterLabel="In the editor"
        />
      </div>
    </Dialog>
  ));
  if (answer === 'disk') await takeDiskText(path);
  if (answer === 'mine') await saveDocument(path, { version: file.kind === 'text' ? file.version : null });
}

async function makeWritable(path: string, thenSave: boolean): Promise<void> {
  await call('files.makeWritable', { path });
  await (thenSave ? saveDocument(path) : checkAgainstDisk(path));
}

export function FileBanner({ path, status }: { path: string; status: DocumentStatus }): ReactNode {
  const action = (label: string, run: () => unknown): ReactNode => (
    <Button small onClick={() => attempt(run)}>
      {label}
    </Button>
  );
  const { saveError, onDisk, format } = status;
  const unlock = format?.readOnly && action('Make Writable', () => makeWritable(path, Boolean(saveError)));
  if (onDisk === 'changed' && !saveError) {
    return (
      <Banner tone="warning" actions={action('Compare…', () => settleConflict(path))}>
        This file changed on disk while you were editing it. Both versions are kept until you choose.
      </Banner>
    );
  }
  if (saveError) {
    return (
      <Banner tone="error" actions={unlock || action('Try Again', () => saveDocument(path))}>
        Not saved. {saveError} Your text is still here.
      </Banner>
    );
  }
  if (onDisk === 'deleted') {
    return (
      <Banner tone="warning" actions={action('Save It Again', () => saveDocument(path))}>
        This file was deleted or moved on disk. Its text is still here.
      </Banner>
    );
  }
  if (unlock) {
    return (
      <Banner tone="info" actions={unlock}>
        This file is read-only.
      </Banner>
    );
  }
  return (
    format?.encoding === 'Latin-1' && (
      <Banner tone="info">
        This file is not UTF-8, so it is shown as Latin-1. Letters that look wrong are still saved as they
        were.
      </Banner>
    )
  );
}
