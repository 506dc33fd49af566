// What the C grammar leaves out: the indentation of a switch, and the stars down a block comment.
import { indentService, syntaxTree, type IndentContext } from '@codemirror/language';
import { Prec, type EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';

type Node = ReturnType<typeof syntaxTree>['topNode'];

function switchBodyAround(state: EditorState, position: number): Node | null {
  let node: Node | null = syntaxTree(state).resolveInner(position, -1);
  while (node && !(node.name === 'CompoundStatement' && node.to > position)) node = node.parent;
  return node?.parent?.name === 'SwitchStatement' ? node : null;
}

/** Trees differ in where their labels go, so a new label or statement lines up with the one before. */
function indentInSwitch(context: IndentContext, position: number): number | undefined {
  const { state, unit } = context;
  const next = context.textAfterPos(position).trimStart();
  const labels = switchBodyAround(state, position)?.getChildren('CaseStatement') ?? [];
  const label = labels.findLast(({ from }) => from < position);
  if (!label || next.startsWith('}')) return undefined;
  const labelIndent = context.lineIndent(label.from);
  if (/^(case|default)\b/.test(next)) return labelIndent;

  const last = state.sliceDoc(label.from, position).trimEnd();
  if (!/[:;}]$/.test(last)) return undefined;
  const statement = last.endsWith(':') ? null : label.childBefore(label.from + last.length);
  const indent = statement ? context.lineIndent(statement.from) : labelIndent;
  return indent > labelIndent ? indent : (Math.floor(labelIndent / unit) + 1) * unit;
}

/** The text before the cursor on its line, while the cursor is alone and in a block comment. */
function commentBeforeCursor(state: EditorState): string | null {
  const { main, ranges } = state.selection;
  if (
    !main.empty ||
    ranges.length > 1 ||
    syntaxTree(state).resolveInner(main.head, -1).name !== 'BlockComment'
  )
    return null;
  const before = state.sliceDoc(state.doc.lineAt(main.head).from, main.head);
  return before.endsWith('*/') ? null : before;
}

function continueComment(view: EditorView): boolean {
  const [, indent, opens] = /^(\s*)(\/?)\*/.exec(commentBeforeCursor(view.state) ?? '') ?? [];
  if (indent === undefined) return false;
  view.dispatch(view.state.replaceSelection(`\n${indent}${opens && ' '}* `), {
    scrollIntoView: true,
    userEvent: 'input',
  });
  return true;
}

const closeComment = EditorView.inputHandler.of((view, from, to, text) => {
  if (text !== '/' || !/^\s+\* $/.test(commentBeforeCursor(view.state) ?? '')) return false;
  view.dispatch({
    changes: { from: from - 1, to, insert: '/' },
    selection: { anchor: from },
    userEvent: 'input.type',
  });
  return true;
});

export const cTyping: Extension = [
  indentService.of(indentInSwitch),
  Prec.high(keymap.of([{ key: 'Enter', run: continueComment }])),
  closeComment,
];
