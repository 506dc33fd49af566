// Find and replace within one file.
import {
  closeSearchPanel,
  findNext,
  findPrevious,
  getSearchQuery,
  openSearchPanel,
  replaceAll,
  replaceNext,
  SearchQuery,
  setSearchQuery,
} from '@codemirror/search';
import type { EditorState } from '@codemirror/state';
import { runScopeHandlers, type EditorView, type Panel } from '@codemirror/view';
import { ArrowDown, ArrowUp, ChevronDown, ChevronRight, Replace, ReplaceAll, X } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { create } from 'zustand';
import { IconButton } from '../widgets/button';
import { PatternInput } from '../widgets/pattern-input';

const maxCounted = 1000;
const useFind = create<{ replacing: boolean }>(() => ({ replacing: false }));

export function openFind(view: EditorView, replacing: boolean): void {
  useFind.setState({ replacing });
  openSearchPanel(view);
}

function describeMatches(state: EditorState, query: SearchQuery): string {
  if (!query.search) return '';
  if (!query.valid) return 'Bad pattern';
  const cursor = query.getCursor(state);
  let count = 0;
  let current = 0;
  for (let match = cursor.next(); !match.done && count < maxCounted; match = cursor.next()) {
    count++;
    if (match.value.from === state.selection.main.from && match.value.to === state.selection.main.to)
      current = count;
  }
  const total = count === maxCounted ? `${count}+` : count;
  return count === 0 ? 'No results' : current ? `${current} of ${total}` : `${total} found`;
}

function changeQuery(view: EditorView, change: Partial<ConstructorParameters<typeof SearchQuery>[0]>): void {
  const query = new SearchQuery({ ...getSearchQuery(view.state), literal: true, ...change });
  const { from } = view.state.selection.main;
  const ahead = query.valid && !('replace' in change) ? query.getCursor(view.state, from).next() : undefined;
  const selection = ahead && !ahead.done ? { anchor: ahead.value.from, head: ahead.value.to } : undefined;
  view.dispatch({ effects: setSearchQuery.of(query), selection, scrollIntoView: Boolean(selection) });
}

function FindPanel({ view, state }: { view: EditorView; state: EditorState }): ReactNode {
  const replacing = useFind((find) => find.replacing) && !state.readOnly;
  const query = getSearchQuery(state);
  const onEnter = (action: (event: KeyboardEvent) => void) => (event: KeyboardEvent) => {
    if (event.key === 'Enter') action(event);
  };
  return (
    <div
      className="find-panel"
      role="search"
      aria-label="Find in file"
      onKeyDown={(event) =>
        runScopeHandlers(view, event.nativeEvent, 'search-panel') && event.preventDefault()
      }
    >
      <IconButton
        icon={replacing ? ChevronDown : ChevronRight}
        label="Toggle Replace"
        aria-expanded={replacing}
        onClick={() => useFind.setState({ replacing: !replacing })}
      />
      <PatternInput
        label="Find"
        main-field="true"
        pattern={{
          text: query.search,
          matchCase: query.caseSensitive,
          wholeWord: query.wholeWord,
          regex: query.regexp,
        }}
        onChange={({ text, matchCase, wholeWord, regex }) =>
          changeQuery(view, { search: text, caseSensitive: matchCase, wholeWord, regexp: regex })
        }
        onKeyDown={onEnter((event) => (event.shiftKey ? findPrevious : findNext)(view))}
      />
      <div className="find-buttons">
        <span className="find-count muted" role="status">
          {describeMatches(state, query)}
        </span>
        <IconButton icon={ArrowUp} label="Previous Match" onClick={() => findPrevious(view)} />
        <IconButton icon={ArrowDown} label="Next Match" onClick={() => findNext(view)} />
        <IconButton icon={X} label="Close Find" onClick={() => closeSearchPanel(view)} />
      </div>
      {replacing && (
        <>
          <span />
          <input
            className="input"
            aria-label="Replace"
            placeholder="Replace"
            spellCheck={false}
            value={query.replace}
            onChange={(event) => changeQuery(view, { replace: event.target.value })}
            onKeyDown={onEnter(() => replaceNext(view))}
          />
          <div className="find-buttons">
            <IconButton icon={Replace} label="Replace Next" onClick={() => replaceNext(view)} />
            <IconButton icon={ReplaceAll} label="Replace All in File" onClick={() => replaceAll(view)} />
          </div>
        </>
      )}
    </div>
  );
}

export function createFindPanel(view: EditorView): Panel {
  const dom = document.createElement('div');
  const root = createRoot(dom);
  const draw = (): void => root.render(<FindPanel view={view} state={view.state} />);
  return {
    dom,
    top: true,
    mount: () => {
      flushSync(draw);
      dom.querySelector('input')?.select();
    },
    update: draw,
    destroy: () => queueMicrotask(() => root.unmount()),
  };
}
