// What the language calls are told about the editor's text.
import type { EditorState } from '@codemirror/state';
import type { AtOffset, Document, InDocument, SourceLocation } from '../../main/protocol/language';
import { unsavedTexts, type Location } from '../api';

/** These mirror the protocol's limits, so that one huge file does not spoil the calls about the others. */
const maxSourceLength = 2 << 20;
const maxUnsaved = 200;

export const isSource = (path: string | null | undefined): path is string => /\.[chSs]$/.test(path ?? '');

export const isTooLong = (text: string): boolean => text.length > maxSourceLength;

export function unsavedSources(): Document[] {
  return unsavedTexts()
    .filter(({ path, text }) => isSource(path) && !isTooLong(text))
    .slice(0, maxUnsaved);
}

export function inDocument(path: string, text: string): InDocument {
  if (isTooLong(text)) throw new Error(`${path} is over 2 MiB, which is too long to be understood as C.`);
  return { path, text, unsaved: unsavedSources().filter((other) => other.path !== path) };
}

export function atOffset(path: string, state: EditorState, offset = state.selection.main.head): AtOffset {
  return { ...inDocument(path, state.doc.toString()), offset };
}

export const toLocation = ({ path, line, column }: SourceLocation): Location => ({
  file: path,
  line,
  column,
});

/** For help that nobody asked for: when it cannot be had, it stays away without a message. */
export async function quietly<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch {
    return undefined;
  }
}
