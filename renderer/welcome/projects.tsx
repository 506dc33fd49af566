// Opening, making and leaving projects. The window loads afresh once the workbench has switched.
import type { ProjectOrigin } from '../../main/protocol/app';
import { saveAll } from '../editor/disk';
import { flushDrafts } from '../editor/drafts';
import { pickFrom } from '../palette/palette-state';
import { showDialog } from '../shell/dialogs';
import { useApp } from '../workbench/app-state';
import { call } from '../workbench/connection';
import { flushRemembered } from '../workbench/remembered';
import { pickPath } from './path-picker';
import { NewProjectDialog } from './new-project';

/** Unsaved text stays with the project that is left, and comes back with it. */
async function prepareToLeave(): Promise<void> {
  await flushRemembered();
  if (!(await flushDrafts()) && !(await saveAll())) {
    throw new Error('Some text could be neither saved nor backed up, so this project stays open.');
  }
}

export async function openProject(folder: string): Promise<void> {
  await prepareToLeave();
  await call('app.openProject', { folder });
}

export async function chooseAndOpenProject(): Promise<void> {
  await pickPath({ kind: 'folder', title: 'Open a Project', action: 'Open', use: openProject });
}

export async function newProject(kind: ProjectOrigin['kind']): Promise<void> {
  await prepareToLeave();
  await showDialog((close) => <NewProjectDialog firstKind={kind} close={close} />);
}

export function chooseRecentProject(): void {
  const { recent, project } = useApp.getState();
  const others = recent.filter(({ folder }) => folder !== project?.folder);
  pickFrom(
    'Open a recent project',
    others.map(({ name, folder }) => ({ label: name, detail: folder, run: () => openProject(folder) })),
  );
}

export async function closeProject(): Promise<void> {
  await prepareToLeave();
  await call('app.closeProject');
}
