// Going to a place in the code, and back again.
import type { Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { create } from 'zustand';
import { fileTab, loadDocument } from './disk';
import { editorView, findDocument, forgetDocument, useCursor } from './documents';
import { activeFile, fileTabId, openTab, tabId, useTabs } from './tabs';

/** Lines and columns count from 1. With an end, the range is selected. */
export interface Location {
  file: string;
  line?: number;
  column?: number;
  endLine?: number;
  endColumn?: number;
}

export interface OpenOptions {
  /** False leaves the keyboard where it is. */
  focus?: boolean;
  /** Opens a tab that the next preview replaces. */
  preview?: boolean;
}

const maxHistory = 100;

export const useHistory = create<{ back: Location[]; forward: Location[] }>(() => ({
  back: [],
  forward: [],
}));

/** The offset of a line and column, kept within the text. */
export function offsetAt(doc: Text, line: number, column = 1): number {
  const { from, to } = doc.line(Math.min(Math.max(line, 1), doc.lines));
  return Math.min(from + Math.max(column, 1) - 1, to);
}

/** The text editor, when it is what the tab in front shows. */
export function activeEditor(): { path: string; view: EditorView } | null {
  const document = findDocument(activeFile());
  return document ? { path: document.path, view: editorView } : null;
}

export function focusEditor(): void {
  if (editorView.dom.clientHeight > 0) editorView.focus();
  else requestAnimationFrame(() => activeEditor()?.view.focus());
}

function currentLocation(): Location | null {
  const file = activeFile();
  const { line, column } = useCursor.getState();
  return file ? { file, line, column } : null;
}

let latest: Location | undefined;

async function goTo(location: Location, { focus = true, preview = false }: OpenOptions): Promise<void> {
  const { file, line, column, endLine, endColumn } = location;
  latest = location;
  if (!findDocument(file)) await loadDocument(file);
  if (preview && latest.file !== file) {
    // The user has moved on. Only a tab keeps a document in step with the disk.
    if (!useTabs.getState().tabs.some((tab) => tabId(tab) === fileTabId(file))) forgetDocument(file);
    return;
  }
  const wasInFront = activeFile() === file;
  openTab(fileTab(file, preview));
  const document = findDocument(file);
  if (document && line) {
    const { doc } = document.state;
    const anchor = offsetAt(doc, line, column);
    const head = endColumn ? offsetAt(doc, endLine ?? line, endColumn) : anchor;
    const y = wasInFront && isOnScreen(anchor) ? 'nearest' : 'center';
    document.dispatch({
      selection: { anchor, head },
      effects: EditorView.scrollIntoView(anchor, { y, yMargin: 40, xMargin: 60 }),
    });
  }
  if (document && focus) focusEditor();
}

function isOnScreen(offset: number): boolean {
  const { top } = editorView.lineBlockAt(offset);
  const { scrollTop, clientHeight } = editorView.scrollDOM;
  return top >= scrollTop && top < scrollTop + clientHeight;
}

/** Opens a file, at a line if one is given, and notes the place left for Back. It never rejects. */
export async function openLocation(location: Location, options: OpenOptions = {}): Promise<void> {
  const here = currentLocation();
  if (here && (here.file !== location.file || here.line !== (location.line ?? here.line))) {
    useHistory.setState(({ back }) => ({ back: [...back, here].slice(-maxHistory), forward: [] }));
  }
  await goTo(location, options);
}

export async function travel(direction: 'back' | 'forward'): Promise<void> {
  const history = useHistory.getState();
  const target = history[direction].at(-1);
  if (!target) return;
  const opposite = direction === 'back' ? 'forward' : 'back';
  const here = currentLocation();
  useHistory.setState({
    [direction]: history[direction].slice(0, -1),
    [opposite]: [...history[opposite], ...(here ? [here] : [])],
  });
  await goTo(target, { preview: true });
}
