// Search and replace in the whole project.
import { create } from 'zustand';
import type { Replacement, SearchQuery, SearchResult } from '../../main/protocol/files';
import { saveDocument } from '../editor/disk';
import { onDocumentChange, unsavedTexts } from '../editor/documents';
import { activeEditor } from '../editor/navigation';
import { offerUndo } from '../files/undo';
import { focusView, showSideView, useLayout } from '../shell/layout';
import { messageOf, notify } from '../shell/notifications';
import { plural } from '../widgets/format';
import { call } from '../workbench/connection';
import { onFilesChange } from '../workbench/file-changes';

interface SearchState {
  query: SearchQuery;
  replacement: string;
  /** The last answer, and the query that it answers. */
  found?: SearchResult & { query: SearchQuery };
  failure?: string;
  busy: boolean;
}

const delayMilliseconds = 150;
let timer: number | undefined;
let latest = 0;

export const useSearch = create<SearchState>(() => ({
  query: { text: '', matchCase: false, wholeWord: false, regex: false, files: '' },
  replacement: '',
  busy: false,
}));

async function runSearch(): Promise<void> {
  const request = ++latest;
  const { query } = useSearch.getState();
  let outcome: Pick<SearchState, 'found' | 'failure'> = {};
  try {
    if (query.text)
      outcome = { found: { ...(await call('files.search', { query, unsaved: unsavedTexts() })), query } };
  } catch (error) {
    outcome = { failure: messageOf(error) };
  }
  if (request === latest) useSearch.setState({ found: outcome.found, failure: outcome.failure, busy: false });
}

function searchSoon(): void {
  clearTimeout(timer);
  timer = window.setTimeout(runSearch, delayMilliseconds);
}

export function changeQuery(change: Partial<SearchQuery>): void {
  latest++;
  useSearch.setState(({ query }) => ({ query: { ...query, ...change }, busy: true }));
  searchSoon();
}

/** Opens the view, with the editor's selection as the text to look for. */
export function showSearch(): void {
  const state = activeEditor()?.view.state;
  const text = state?.sliceDoc(state.selection.main.from, state.selection.main.to);
  if (text && /^.{1,200}$/.test(text) && activeEditor()?.view.hasFocus) changeQuery({ text, regex: false });
  showSideView('search');
  focusView('search');
}

export function searchIn(folder: string): void {
  changeQuery({ files: folder && `./${folder}` });
  showSearch();
}

/** Replaces what the list shows. Unsaved text that it would touch is saved first, so that Undo loses none. */
export async function replace(only?: Replacement['only']): Promise<void> {
  const { found, replacement: text } = useSearch.getState();
  if (!found) return;
  const listed = new Set(found.files.map(({ path }) => path));
  // A file whose unsaved text has no match may still have one on disk.
  const unsaved = unsavedTexts().filter(({ path }) =>
    only ? path === only.path : found.truncated || listed.has(path),
  );
  const skip = unsavedTexts()
    .filter(({ path }) => !found.truncated && !listed.has(path))
    .map(({ path }) => path);
  if ((await Promise.all(unsaved.map(({ path }) => saveDocument(path)))).includes(false)) return;
  const done = await call('files.replace', { query: found.query, text, only, skip });
  if (!done) return void notify({ tone: 'info', message: 'There was nothing to replace.' });
  offerUndo(
    `Replaced ${plural(done.matches, 'match', 'matches')} in ${plural(done.files, 'file')}.`,
    done.step,
  );
}

export function followSearch(): void {
  const isShown = (): boolean => useLayout.getState().sideView === 'search' && useLayout.getState().open.side;
  const refresh = (): void => void (isShown() && useSearch.getState().found && searchSoon());
  onFilesChange((paths) => paths.some((path) => !path.startsWith('.ide161/')) && refresh());
  onDocumentChange(refresh);
  useLayout.subscribe(
    (now, before) => (now.sideView !== before.sideView || now.open.side !== before.open.side) && refresh(),
  );
}
