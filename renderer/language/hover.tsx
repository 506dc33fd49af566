import type { Extension } from '@codemirror/state';
import {
  activateHover,
  closeHoverTooltips,
  hasHoverTooltips,
  hoverTooltip,
  keymap,
  type EditorView,
} from '@codemirror/view';
import { call } from '../api';
import { embed } from './embed';
import { HoverCard } from './hover-card';
import { atOffset, quietly } from './requests';

function closeHover(view: EditorView): boolean {
  if (!hasHoverTooltips(view.state)) return false;
  view.dispatch({ effects: closeHoverTooltips });
  return true;
}

export function hover(path: string): Extension {
  const tooltip = hoverTooltip(
    async ({ state }, offset) => {
      const found = await quietly(() => call('language.hover', atOffset(path, state, offset)));
      return found
        ? { pos: found.from, end: found.to, above: true, create: () => embed(<HoverCard hover={found} />) }
        : null;
    },
    { hideOnChange: true },
  );
  return [tooltip, keymap.of([{ key: 'Escape', run: closeHover }])];
}

export function showHoverAtCursor(view: EditorView): void {
  activateHover(view, view.state.selection.main.head, 1, {
    until: ({ docChanged, selection }) => docChanged || selection !== undefined,
  });
}
