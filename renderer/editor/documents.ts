// The files that are open: their text, undo history and standing against the disk.
import { isolateHistory } from '@codemirror/commands';
import { diff } from '@codemirror/merge';
import {
  Compartment,
  EditorState,
  Text,
  type Extension,
  type StateEffect,
  type Transaction,
  type TransactionSpec,
} from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { create } from 'zustand';
import type { FileContent, TextFile } from '../../main/protocol/files';
import { usePreferences } from '../theme/preferences';
import { Signal } from '../workbench/signal';
import { editorExtensions } from './setup';

export interface DocumentStatus {
  /** Why there is no text to edit. */
  notice?: Exclude<FileContent, TextFile> | { kind: 'error'; message: string };
  dirty?: boolean;
  /** What happened to the file since the text was loaded, while the user has yet to settle it. */
  onDisk?: 'changed' | 'deleted';
  saveError?: string;
  format?: Pick<TextFile, 'encoding' | 'lineEnd' | 'readOnly'>;
}

export const useDocuments = create<Record<string, DocumentStatus | undefined>>(() => ({}));
export const useCursor = create(() => ({ line: 1, column: 1, selected: 0 }));

export function setStatus(path: string, change: DocumentStatus): void {
  useDocuments.setState((all) => ({ [path]: { ...all[path], ...change } }));
}

const documents = new Map<string, TextDocument>();
const opened = new Signal<string>();
const edited = new Signal<string>();
const closed = new Signal<string>();
const wrapping = new Compartment();
const wrapSetting = (): Extension => (usePreferences.getState().wordWrap ? EditorView.lineWrapping : []);
export const textOf = (text: string): Text => Text.of(text.split('\n'));

/** The document that `editorView` holds. It may be hidden behind a tab of another kind. */
let shown: TextDocument | undefined;

export const editorView = new EditorView({
  dispatchTransactions: (transactions, view) => {
    view.update(transactions);
    shown?.adopt(view.state, transactions);
  },
});

export class TextDocument {
  state: EditorState;
  private scroll?: StateEffect<unknown>;

  constructor(
    readonly path: string,
    text: string,
    /** The text that the disk had at `version`, or null when that is not known. */
    public saved: Text | null,
    public version: string | null,
  ) {
    this.state = EditorState.create({
      doc: textOf(text),
      extensions: [editorExtensions(path, text), wrapping.of(wrapSetting())],
    });
  }

  get dirty(): boolean {
    return !this.saved?.eq(this.state.doc);
  }

  dispatch(spec: TransactionSpec): void {
    if (shown === this) return editorView.dispatch(spec);
    const transaction = this.state.update(spec);
    if (transaction.docChanged) this.scroll = this.scroll?.map(transaction.changes);
    this.adopt(transaction.state, [transaction]);
  }

  /** Changes only what differs, so that the cursor, marks and undo history stay useful. */
  replaceText(text: string): void {
    const changes = diff(this.state.doc.toString(), text, { scanLimit: 5000, timeout: 300 });
    this.dispatch({
      changes: changes.map(({ fromA, toA, fromB, toB }) => ({
        from: fromA,
        to: toA,
        insert: textOf(text.slice(fromB, toB)),
      })),
      // Or one Undo would take back the typing just before it too.
      annotations: isolateHistory.of('full'),
    });
  }

  markSaved(text: Text, { version, encoding, lineEnd, readOnly }: Omit<TextFile, 'text'>): void {
    this.saved = text;
    this.version = version;
    setStatus(this.path, {
      dirty: this.dirty,
      onDisk: undefined,
      saveError: undefined,
      format: { encoding, lineEnd, readOnly },
    });
  }

  adopt(state: EditorState, transactions: readonly Transaction[]): void {
    this.state = state;
    if (shown === this) publishCursor(state);
    if (!transactions.some((transaction) => transaction.docChanged)) return;
    const { dirty } = this;
    if (dirty !== useDocuments.getState()[this.path]?.dirty) setStatus(this.path, { dirty });
    edited.emit(this.path);
  }

  /** Notes where the view is scrolled to, before it is hidden or given another file. */
  leave(): void {
    if (editorView.dom.clientHeight > 0) this.scroll = editorView.scrollSnapshot();
  }

  show(): void {
    if (shown !== this) editorView.setState(this.state);
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    shown = this;
    editorView.dispatch({
      effects: this.scroll ?? EditorView.scrollIntoView(this.state.selection.main.head, { y: 'center' }),
    });
  }
}

function publishCursor({ doc, selection }: EditorState): void {
  const { head, from, to } = selection.main;
  const line = doc.lineAt(head);
  const next = { line: line.number, column: head - line.from + 1, selected: to - from };
  const now = useCursor.getState();
  if (now.line !== next.line || now.column !== next.column || now.selected !== next.selected)
    useCursor.setState(next);
}

export const findDocument = (path: string | null): TextDocument | undefined => documents.get(path ?? '');
export const allDocuments = (): TextDocument[] => [...documents.values()];

export function addDocument(document: TextDocument): void {
  documents.set(document.path, document);
  setStatus(document.path, { notice: undefined, dirty: document.dirty });
  opened.emit(document.path);
}

export function forgetDocument(path: string): void {
  const document = documents.get(path);
  documents.delete(path);
  useDocuments.setState(({ [path]: _forgotten, ...rest }) => rest, true);
  if (!document) return;
  if (shown === document) {
    shown = undefined;
    editorView.setState(EditorState.create());
  }
  closed.emit(path);
}

export function applyWordWrap(): void {
  for (const document of documents.values())
    document.dispatch({ effects: wrapping.reconfigure(wrapSetting()) });
}

/** The editor's text of an open file, saved or not. */
export const documentText = (path: string): string | undefined => documents.get(path)?.state.doc.toString();

export function unsavedTexts(): { path: string; text: string }[] {
  return allDocuments()
    .filter((document) => document.dirty)
    .map(({ path, state }) => ({ path, text: state.doc.toString() }));
}

export const onDocumentOpen = opened.listen;
export const onDocumentChange = edited.listen;
export const onDocumentClose = closed.listen;
