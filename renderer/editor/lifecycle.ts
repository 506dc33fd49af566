// Ties tabs, documents and the disk together: restoring, closing, renaming and following changes.
import type { Draft } from '../../main/protocol/files';
import { choose } from '../shell/dialogs';
import { reportError } from '../shell/notifications';
import { usePreferences } from '../theme/preferences';
import { plural } from '../widgets/format';
import { onFilesChange } from '../workbench/file-changes';
import { isWithin } from '../workbench/paths';
import { remember, remembered } from '../workbench/remembered';
import { Signal } from '../workbench/signal';
import { checkAgainstDisk, diskWorkDone, fileTab, loadDocument, restoreDraft, saveDocument } from './disk';
import {
  addDocument,
  applyWordWrap,
  findDocument,
  forgetDocument,
  onDocumentChange,
  setStatus,
  TextDocument,
  useCursor,
  useDocuments,
} from './documents';
import { keepDrafts } from './drafts';
import {
  activeFile,
  fileTabId,
  keepTab,
  openTab,
  removeTab,
  replaceTab,
  tabId,
  useTabs,
  type Tab,
} from './tabs';

const moved = new Signal<{ from: string; to: string }>();

/** A file or a folder was renamed or moved in the tree. */
export const onFileMove = moved.listen;

const filesOf = (tabs: Tab[]): string[] =>
  tabs.filter((tab) => tab.kind === 'file').map((tab) => tab.argument);

export const openFiles = (): string[] => filesOf(useTabs.getState().tabs);

/** Asks what to do with unsaved text, then closes the tabs. */
export async function closeTabs(tabs: Tab[]): Promise<void> {
  const unsaved = (): string[] => filesOf(tabs).filter((path) => findDocument(path)?.dirty);
  if (unsaved().length > 0) await diskWorkDone();
  const dirty = unsaved();
  if (dirty.length > 0) {
    const answer = await choose({
      title: `Save the changes to ${dirty.length === 1 ? fileTab(dirty[0]).title : plural(dirty.length, 'file')}?`,
      message: 'They are lost if you do not save them.',
      choices: ['Don’t Save', 'Save'],
    });
    if (!answer) return;
    if (answer === 'Save' && (await Promise.all(dirty.map((path) => saveDocument(path)))).includes(false))
      return;
  }
  for (const tab of tabs) removeTab(tabId(tab));
}

/** Points the tabs of a moved file or folder at its new place, with their unsaved text. */
export function followMove(from: string, to: string): void {
  for (const path of openFiles().filter((open) => isWithin(open, from))) {
    const target = to + path.slice(from.length);
    const old = findDocument(path);
    removeTab(fileTabId(target));
    setStatus(target, { ...useDocuments.getState()[path], onDisk: undefined });
    if (old) {
      const document = new TextDocument(target, old.state.doc.toString(), old.saved, old.version);
      addDocument(document);
      document.dispatch({ selection: old.state.selection });
    }
    replaceTab(fileTabId(path), fileTab(target));
    checkAgainstDisk(target).catch(reportError);
  }
  moved.emit({ from, to });
}

function rememberTabs(): void {
  const cursors = openFiles().map((path) => [path, findDocument(path)?.state.selection.main.head ?? 0]);
  remember('tabs', { ...useTabs.getState(), cursors: Object.fromEntries(cursors) });
}

function followTabs(): void {
  let inFront: TextDocument | undefined;
  const showActive = (): void => {
    const document = findDocument(activeFile());
    if (document === inFront) return;
    if (inFront === findDocument(inFront?.path ?? null)) inFront?.leave();
    inFront = document;
    document?.show();
  };
  useTabs.subscribe(({ tabs }, before) => {
    showActive();
    const open = new Set(filesOf(tabs));
    for (const path of filesOf(before.tabs)) if (!open.has(path)) forgetDocument(path);
  });
  useDocuments.subscribe(showActive);
  onDocumentChange((path) => findDocument(path)?.dirty && keepTab(fileTabId(path)));
}

function followDisk(): void {
  onFilesChange((paths) => {
    const touched = openFiles().filter((open) => paths.some((path) => isWithin(open, path)));
    for (const path of touched) checkAgainstDisk(path).catch(reportError);
  });
}

const isTab = (tab?: Tab): tab is Tab =>
  [tab?.kind, tab?.argument, tab?.title].every((field) => typeof field === 'string');

/** Brings back the tabs and the unsaved text. Resolves with false if this project never had any. */
export async function restoreEditor(storedDrafts: Draft[]): Promise<boolean> {
  followTabs();
  usePreferences.subscribe((now, before) => now.wordWrap !== before.wordWrap && applyWordWrap());
  const last = remembered<{ tabs?: Tab[]; recent?: string[]; cursors?: Record<string, number> }>('tabs', {});
  const tabs = [last.tabs].flat().filter(isTab);
  const recent = [...new Set([last.recent ?? [], tabs.map(tabId)].flat())].filter((id) =>
    tabs.some((tab) => tabId(tab) === id),
  );
  const drafts = keepDrafts(storedDrafts);
  await Promise.all([...filesOf(tabs).map(loadDocument), ...drafts.map(restoreDraft)]);
  for (const [path, offset] of Object.entries(last.cursors ?? {})) {
    const document = findDocument(path);
    document?.dispatch({ selection: { anchor: Math.min(offset >>> 0, document.state.doc.length) } });
  }
  useTabs.setState({ tabs, recent });
  for (const path of openFiles()) {
    if (useDocuments.getState()[path]?.notice?.kind === 'missing') removeTab(fileTabId(path));
  }
  for (const { path } of drafts) {
    if (openFiles().includes(path)) keepTab(fileTabId(path));
    else openTab(fileTab(path));
  }
  useTabs.subscribe(rememberTabs);
  useCursor.subscribe(rememberTabs);
  followDisk();
  return last.tabs !== undefined || drafts.length > 0;
}
