// What every file's editor can do.
import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentLess, indentMore, redo } from '@codemirror/commands';
import { bracketMatching, foldGutter, foldKeymap, indentOnInput, indentUnit } from '@codemirror/language';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import {
  drawSelection,
  dropCursor,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  rectangularSelection,
  tooltips,
  type Command,
} from '@codemirror/view';
import { contributions } from '../shell/registry';
import { createFindPanel } from './find-panel';
import { editorLook } from './look';
import { languageOf } from './syntax';

/** Tabs, unless most of the file is indented with spaces. A Makefile's rules need tabs. */
function indentationOf(path: string, text: string): string {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (languageOf(path).name === 'Makefile' || count(/^\t/gm) >= count(/^ {2,}[^\s*]/gm)) return '\t';
  const width = [2, 3, 4].find((spaces) => count(new RegExp(`^ {${spaces}}[^\\s*]`, 'gm')) > 0);
  return ' '.repeat(width ?? 8);
}

const insertIndent: Command = (view) => {
  const { state } = view;
  if (state.readOnly || state.selection.ranges.some((range) => !range.empty)) return indentMore(view);
  view.dispatch(state.replaceSelection(state.facet(indentUnit)), {
    scrollIntoView: true,
    userEvent: 'input',
  });
  return true;
};

const editing: Extension = [
  lineNumbers(),
  foldGutter({
    markerDOM: (open) =>
      Object.assign(document.createElement('span'), { className: open ? 'fold-mark open' : 'fold-mark' }),
  }),
  highlightActiveLine(),
  highlightActiveLineGutter(),
  // Code pasted from a handout often has spaces that only look like spaces.
  highlightSpecialChars({ addSpecialChars: /[\u00a0\u2000-\u200a\u202f\u3000]/ }),
  highlightSelectionMatches({ minSelectionLength: 2 }),
  history(),
  drawSelection(),
  dropCursor(),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  search({ top: true, createPanel: createFindPanel }),
  // The panes clip what sticks out of them.
  tooltips({ parent: document.body }),
  EditorState.allowMultipleSelections.of(true),
  EditorView.clickAddsSelectionRange.of((event) => event.altKey && !event.shiftKey),
  rectangularSelection({ eventFilter: (event) => event.altKey && event.shiftKey }),
  keymap.of([
    ...closeBracketsKeymap,
    ...defaultKeymap,
    ...searchKeymap,
    ...historyKeymap,
    ...foldKeymap,
    { key: 'Mod-Shift-z', run: redo },
    { key: 'Tab', run: insertIndent, shift: indentLess },
  ]),
];

export function editorExtensions(path: string, text: string): Extension {
  return [
    // First, so that features' keys win and their gutters are leftmost.
    contributions.map((contribution) => contribution.editorExtension?.(path) ?? []),
    editing,
    editorLook,
    languageOf(path).extension,
    indentUnit.of(indentationOf(path, text)),
    EditorView.contentAttributes.of({ 'aria-label': `Editor: ${path}`, tabindex: '0' }),
  ];
}
