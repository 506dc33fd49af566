// While the arguments of a call are typed, shows the function's declaration with the current parameter marked.
import { syntaxTree } from '@codemirror/language';
import { StateEffect, StateField, type EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, showTooltip, type Tooltip } from '@codemirror/view';
import { call } from '../api';
import { embed } from './embed';
import { atOffset, quietly } from './requests';

interface OpenCall {
  /** Where the function's name ends. */
  nameEnd: number;
  name: string;
  argument: number;
}

interface Hint extends OpenCall {
  declaration: string;
}

function callAtCursor(state: EditorState): OpenCall | undefined {
  const { head } = state.selection.main;
  for (let node = syntaxTree(state).resolveInner(head, -1); node.parent; node = node.parent) {
    if (node.name !== 'ArgumentList' || (node.getChild(')')?.from ?? Infinity) < head) continue;
    const name =
      /\w*$/.exec(state.sliceDoc(state.doc.lineAt(node.from).from, node.from).trimEnd())?.[0] ?? '';
    const argument = node.getChildren(',').filter(({ to }) => to <= head).length;
    return { nameEnd: node.prevSibling?.to ?? node.from, name, argument };
  }
  return undefined;
}

/** The declaration in three: before the current parameter, that parameter, and the rest of the list. */
function splitAtParameter({ declaration, name, argument }: Hint): [string, string, string] | undefined {
  const opening = new RegExp(String.raw`\b${name}(\)\s*)?\(`).exec(declaration);
  if (!opening) return undefined;
  const bounds = [opening.index + opening[0].length - 1];
  for (let at = bounds[0], depth = 0; at < declaration.length; at++) {
    depth += Number(declaration[at] === '(') - Number(declaration[at] === ')');
    if (depth === 0 || (depth === 1 && declaration[at] === ',')) bounds.push(at);
    if (depth === 0) break;
  }
  const end = bounds[bounds.length - 1];
  const last = bounds.length - 2;
  const current = declaration.slice(0, end).trimEnd().endsWith('...') ? Math.min(argument, last) : argument;
  const [from, to] = current > last ? [end, end] : [bounds[current] + 1, bounds[current + 1]];
  return [declaration.slice(0, from), declaration.slice(from, to), declaration.slice(to, end + 1)];
}

function tooltipOf(hint: Hint | null): Tooltip | null {
  const parts = hint && splitAtParameter(hint);
  if (!parts) return null;
  const content = (
    <code className="parameter-hint" role="status">
      {parts[0]}
      <strong>{parts[1]}</strong>
      {parts[2]}
    </code>
  );
  return { pos: hint.nameEnd - hint.name.length, above: true, create: () => embed(content) };
}

const setHint = StateEffect.define<Hint | null>();

const shownHint = StateField.define<Hint | null>({
  create: () => null,
  update(before, { effects, state }) {
    const change = effects.find((effect) => effect.is(setHint));
    const hint = change ? change.value : before;
    const now = hint && callAtCursor(state);
    if (!now || now.nameEnd !== hint.nameEnd) return null;
    return now.argument === hint.argument ? hint : { ...hint, ...now };
  },
  provide: (field) => showTooltip.from(field, tooltipOf),
});

export async function showParameterHint(path: string, view: EditorView): Promise<void> {
  const open = callAtCursor(view.state);
  if (!open?.name) return;
  const hover = await quietly(() => call('language.hover', atOffset(path, view.state, open.nameEnd)));
  if (hover?.declaration) view.dispatch({ effects: setHint.of({ ...open, declaration: hover.declaration }) });
}

function hide(view: EditorView): boolean {
  if (!view.state.field(shownHint)) return false;
  view.dispatch({ effects: setHint.of(null) });
  return true;
}

export function parameterHints(path: string): Extension {
  const onTyping = EditorView.updateListener.of(({ transactions, state, view }) => {
    const { head } = state.selection.main;
    const isTyped = transactions.some((transaction) => transaction.isUserEvent('input.type'));
    if (isTyped && /[(,]/.test(state.sliceDoc(head - 1, head)) && !state.field(shownHint))
      void showParameterHint(path, view);
  });
  return [shownHint, onTyping, keymap.of([{ key: 'Escape', run: hide }])];
}
