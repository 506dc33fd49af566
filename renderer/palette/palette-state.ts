import fuzzysort from 'fuzzysort';
import { create } from 'zustand';
import type { PaletteItem, PaletteMode } from '../shell/contribution';

interface PaletteState {
  open: boolean;
  text: string;
  /** A one-off list, in place of the contributed modes. */
  only?: PaletteMode;
}

export const maxPaletteItems = 100;

export const usePalette = create<PaletteState>(() => ({ open: false, text: '' }));

/** Opens the palette with some text, such as a mode's prefix. */
export function openPalette(text = ''): void {
  usePalette.setState({ open: true, text, only: undefined });
}

/** Lets the user choose from a list of one's own. */
export function pickFrom(placeholder: string, items: PaletteItem[]): void {
  const only = {
    prefix: '',
    placeholder,
    empty: 'Nothing matches.',
    items: (query: string) => fuzzyFilter(items, query),
  };
  usePalette.setState({ open: true, text: '', only });
}

/** The items whose label or detail has the letters of the query in order, best first. */
export function fuzzyFilter(items: PaletteItem[], query: string): PaletteItem[] {
  if (!query) return items;
  const keys = ['label', (item: PaletteItem) => `${item.detail ?? ''}/${item.label}`];
  const results = fuzzysort.go(query, items, { keys, limit: maxPaletteItems, threshold: 0 });
  return results.map((result) => ({ ...result.obj, marked: result[0].indexes }));
}
