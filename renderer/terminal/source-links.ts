// Makes the `kern/main/main.c:12:5` of a compiler's message a link.
import type { ILink, Terminal } from '@xterm/xterm';
import { openLocation } from '../api';

/** Only at the start of a line, where `make` prints paths from the top of the project. */
const sourcePlace = /^( *)((\w[\w.-]*(?:\/[\w.-]+)+):(\d+)(?::(\d+))?): /;

function linkIn(text: string, y: number): ILink[] | undefined {
  const match = sourcePlace.exec(text);
  if (!match) return undefined;
  const [, indent, place, file, line, column = 1] = match;
  const range = { start: { x: indent.length + 1, y }, end: { x: indent.length + place.length, y } };
  return [
    {
      text: place,
      range,
      activate: () => void openLocation({ file, line: Number(line), column: Number(column) }),
    },
  ];
}

export function linkSourcePlaces(xterm: Terminal): void {
  xterm.registerLinkProvider({
    provideLinks: (y, answer) =>
      answer(linkIn(xterm.buffer.active.getLine(y - 1)?.translateToString() ?? '', y)),
  });
}
