// Go to definition, by key and by Ctrl+click.
import { StateEffect, StateField, type Extension } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import { attempt, call, isMac, notify, openLocation, pickFrom } from '../api';
import { atOffset, toLocation } from './requests';

export function nothingFound(what: string, { state }: EditorView): void {
  const word = state.wordAt(state.selection.main.head);
  const message = word
    ? `No ${what} of “${state.sliceDoc(word.from, word.to)}” was found.`
    : 'Put the cursor on a name first.';
  notify({ tone: 'info', message });
}

export async function goToDefinition(path: string, view: EditorView): Promise<void> {
  const found = await call('language.definition', atOffset(path, view.state));
  if (found.length === 0) return nothingFound('definition', view);
  if (found.length === 1) return openLocation(toLocation(found[0]));
  pickFrom(
    `Choose from ${found.length} definitions`,
    found.map((location) => ({
      label: `${location.path}:${location.line}`,
      detail: location.preview.trim(),
      run: () => openLocation(toLocation(location)),
    })),
  );
}

const linkMark = Decoration.mark({ class: 'code-link' });
const setLink = StateEffect.define<DecorationSet>();

const link = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, docChanged, selection }) =>
    effects.find((effect) => effect.is(setLink))?.value ??
    (docChanged || selection ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

const holdsLinkKey = (event: MouseEvent): boolean =>
  (isMac ? event.metaKey : event.ctrlKey) && !event.altKey && !event.shiftKey;

function underline(view: EditorView, offset: number | null): void {
  const word = offset === null ? null : view.state.wordAt(offset);
  const shown = view.state.field(link).iter();
  if (word ? shown.value && shown.from === word.from : !shown.value) return;
  view.dispatch({
    effects: setLink.of(word ? Decoration.set(linkMark.range(word.from, word.to)) : Decoration.none),
  });
}

export function definitionLinks(path: string): Extension {
  return [
    link,
    EditorView.domEventHandlers({
      mousemove: (event, view) => underline(view, holdsLinkKey(event) ? view.posAtCoords(event) : null),
      keyup: (_event, view) => underline(view, null),
      mousedown(event, view) {
        const offset = event.button === 0 && holdsLinkKey(event) ? view.posAtCoords(event) : null;
        if (offset === null) return false;
        view.dispatch({ selection: { anchor: offset } });
        void attempt(() => goToDefinition(path, view));
        return true;
      },
    }),
  ];
}
