// Copies unsaved text to the workbench as it is typed, so that it outlives the window.
import type { Draft } from '../../main/protocol/files';
import { messageOf, notify } from '../shell/notifications';
import { currentProject } from '../workbench/app-state';
import { call, DisconnectedError, onReconnect } from '../workbench/connection';
import { findDocument, onDocumentChange, onDocumentClose, useDocuments } from './documents';

const delayMilliseconds = 200;
/** Paths whose latest state the workbench has not confirmed, with the number of that change. */
const unconfirmed = new Map<string, number>();
/** The stored drafts that this window knows of. Null for one that may or may not have arrived. */
const stored = new Map<string, Draft | null>();
let timer: number | undefined;
let changeCount = 0;
let hasWarned = false;

function draftOf(path: string): Draft | undefined {
  const document = findDocument(path);
  return document?.dirty
    ? { path, text: document.state.doc.toString(), version: document.version }
    : undefined;
}

/** What the workbench cannot take waits in the browser, for a window that opens at the same address. */
const browserKey = (): string => `drafts-1:${currentProject().folder}`;

function keepInBrowser(): void {
  const drafts = [...unconfirmed.keys()].flatMap((path) => draftOf(path) ?? []);
  try {
    if (drafts.length > 0) localStorage.setItem(browserKey(), JSON.stringify(drafts));
    else localStorage.removeItem(browserKey());
  } catch {
    // Storage is full or switched off. Closing the window asks first while anything is unconfirmed.
  }
}

function draftsInBrowser(): Draft[] {
  try {
    return JSON.parse(localStorage.getItem(browserKey()) ?? '[]') as Draft[];
  } catch {
    return [];
  }
}

async function send(path: string, changes: number): Promise<void> {
  const draft = draftOf(path);
  const known = stored.get(path);
  const project = currentProject().folder;
  // Sending the same again could replace newer text from a second window.
  const isStored = draft
    ? known?.text === draft.text && known.version === draft.version
    : known === undefined;
  try {
    if (!isStored) {
      stored.set(path, null);
      await (draft
        ? call('files.keepDraft', { project, ...draft })
        : call('files.dropDraft', { project, path }));
      if (unconfirmed.get(path) !== changes) return;
      if (draft) stored.set(path, draft);
      else stored.delete(path);
    }
    if (unconfirmed.get(path) === changes) unconfirmed.delete(path);
  } catch (error) {
    if (error instanceof DisconnectedError || hasWarned) return;
    hasWarned = true;
    notify({
      tone: 'warning',
      message: `Unsaved text cannot be backed up, so keep this window open. ${messageOf(error)}`,
    });
  }
}

/** Resolves with whether all unsaved text is now safe outside the window. */
export async function flushDrafts(): Promise<boolean> {
  clearTimeout(timer);
  timer = undefined;
  if (unconfirmed.size === 0) return true;
  await Promise.all([...unconfirmed].map(([path, changes]) => send(path, changes)));
  keepInBrowser();
  return ![...unconfirmed.keys()].some(draftOf);
}

function noteChange(path: string): void {
  unconfirmed.set(path, ++changeCount);
  timer ??= window.setTimeout(flushDrafts, delayMilliseconds);
}

/** Starts keeping drafts. Returns those to restore: the workbench's, and any newer ones in the browser. */
export function keepDrafts(fromWorkbench: Draft[]): Draft[] {
  const drafts = new Map([...fromWorkbench, ...draftsInBrowser()].map((draft) => [draft.path, draft]));
  for (const draft of fromWorkbench) stored.set(draft.path, draft);
  onDocumentChange(noteChange);
  onDocumentClose(noteChange);
  useDocuments.subscribe((all, before) => {
    for (const path of Object.keys(all))
      if (all[path] !== before[path] && (all[path]?.dirty || stored.has(path)) && findDocument(path))
        noteChange(path);
  });
  onReconnect(() => void flushDrafts());
  addEventListener('beforeunload', (event) => {
    const atRisk = timer === undefined && [...unconfirmed.keys()].some(draftOf);
    keepInBrowser();
    void flushDrafts();
    // Electron would refuse to close without a word.
    if (atRisk && !window.ide161) event.preventDefault();
  });
  return [...drafts.values()];
}
