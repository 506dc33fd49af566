// Moves text between documents and the disk.
import type { Draft, FileContent } from '../../main/protocol/files';
import { messageOf, notify } from '../shell/notifications';
import { call } from '../workbench/connection';
import { baseName } from '../workbench/paths';
import { Signal } from '../workbench/signal';
import {
  addDocument,
  allDocuments,
  findDocument,
  setStatus,
  TextDocument,
  textOf,
  useDocuments,
} from './documents';
import { fileTabId, openTab, removeTab, type Tab } from './tabs';

const saved = new Signal<string>();
const turns = new Map<string, Promise<unknown>>();

export const onDocumentSave = saved.listen;

export const fileTab = (path: string, preview = false): Tab => ({
  kind: 'file',
  argument: path,
  title: baseName(path),
  preview,
});

/** Reads and saves of one file take turns, or an old answer could replace newer text. */
function inTurn<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const result = (turns.get(path) ?? Promise.resolve()).then(work);
  turns.set(
    path,
    result.catch(() => undefined),
  );
  return result;
}

/** A document counts as unsaved until its save is answered, so wait for this before acting on `dirty`. */
export const diskWorkDone = (): Promise<unknown> => Promise.all(turns.values());

/** Makes the document for a file, or a notice that says why there is none. */
export function loadDocument(path: string): Promise<void> {
  return inTurn(path, async () => {
    if (findDocument(path)) return;
    const file = await call('files.read', { path }).catch((error: unknown) => ({
      kind: 'error' as const,
      message: messageOf(error),
    }));
    if (file.kind !== 'text') return setStatus(path, { notice: file });
    const document = new TextDocument(path, file.text, null, null);
    document.markSaved(document.state.doc, file);
    addDocument(document);
  });
}

/** Brings back unsaved text. One Undo gives what is on the disk. */
export async function restoreDraft({ path, text, version }: Draft): Promise<void> {
  await loadDocument(path);
  const document = findDocument(path);
  if (!document) {
    const missing = useDocuments.getState()[path]?.notice?.kind === 'missing';
    addDocument(new TextDocument(path, text, null, version));
    return setStatus(path, { onDisk: missing ? 'deleted' : 'changed' });
  }
  document.replaceText(text);
  if (!document.dirty || document.version === version) return;
  document.version = version;
  document.saved = null;
  setStatus(path, { onDisk: 'changed' });
}

function reconcile(document: TextDocument, file: FileContent): void {
  const { path } = document;
  if (file.kind !== 'text') {
    if (!document.dirty && file.kind === 'missing') return setStatus(path, { onDisk: 'deleted' });
    return setStatus(path, { onDisk: file.kind === 'missing' ? 'deleted' : 'changed' });
  }
  const text = textOf(file.text);
  if (file.version === document.version) {
    const { saveError } = useDocuments.getState()[path] ?? {};
    document.markSaved(text, file);
    return setStatus(path, { saveError });
  }
  if (document.dirty && !text.eq(document.state.doc) && !document.saved?.eq(text)) {
    return setStatus(path, { onDisk: 'changed' });
  }
  const wasClean = !document.dirty;
  document.markSaved(text, file);
  if (wasClean) document.replaceText(file.text);
}

/** After a change on disk: a clean document follows it, and a dirty one is marked for the user to settle. */
export function checkAgainstDisk(path: string): Promise<void> {
  if (!findDocument(path)) return loadDocument(path);
  return inTurn(path, async () => {
    const file = await call('files.read', { path });
    const document = findDocument(path);
    if (document) reconcile(document, file);
  });
}

/** Gives up the editor's text for the disk's. Undo brings it back. */
export function takeDiskText(path: string): Promise<void> {
  return inTurn(path, async () => {
    const file = await call('files.read', { path });
    const document = findDocument(path);
    if (file.kind !== 'text') return removeTab(fileTabId(path));
    document?.markSaved(textOf(file.text), file);
    document?.replaceText(file.text);
  });
}

/** Resolves with whether the text is now on disk. If not, the file's tab says why and keeps the text. */
export function saveDocument(path: string, overwrite?: { version: string | null }): Promise<boolean> {
  return inTurn(path, async () => {
    const document = findDocument(path);
    const isGone = useDocuments.getState()[path]?.onDisk === 'deleted';
    if (!document || !(document.dirty || isGone || overwrite)) return true;
    const { doc } = document.state;
    try {
      const result = await call('files.save', {
        path,
        text: doc.toString(),
        version: (overwrite ?? document).version,
        overwrite: Boolean(overwrite),
      });
      if (result.status === 'saved') {
        const before = useDocuments.getState()[path]?.format?.encoding;
        if (
          before === 'Latin-1' &&
          result.file.encoding !== before &&
          /[\u0100-\uffff]/.test(doc.toString())
        ) {
          notify({
            tone: 'info',
            message: `${baseName(path)} is now UTF-8, because Latin-1 cannot hold all of its text. Edit > Undo a Delete or Replace has the old file.`,
          });
        }
        document.markSaved(doc, result.file);
        saved.emit(path);
        return true;
      }
      setStatus(path, { onDisk: 'changed' });
    } catch (error) {
      setStatus(path, { saveError: messageOf(error) });
    }
    openTab(fileTab(path));
    return false;
  });
}

/** Resolves with false if any file could not be saved. That file is then in front, with the reason. */
export async function saveAll(): Promise<boolean> {
  await diskWorkDone();
  const dirty = allDocuments().filter((document) => document.dirty);
  const results = await Promise.all(dirty.map((document) => saveDocument(document.path)));
  return results.every(Boolean);
}
