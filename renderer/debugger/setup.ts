// The project's breakpoints and watches. Breakpoints follow their lines through edits.
import { create } from 'zustand';
import type { DebugSetup, SourceBreakpoint } from '../../main/protocol/debugger';
import {
  askText,
  call,
  documentText,
  isWithin,
  onDocumentChange,
  onDocumentClose,
  onDocumentOpen,
  onDocumentSave,
  onFileMove,
  reportError,
} from '../api';
import { builtLine } from './built-text';
import { lineMap } from './line-map';

export const useSetup = create<DebugSetup>(() => ({ breakpoints: [], watches: [] }));

/** The text against which each open file's breakpoints are numbered. */
const numberedTexts = new Map<string, string>();

const all = (): SourceBreakpoint[] => useSetup.getState().breakpoints;

export const breakpointAt = (file: string, line: number): SourceBreakpoint | undefined =>
  all().find((each) => each.file === file && each.line === line);

function show(breakpoints: SourceBreakpoint[]): void {
  const distinct = new Map(breakpoints.map((each) => [`${each.file}:${each.line}`, each]));
  useSetup.setState({
    breakpoints: [...distinct.values()].sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line),
  });
}

export function setBreakpoints(breakpoints: SourceBreakpoint[]): void {
  show(
    breakpoints.map((each) => ({
      ...each,
      text: documentText(each.file)?.split('\n')[each.line - 1]?.trim() ?? each.text,
    })),
  );
  const sent = all().map((each) => ({ ...each, builtLine: builtLine(each.file, each.line) }));
  call('debugger.setBreakpoints', sent).catch(reportError);
}

/** Makes the breakpoint if there is none. Null removes it. */
export function changeBreakpoint(file: string, line: number, change: Partial<SourceBreakpoint> | null): void {
  const old = breakpointAt(file, line);
  const others = all().filter((each) => each !== old);
  setBreakpoints(change ? [...others, { file, line, enabled: true, ...old, ...change }] : others);
}

export const toggleBreakpoint = (file: string, line: number): void =>
  changeBreakpoint(file, line, breakpointAt(file, line) ? null : {});

export async function editCondition(file: string, line: number): Promise<void> {
  const condition = await askText({
    title: `Breakpoint at line ${line}`,
    label: 'Stop only when',
    initial: breakpointAt(file, line)?.condition,
    placeholder: 'number < 0 && curthread != NULL',
    hint: 'A C expression, in the scope of that line. Leave it empty to stop every time.',
    action: 'Set',
  });
  if (condition !== undefined) changeBreakpoint(file, line, { condition: condition.trim() || undefined });
}

export function setWatches(expressions: string[]): void {
  const watches = [...new Set(expressions.map((each) => each.trim()).filter(Boolean))];
  useSetup.setState({ watches });
  call('debugger.setWatches', watches).catch(reportError);
}

export const addWatch = (expression: string): void =>
  setWatches([...useSetup.getState().watches, expression]);

function followEdit(file: string): void {
  const [before, after] = [numberedTexts.get(file), documentText(file)];
  if (after === undefined) return;
  numberedTexts.set(file, after);
  if (before === undefined || !all().some((each) => each.file === file)) return;
  const moved = lineMap(before, after);
  show(all().map((each) => (each.file === file ? { ...each, line: moved(each.line) } : each)));
}

/** The workbench finds their lines on disk, after a change outside or edits that were thrown away. */
async function reload(file: string): Promise<void> {
  const known = all();
  if (!known.some((each) => each.file === file)) return;
  const { breakpoints } = await call('debugger.setup');
  if (all() !== known) return;
  show([...known.filter((each) => each.file !== file), ...breakpoints.filter((each) => each.file === file)]);
}

export function followSetup(): void {
  call('debugger.setup').then((setup) => useSetup.setState(setup), reportError);
  onDocumentOpen((file) => {
    followEdit(file);
    reload(file).catch(reportError);
  });
  onDocumentChange(followEdit);
  onDocumentSave((file) => void (all().some((each) => each.file === file) && setBreakpoints(all())));
  onDocumentClose((file) => {
    numberedTexts.delete(file);
    reload(file).catch(reportError);
  });
  onFileMove(({ from, to }) => {
    if (!all().some(({ file }) => isWithin(file, from))) return;
    setBreakpoints(
      all().map((each) =>
        isWithin(each.file, from) ? { ...each, file: to + each.file.slice(from.length) } : each,
      ),
    );
  });
}
