// How code looks. The colours are theme tokens, so one definition serves light and dark.
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

export const codeHighlighter = HighlightStyle.define([
  { tag: [tags.keyword, tags.heading], color: 'var(--syntax-keyword)' },
  { tag: [tags.typeName, tags.standard(tags.variableName)], color: 'var(--syntax-type)' },
  {
    tag: [
      tags.function(tags.variableName),
      tags.function(tags.propertyName),
      tags.function(tags.definition(tags.variableName)),
      tags.labelName,
    ],
    color: 'var(--syntax-function)',
  },
  { tag: [tags.string, tags.character], color: 'var(--syntax-string)' },
  { tag: [tags.number, tags.bool, tags.null, tags.escape, tags.atom], color: 'var(--syntax-number)' },
  { tag: tags.comment, color: 'var(--syntax-comment)', fontStyle: 'italic' },
  {
    tag: [tags.processingInstruction, tags.special(tags.name), tags.macroName],
    color: 'var(--syntax-macro)',
  },
  { tag: tags.propertyName, color: 'var(--syntax-property)' },
]);

const underline = (colour: string): Record<string, string> => ({
  backgroundImage: 'none',
  paddingBottom: '0',
  textDecoration: `underline wavy var(${colour}) 1px`,
  textDecorationSkipInk: 'none',
  textUnderlineOffset: '3px',
});

const theme = EditorView.theme({
  '&': { color: 'var(--text)', backgroundColor: 'var(--bg)', fontSize: 'var(--editor-font-size)' },
  '&.cm-focused, .cm-content:focus-visible': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '1.6' },
  '.cm-content': { caretColor: 'var(--accent)' },
  '.cm-cursor, .cm-dropCursor': { borderLeft: '2px solid var(--accent)' },
  '.cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground': {
    background: 'var(--selection)',
  },
  '.cm-line': { paddingLeft: '2px' },
  '.cm-activeLine': { backgroundColor: 'var(--active-line)' },
  '.cm-gutters': { backgroundColor: 'var(--bg)', color: 'var(--text-muted)', border: 'none' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '26px', padding: '0 1px 0 3px' },
  '.cm-activeLineGutter': { backgroundColor: 'transparent', color: 'var(--text)' },
  '.cm-foldGutter .cm-gutterElement': {
    width: '13px',
    display: 'flex',
    justifyContent: 'center',
    cursor: 'pointer',
  },
  '.cm-foldGutter .fold-mark': {
    width: '6px',
    height: '6px',
    marginTop: '0.45em',
    padding: '0',
    border: 'solid',
    borderWidth: '0 1.5px 1.5px 0',
    rotate: '-45deg',
  },
  '.cm-foldGutter .fold-mark.open': { rotate: '45deg', opacity: '0' },
  '.cm-gutters:hover .fold-mark.open': { opacity: '1' },
  '.cm-foldPlaceholder': {
    background: 'var(--bg-selected)',
    border: 'none',
    color: 'var(--text)',
    padding: '0 5px',
  },
  '.cm-selectionMatch': { backgroundColor: 'var(--bg-selected)' },
  '.cm-searchMatch': { backgroundColor: 'var(--match)', borderRadius: '2px' },
  '.cm-searchMatch-selected': { backgroundColor: 'var(--match)', outline: '1px solid var(--warning)' },
  '&.cm-focused .cm-matchingBracket': {
    backgroundColor: 'var(--bg-hover)',
    outline: '1px solid var(--border-strong)',
  },
  '.cm-specialChar': { color: 'var(--error)' },

  '.cm-panels': { backgroundColor: 'var(--bg-panel)', color: 'var(--text)', fontSize: '13px', zIndex: '4' },
  '.cm-panels-top': { borderBottom: '1px solid var(--border)' },
  '.cm-panels-bottom': { borderTop: '1px solid var(--border)' },
  '.cm-tooltip': {
    backgroundColor: 'var(--bg-raised)',
    border: '1px solid var(--border)',
    borderRadius: '6px',
    boxShadow: 'var(--shadow)',
  },
  '.cm-tooltip-hover': { maxWidth: '560px', overflow: 'auto' },
  '.cm-tooltip-section:not(:first-child)': { borderTop: '1px solid var(--border)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--font-mono)', padding: '3px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '2px 6px', borderRadius: '4px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--bg-selected)',
    color: 'var(--text)',
  },
  '.cm-completionMatchedText': { color: 'var(--accent)', fontWeight: '600', textDecoration: 'none' },
  '.cm-completionDetail': { color: 'var(--text-muted)', fontStyle: 'normal', marginLeft: '1.2em' },

  '.cm-lintRange-error': underline('--error'),
  '.cm-lintRange-warning': underline('--warning'),
  '.cm-lintRange-info': underline('--accent'),
  '.cm-diagnostic': { padding: '6px 10px', fontFamily: 'var(--font-ui)' },
  '.cm-diagnostic-error': { borderLeft: '3px solid var(--error)' },
  '.cm-diagnostic-warning': { borderLeft: '3px solid var(--warning)' },
  '.cm-diagnostic-info': { borderLeft: '3px solid var(--accent)' },
  '.cm-diagnosticAction': {
    display: 'block',
    margin: '4px 0 0',
    padding: '0',
    background: 'none',
    color: 'var(--accent)',
  },

  '&.cm-merge-a .cm-changedLine, .cm-deletedChunk': { backgroundColor: 'var(--diff-removed)' },
  '&.cm-merge-b .cm-changedLine': { backgroundColor: 'var(--diff-added)' },
  '&.cm-merge-a .cm-changedText, .cm-deletedChunk .cm-deletedText': {
    background: 'var(--diff-removed-text)',
  },
  '&.cm-merge-b .cm-changedText': { background: 'var(--diff-added-text)' },
  '.cm-collapsedLines::before, .cm-collapsedLines::after': { display: 'none' },
  '.cm-collapsedLines': {
    background: 'var(--bg-chrome)',
    color: 'var(--text-muted)',
    font: '12px/1.4 var(--font-ui)',
    padding: '3px 10px',
  },
});

/** OS/161 is written with tabs of eight. */
export const editorLook: Extension = [theme, syntaxHighlighting(codeHighlighter), EditorState.tabSize.of(8)];
