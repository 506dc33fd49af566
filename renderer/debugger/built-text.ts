// The running code was built from the text as it was. This maps its lines to and from the text as it is.
import { documentText, onDocumentOpen, openFiles, useMachine } from '../api';
import { lineMap } from './line-map';

const builtTexts = new Map<string, string>();

function mapLine(file: string, line: number, direction: 'toCurrent' | 'toBuilt'): number {
  const [built, text] = [builtTexts.get(file), documentText(file)];
  if (built === undefined || text === undefined || built === text) return line;
  return (direction === 'toCurrent' ? lineMap(built, text) : lineMap(text, built))(line);
}

export const currentLine = (file: string, line: number): number => mapLine(file, line, 'toCurrent');
export const builtLine = (file: string, line: number): number => mapLine(file, line, 'toBuilt');

/** Undefined for a file that has not been open since it was built. */
export const builtLines = (file: string): string[] | undefined => builtTexts.get(file)?.split('\n');

export function isEditedSinceBuild(file: string): boolean {
  const text = documentText(file);
  return text !== undefined && builtTexts.get(file) !== text;
}

export function followBuiltText(): void {
  const note = (file: string): void => {
    const text = documentText(file);
    if (text !== undefined && !builtTexts.has(file)) builtTexts.set(file, text);
  };
  onDocumentOpen(note);
  useMachine.subscribe(({ run }, before) => {
    if (run === before.run) return;
    builtTexts.clear();
    openFiles().forEach(note);
  });
}
