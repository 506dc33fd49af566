// Copies unsaved text to the workbench as it is typed, so that it outlives the window.
import type { Draft } from '../../main/protocol/files';
import { messageOf, notify } from '../shell/notifications';
import { currentProject } from '../workbench/app-state';
import { call, DisconnectedError, onReconnect } from '../workbench/connection';
import { findDocument, onDocumentChange, onDocumentClose, useDocuments } from './documents';

const delayMilliseconds = 200;
/** Paths whose latest state the workbench has not confirmed, with a count of the changes. */
const unconfirmed = new Map<string, number>();
/** Paths that this window has, or may have, a stored draft of. */
const stored = new Set<string>();
let timer: number | undefined;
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
  try {
    if (draft) {
      stored.add(path);
      await call('files.keepDraft', draft);
    } else if (stored.has(path)) {
      await call('files.dropDraft', { path });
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
  unconfirmed.set(path, (unconfirmed.get(path) ?? 0) + 1);
  timer ??= window.setTimeout(flushDrafts, delayMilliseconds);
}

/** Starts keeping drafts. Returns those to restore: the workbench's, and any newer ones in the browser. */
export function keepDrafts(fromWorkbench: Draft[]): Draft[] {
  const drafts = new Map([...fromWorkbench, ...draftsInBrowser()].map((draft) => [draft.path, draft]));
  for (const path of drafts.keys()) stored.add(path);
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
