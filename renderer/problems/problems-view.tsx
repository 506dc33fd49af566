import { CircleCheck, CircleX, Lightbulb, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { openLocation } from '../editor/navigation';
import { showPanel } from '../shell/layout';
import { attempt } from '../shell/notifications';
import { IconButton } from '../widgets/button';
import { FileLabel, fileLabelText } from '../widgets/file-label';
import { plural } from '../widgets/format';
import { EmptyState, ToneIcon } from '../widgets/states';
import { TreeList, type TreeRow } from '../widgets/tree-list';
import { useFolding } from '../widgets/use-folding';
import { baseName } from '../workbench/paths';
import { countProblems, useProblems, type Problem } from './problems';
import { fixesOf, locationOf } from './underlines';

/** One missing brace can give hundreds, and only the first few are of use. */
const maxPerFile = 100;

/** The compiler's fix is worked out against the file's text, so the file is opened first. */
async function applyFix(problem: Problem, title?: string): Promise<void> {
  if (!title) await openLocation(locationOf(problem));
  await fixesOf(problem)
    .find((fix) => !title || fix.title === title)
    ?.run();
}

const placeOf = ({ file, line }: { file: string; line: number }): string =>
  line > 0 ? `${baseName(file)}:${line}` : '';

function problemRows(problem: Problem, id: string): TreeRow[] {
  const { file, line, column, severity, message, notes = [], fixIts = [], actions = [] } = problem;
  const fixes = [
    ...(fixIts.length > 0 ? [{ label: 'Apply the Compiler’s Fix', run: () => applyFix(problem) }] : []),
    ...actions.map(({ title }) => ({ label: title, run: () => applyFix(problem, title) })),
  ];
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(`${file}:${line}:${column}: ${severity}: ${message}`);
  const place = line > 0 ? `Ln ${line}, Col ${column}` : '';
  const row: TreeRow = {
    id,
    level: 2,
    label: `${severity}: ${message} ${place}`,
    activate: () => file && openLocation(locationOf(problem)),
    menu: () => [fixes, [{ label: 'Copy', run: copy }]],
    attributes: { className: 'row problem' },
    content: (
      <>
        <ToneIcon tone={severity === 'note' ? 'info' : severity} size={14} />
        <span className="problem-text">
          {message} <span className="muted">{place}</span>
        </span>
        {fixes.map(({ label, run }) => (
          <IconButton key={label} icon={Lightbulb} label={label} tabIndex={-1} onClick={() => attempt(run)} />
        ))}
      </>
    ),
  };
  const noteRows = notes.map((note, index): TreeRow => ({
    id: `${id}/${index}`,
    level: 3,
    label: `note: ${note.message} ${placeOf(note)}`,
    activate: () => note.file && openLocation(note),
    attributes: { className: 'row problem' },
    content: (
      <span className="problem-text problem-note muted">
        {note.message} <span>{placeOf(note)}</span>
      </span>
    ),
  }));
  return [row, ...noteRows];
}

export function ProblemsView(): ReactNode {
  const byFile = useProblems((problems) => problems.byFile);
  const [selected, setSelected] = useState<string>();
  const { isOpen, toggle } = useFolding();
  if (byFile.size === 0) {
    return (
      <EmptyState icon={CircleCheck} title="No problems">
        Errors and warnings show here as you type and build.
      </EmptyState>
    );
  }
  const rows = [...byFile].flatMap(([file, problems]): TreeRow[] => [
    {
      id: `file:${file}`,
      level: 1,
      label: `${fileLabelText(file || 'Project')}, ${plural(problems.length, 'problem')}`,
      expanded: isOpen(file),
      activate: () => toggle(file),
      attributes: { className: 'row problem-file' },
      content: (
        <>
          <FileLabel path={file || 'Project'} />
          <span className="badge" data-mark={problems.length} />
        </>
      ),
    },
    ...problems
      .slice(0, isOpen(file) ? maxPerFile : 0)
      .flatMap((problem, index) => problemRows(problem, `${index}:${file}`)),
  ]);
  return <TreeList label="Problems" rows={rows} selected={selected} onSelect={setSelected} />;
}

export function ProblemsStatus(): ReactNode {
  const errors = useProblems((problems) => countProblems(problems, 'error'));
  const warnings = useProblems((problems) => countProblems(problems, 'warning'));
  const label = `${plural(errors, 'error')}, ${plural(warnings, 'warning')}`;
  return (
    <button className="status-item" aria-label={label} title={label} onClick={() => showPanel('problems')}>
      <CircleX size={13} className={errors > 0 ? 'text-error' : undefined} />
      <span data-mark={errors} />
      <TriangleAlert size={13} className={warnings > 0 ? 'text-warning' : undefined} />
      <span data-mark={warnings} />
    </button>
  );
}
