import { CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import { unsavedTexts, useDocuments } from '../editor/documents';
import { Palette } from '../palette/palette';
import { Welcome } from '../welcome/welcome';
import { Button } from '../widgets/button';
import { Banner, EmptyState, Spinner } from '../widgets/states';
import { useApp, useStart } from '../workbench/app-state';
import { call, useConnection } from '../workbench/connection';
import { baseName } from '../workbench/paths';
import { Boundary } from './boundary';
import { Dialogs } from './dialogs';
import { attempt, Notifications } from './notifications';
import { Shell } from './shell';

function downloadUnsaved(): void {
  for (const { path, text } of unsavedTexts()) {
    const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
    Object.assign(document.createElement('a'), { href, download: baseName(path) }).click();
  }
}

function ConnectionBanner(): ReactNode {
  const isLost = useConnection(({ status }) => status === 'lost');
  const hasUnsaved = useDocuments((all) => Object.values(all).some((status) => status?.dirty));
  const download = (
    <Button small onClick={downloadUnsaved}>
      Download Unsaved Files
    </Button>
  );
  return (
    isLost && (
      <Banner tone="warning" actions={hasUnsaved && download}>
        The connection to IDE/161 is lost. You can go on editing while it reconnects. If <code>ide161</code>{' '}
        was started again, open the new address that it printed.
      </Banner>
    )
  );
}

async function leaveProject(): Promise<void> {
  await call('app.closeProject');
  location.reload();
}

function Screen(): ReactNode {
  const { ready, failure } = useStart();
  const hasProject = useApp((app) => app.project !== null);
  if (ready) return hasProject ? <Shell /> : <Welcome />;
  if (!failure)
    return (
      <div className="empty-state starting">
        <Spinner size={22} />
      </div>
    );
  const actions = (
    <div className="button-row">
      <Button onClick={() => attempt(leaveProject)}>Close the Project</Button>
      <Button variant="primary" onClick={() => location.reload()}>
        Try Again
      </Button>
    </div>
  );
  return (
    <EmptyState icon={CircleX} title="The project cannot be opened" action={actions}>
      {failure}
    </EmptyState>
  );
}

export function App(): ReactNode {
  return (
    <div className="fill">
      <ConnectionBanner />
      <Boundary>
        <Screen />
      </Boundary>
      <Palette />
      <Dialogs />
      <Notifications />
    </div>
  );
}
