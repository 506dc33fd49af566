import { Lightbulb } from 'lucide-react';
import { editorView, useCursor } from '../editor/documents';
import { activeEditor, openLocation, type Location } from '../editor/navigation';
import { activeFile } from '../editor/tabs';
import { pickFrom } from '../palette/palette-state';
import type { Contribution } from '../shell/contribution';
import { showPanel } from '../shell/layout';
import { notify } from '../shell/notifications';
import { countProblems, useProblems } from './problems';
import { ProblemsStatus, ProblemsView } from './problems-view';
import './problems.css';
import { fixesOf, locationOf, underlinedProblems, underlineProblems } from './underlines';

const compare = (a: Location, b: Location): number =>
  a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0) || (a.column || 1) - (b.column || 1);

async function stepThroughProblems(direction: 1 | -1): Promise<void> {
  const here = { ...useCursor.getState(), file: activeFile() ?? '' };
  const places = [...useProblems.getState().byFile.values()]
    .flat()
    .filter(({ file, line }) => file && line > 0)
    .map(locationOf)
    .sort((a, b) => direction * compare(a, b));
  const next = places.find((place) => direction * compare(place, here) > 0) ?? places[0];
  showPanel('problems');
  if (next) await openLocation(next);
}

function offerFixes(): void {
  const { state } = editorView;
  const line = state.doc.lineAt(state.selection.main.head);
  const fixes = [...underlinedProblems(state)]
    .filter(([, { from, to }]) => from <= line.to && to >= line.from)
    .flatMap(([problem]) =>
      fixesOf(problem).map(({ title, run }) => ({
        label: title,
        detail: problem.message,
        icon: Lightbulb,
        run,
      })),
    );
  if (fixes.length > 0) pickFrom('Choose a fix', fixes);
  else notify({ tone: 'info', message: 'No fix is known for this line.' });
}

const menu = { name: 'Go', group: 40 } as const;
const hasProblems = (): boolean => useProblems.getState().byFile.size > 0;

export default {
  activate: underlineProblems,
  panels: [
    {
      id: 'problems',
      title: 'Problems',
      order: 10,
      keys: ['Mod+Shift+M'],
      component: ProblemsView,
      useBadge: () =>
        useProblems((problems) => countProblems(problems, 'error') + countProblems(problems, 'warning')),
    },
  ],
  statusBar: [{ order: 20, component: ProblemsStatus }],
  commands: [
    {
      id: 'go.nextProblem',
      title: 'Next Problem',
      keys: ['F8'],
      menu,
      enabled: hasProblems,
      run: () => stepThroughProblems(1),
    },
    {
      id: 'go.previousProblem',
      title: 'Previous Problem',
      keys: ['Shift+F8'],
      menu,
      enabled: hasProblems,
      run: () => stepThroughProblems(-1),
    },
    {
      id: 'edit.quickFix',
      title: 'Quick Fix…',
      keys: ['Mod+.'],
      menu: { name: 'Edit', group: 50 },
      enabled: () => activeEditor() !== null,
      run: offerFixes,
    },
  ],
} satisfies Contribution;
