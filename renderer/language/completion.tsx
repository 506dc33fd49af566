import {
  acceptCompletion,
  autocompletion,
  closeCompletion,
  insertCompletionText,
  selectedCompletion,
  pickedCompletion,
  type Completion as Option,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { Prec, type Extension } from '@codemirror/state';
import { keymap, type EditorView } from '@codemirror/view';
import type { Completion } from '../../main/protocol/language';
import { call } from '../api';
import { embed } from './embed';
import { HoverCard } from './hover-card';
import { KindIcon, type Kind } from './kinds';
import { atOffset, inDocument, quietly } from './requests';

const worthAsking = /(\w|\.|->|#\s*include\s*["<][^">]*)$/;

function applyWith(header: string, includeLine: number): Option['apply'] {
  return (view, option, from, to) => {
    const { state } = view;
    view.dispatch(
      { ...insertCompletionText(state, option.label, from, to), annotations: pickedCompletion.of(option) },
      { changes: { from: state.doc.line(includeLine).from, insert: `#include <${header}>\n` } },
    );
  };
}

async function complete(path: string, context: CompletionContext): Promise<CompletionResult | null> {
  if (!context.explicit && !context.matchBefore(worthAsking)) return null;
  const { state, pos } = context;
  const found = await quietly(() => call('language.complete', atOffset(path, state, pos)));
  if (!found) return null;
  const { from, items, includeLine = 1 } = found;

  // What hovering would say, had the name been typed.
  const info: Option['info'] = async ({ label }) => {
    const text = state.sliceDoc(0, from) + label + state.sliceDoc(pos);
    const hover = await quietly(() => call('language.hover', { ...inDocument(path, text), offset: from }));
    return hover && (hover.comments.length > 0 || hover.reference)
      ? embed(<HoverCard hover={hover} />)
      : null;
  };
  const toOption = ({ name, kind, detail, nearness, include }: Completion): Option => ({
    label: name,
    type: kind,
    detail: include ? `adds #include <${include}>` : detail,
    boost: nearness * 10,
    apply: include ? applyWith(include, includeLine) : undefined,
    info: kind === 'keyword' || kind === 'header' ? undefined : info,
  });
  return {
    from,
    options: items.map(toOption),
    validFor: items[0]?.kind === 'header' ? /^[\w./-]*$/ : /^\w*$/,
  };
}

const icons = new Map<Kind, HTMLElement>();

function iconOf({ type }: Option): Node {
  const kind = type as Kind;
  const icon = icons.get(kind) ?? embed(<KindIcon kind={kind} />).dom;
  icons.set(kind, icon);
  return icon.cloneNode(true);
}

/** OS/161 puts a function's type on a line of its own, so Enter after a whole `int` must start a new line. */
function leaveWholeWord(view: EditorView): boolean {
  const { state } = view;
  const { head } = state.selection.main;
  const option = selectedCompletion(state);
  if (option && !option.apply && option.label === state.sliceDoc(state.wordAt(head)?.from ?? head, head))
    closeCompletion(view);
  return false;
}

export function completion(path: string): Extension {
  return [
    Prec.highest(keymap.of([{ key: 'Enter', run: leaveWholeWord }])),
    autocompletion({
      override: [(context) => complete(path, context)],
      activateOnTypingDelay: 20,
      icons: false,
      addToOptions: [{ position: 20, render: iconOf }],
      tooltipClass: () => 'completions',
    }),
    keymap.of([{ key: 'Tab', run: acceptCompletion }]),
  ];
}
