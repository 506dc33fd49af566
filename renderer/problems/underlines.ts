// Draws problems in the open files. An underline follows its text through edits until the problem is replaced.
import { forEachDiagnostic, setDiagnostics, type Action, type Diagnostic } from '@codemirror/lint';
import type { EditorState, Text } from '@codemirror/state';
import { allDocuments, findDocument, onDocumentOpen, type TextDocument } from '../editor/documents';
import { offsetAt, type Location } from '../editor/navigation';
import { attempt, notify } from '../shell/notifications';
import { useProblems, type Problem } from './problems';

const problemOf = new WeakMap<Diagnostic, Problem>();
/** The text that a problem's lines and columns were first read against. */
const textWhenFound = new WeakMap<Problem, Text>();
const drawn = new WeakMap<TextDocument, Problem[]>();

function rangeOf(state: EditorState, problem: Problem): { from: number; to: number } {
  const from = offsetAt(state.doc, problem.line, problem.column);
  const to = problem.endColumn
    ? offsetAt(state.doc, problem.endLine ?? problem.line, problem.endColumn)
    : from;
  if (to > from) return { from, to };
  const line = state.doc.lineAt(from);
  const indent = line.text.length - line.text.trimStart().length;
  if (from === line.from && !state.wordAt(from)) return { from: line.from + indent, to: line.to };
  // A missing semicolon is reported just past the end of its line.
  const nearest = from < line.to ? { from, to: from + 1 } : { from: Math.max(line.from, from - 1), to: from };
  const word = state.wordAt(from);
  return word && word.to > from ? { from, to: word.to } : nearest;
}

function describeFix(doc: Text, { fixIts = [] }: Problem): string {
  if (fixIts.length > 1) return 'Apply the compiler’s fix';
  const [{ line, column, endLine, endColumn, text }] = fixIts;
  const old = doc.sliceString(offsetAt(doc, line, column), offsetAt(doc, endLine, endColumn));
  if (!text) return `Remove “${old}”`;
  return old ? `Change “${old}” to “${text}”` : `Insert “${text.trim()}”`;
}

/** What can be done about a problem: the compiler's fix while its file is open, and the source's own actions. */
export function fixesOf(problem: Problem): NonNullable<Problem['actions']> {
  const { file, fixIts = [], actions = [] } = problem;
  const doc = textWhenFound.get(problem);
  if (!doc || fixIts.length === 0) return actions;
  const run = (): void => {
    const document = findDocument(file);
    if (!document?.state.doc.eq(doc)) {
      return void notify({ tone: 'info', message: 'The text has changed since this fix was suggested.' });
    }
    const changes = fixIts.map((fix) => ({
      from: offsetAt(doc, fix.line, fix.column),
      to: offsetAt(doc, fix.endLine, fix.endColumn),
      insert: fix.text,
    }));
    document.dispatch({ changes, userEvent: 'input.fix' });
  };
  return [{ title: describeFix(doc, problem), run }, ...actions];
}

function toDiagnostic(state: EditorState, problem: Problem): Diagnostic {
  textWhenFound.set(problem, state.doc);
  const diagnostic: Diagnostic = {
    ...rangeOf(state, problem),
    severity: problem.severity === 'note' ? 'info' : problem.severity,
    message: [problem.message, ...(problem.notes ?? []).map((note) => note.message)].join('\n'),
    actions: fixesOf(problem).map(({ title, run }): Action => ({
      name: title,
      apply: () => void attempt(run),
    })),
  };
  problemOf.set(diagnostic, problem);
  return diagnostic;
}

/** The underlines of a file as they stand now. */
export function underlinedProblems(state: EditorState): Map<Problem, Diagnostic> {
  const current = new Map<Problem, Diagnostic>();
  forEachDiagnostic(state, (diagnostic, from, to) => {
    const problem = problemOf.get(diagnostic);
    if (!problem) return;
    const moved = { ...diagnostic, from, to };
    problemOf.set(moved, problem);
    current.set(problem, moved);
  });
  return current;
}

/** Where a problem is now, after the edits made since it was found. */
export function locationOf(problem: Problem): Location {
  const { file, line, column } = problem;
  const state = findDocument(file)?.state;
  const underline = state && underlinedProblems(state).get(problem);
  if (!underline || textWhenFound.get(problem) === state.doc) return { file, line, column };
  const moved = state.doc.lineAt(underline.from);
  return { file, line: moved.number, column: underline.from - moved.from + 1 };
}

function draw(document: TextDocument): void {
  const problems = useProblems.getState().byFile.get(document.path) ?? [];
  const before = drawn.get(document) ?? [];
  if (problems.length === before.length && problems.every((problem, index) => problem === before[index]))
    return;
  drawn.set(document, problems);
  const { state } = document;
  const current = underlinedProblems(state);
  const diagnostics = problems
    .filter((problem) => problem.line > 0)
    .flatMap(
      (problem) => current.get(problem) ?? (before.includes(problem) ? [] : toDiagnostic(state, problem)),
    );
  document.dispatch(setDiagnostics(state, diagnostics));
}

export function underlineProblems(): void {
  // Later, because a source may report from within an update of the editor.
  const drawAll = (): void => queueMicrotask(() => allDocuments().forEach(draw));
  useProblems.subscribe(drawAll);
  onDocumentOpen(drawAll);
}
