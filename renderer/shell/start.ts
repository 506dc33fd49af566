// Brings the window up: connects, starts the features and restores the last state.

import type { ProjectInfo } from '../../main/protocol/project';
import { flushDrafts } from '../editor/drafts';
import { restoreEditor } from '../editor/lifecycle';
import { focusEditor, openLocation } from '../editor/navigation';
import { activeTabOf, useTabs } from '../editor/tabs';
import { followPreferences, loadPreferences } from '../theme/preferences';
import { useApp, useStart } from '../workbench/app-state';
import { call, connect, on, onReconnect } from '../workbench/connection';
import { flushRemembered, loadRemembered } from '../workbench/remembered';
import { handleCommandKey } from './commands';
import type { Contribution } from './contribution';
import { restoreLayout } from './layout';
import { nativeMenuModel, obeyNativeMenu } from './menus';
import { attempt, messageOf, notify, reportError } from './notifications';
import { contributions } from './registry';
import { viewCommands } from './view-commands';

function followProject(project: ProjectInfo | null): void {
  if (project?.folder === useApp.getState().project?.folder) useApp.setState({ project });
  else location.reload();
}

/** A project that is opened for the first time shows the program that Build & Run would run. */
async function openFirstFile({ programs, settings }: ProjectInfo): Promise<void> {
  const file = programs.find(({ path }) => path === settings.program)?.sources[0] ?? 'kern/main/main.c';
  const content = await call('files.read', { path: file }).catch(() => null);
  if (content?.kind === 'text') await openLocation({ file }, { focus: false });
}

async function startProject(project: ProjectInfo): Promise<void> {
  const { remembered, drafts } = await call('files.windowState');
  loadRemembered(remembered);
  restoreLayout();
  for (const contribution of contributions) void attempt(() => contribution.activate?.());
  if (!(await restoreEditor(drafts))) await openFirstFile(project);
  addEventListener('beforeunload', () => void flushRemembered());
  addEventListener('visibilitychange', () => void Promise.all([flushRemembered(), flushDrafts()]));

  const showTitle = (): void => {
    const tab = activeTabOf(useTabs.getState());
    document.title = [tab?.title, project.name, 'IDE/161'].filter(Boolean).join(' – ');
  };
  showTitle();
  useTabs.subscribe(showTitle);
}

export async function startWindow(features: Contribution[]): Promise<void> {
  contributions.push(...features);
  contributions.push({ commands: viewCommands() });
  followPreferences();
  addEventListener('keydown', handleCommandKey, { capture: true });
  addEventListener('unhandledrejection', ({ reason }) => reportError(reason));
  on('app.problem', ({ message }) => notify({ tone: 'error', message }));
  on('app.command', ({ command }) => obeyNativeMenu(command));
  try {
    // The terminal measures its font once, so the font must be there first.
    await Promise.all([
      connect(),
      document.fonts.load('12px "JetBrains Mono Variable"').catch(() => undefined),
    ]);
    const app = await call('app.state');
    useApp.setState(app);
    loadPreferences(app.preferences);
    on('project.changed', followProject);
    onReconnect(() => void attempt(async () => followProject((await call('app.state')).project)));
    if (app.project) await startProject(app.project);
    if (app.front === 'desktop') call('app.setMenu', nativeMenuModel()).catch(reportError);
    useStart.setState({ ready: true });
    focusEditor();
  } catch (error) {
    useStart.setState({ failure: messageOf(error) });
  }
}
