import {
  acceptCompletion,
  autocompletion,
  insertCompletionText,
  pickedCompletion,
  type Completion as Option,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import type { ChangeSpec, Extension, Text } from '@codemirror/state';
import { keymap } from '@codemirror/view';
import type { Completion } from '../../main/protocol/language';
import { call } from '../api';
import { embed } from './embed';
import { HoverCard } from './hover-card';
import { KindIcon, type Kind } from './kinds';
import { atOffset, inDocument, quietly } from './requests';

const worthAsking = /(\w|\.|->|#\s*include\s*["<][^">]*)$/;

/** After the last #include above `before` that no #if of its own holds. OS/161's headers depend on their order. */
function includeLine(doc: Text, before: number, header: string): ChangeSpec {
  let at = 0;
  let depth = 0;
  let usualDepth: number | undefined;
  for (let number = 1; number < doc.lineAt(before).number; number++) {
    const line = doc.line(number);
    const keyword = /^\s*#\s*(if|endif|include)/.exec(line.text)?.[1];
    if (keyword === 'if') depth++;
    else if (keyword === 'endif') depth--;
    else if (keyword === 'include' && depth <= (usualDepth ??= depth)) at = line.to + 1;
  }
  return { from: at, insert: `#include <${header}>\n` };
}

function applyWith(header: string): Option['apply'] {
  return (view, option, from, to) => {
    const { state } = view;
    view.dispatch(
      { ...insertCompletionText(state, option.label, from, to), annotations: pickedCompletion.of(option) },
      { changes: includeLine(state.doc, from, header) },
    );
  };
}

async function complete(path: string, context: CompletionContext): Promise<CompletionResult | null> {
  if (!context.explicit && !context.matchBefore(worthAsking)) return null;
  const { state, pos } = context;
  const found = await quietly(() => call('language.complete', atOffset(path, state, pos)));
  if (!found) return null;
  const { from, items } = found;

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
    apply: include ? applyWith(include) : undefined,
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

export function completion(path: string): Extension {
  return [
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
