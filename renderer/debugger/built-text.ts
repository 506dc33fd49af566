// The running code was built from the text as it was. This maps its lines to and from the text as it is.
import { diffArrays } from 'diff';
import { documentText, onDocumentOpen, openFiles, useMachine } from '../api';

const builtTexts = new Map<string, string>();
const mappings = new Map<
  string,
  { text: string; changes: { count: number; added: boolean; removed: boolean }[] }
>();
const diffTimeoutMs = 100;

function mapLine(file: string, line: number, toCurrent: boolean): number {
  const [built, text] = [builtTexts.get(file), documentText(file)];
  if (built === undefined || text === undefined || built === text) return line;
  let mapping = mappings.get(file);
  if (mapping?.text !== text) {
    mapping = {
      text,
      changes: diffArrays(built.split('\n'), text.split('\n'), { timeout: diffTimeoutMs }) ?? [],
    };
    mappings.set(file, mapping);
  }
  // A line that was itself changed goes to where the change begins.
  let [from, to, changeStart] = [1, 1, 1];
  for (const { count, added, removed } of mapping.changes) {
    const [isOnlyInSource, isOnlyInTarget] = toCurrent ? [removed, added] : [added, removed];
    if (!isOnlyInTarget && line < from + count) return isOnlyInSource ? changeStart : to + line - from;
    if (!isOnlyInTarget) from += count;
    if (!isOnlyInSource) to += count;
    if (!added && !removed) changeStart = to;
  }
  return line;
}

export const currentLine = (file: string, line: number): number => mapLine(file, line, true);
export const builtLine = (file: string, line: number): number => mapLine(file, line, false);

/** What a line said when it was built, for a file that has been open since. */
export const builtSource = (file: string, line: number): string | undefined =>
  builtTexts.get(file)?.split('\n')[line - 1];

export function isEditedSinceBuild(file: string): boolean {
  return builtTexts.has(file) && builtTexts.get(file) !== documentText(file);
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
    mappings.clear();
    openFiles().forEach(note);
  });
}
