// Go to symbol, in the palette: `@` for the file in front and `#` for the project.
import type { SymbolEntry } from '../../main/protocol/language';
import { activeFile, call, fuzzyFilter, openLocation, type PaletteItem, type PaletteMode } from '../api';
import { kindIcons } from './kinds';
import { outlineOf } from './outline';
import { isSource, toLocation, unsavedSources } from './requests';

const maxQueryLength = 200;

function toItem({ name, kind, location }: SymbolEntry, detail: string): PaletteItem {
  return {
    label: name,
    detail,
    hint: kind,
    icon: kindIcons[kind],
    run: () => openLocation(toLocation(location)),
  };
}

export const symbolModes: PaletteMode[] = [
  {
    prefix: '@',
    placeholder: 'Go to a symbol in this file',
    empty: 'No symbol of this file matches.',
    async items(query) {
      const path = activeFile();
      const entries = (isSource(path) && (await outlineOf(path))) || [];
      return fuzzyFilter(
        entries.map((entry) => toItem(entry, entry.detail)),
        query,
      );
    },
  },
  {
    prefix: '#',
    placeholder: 'Go to a symbol in the project',
    empty: 'Type part of the name of a function, type, variable or macro.',
    async items(query) {
      const entries = await call('language.symbols', {
        query: query.slice(0, maxQueryLength),
        unsaved: unsavedSources(),
      });
      return entries.map((entry) => toItem(entry, `${entry.location.path}:${entry.location.line}`));
    },
  },
];
