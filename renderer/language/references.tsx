// Find references, and the panel that lists them.
import type { EditorView } from '@codemirror/view';
import { Waypoints } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { create } from 'zustand';
import type { References, SourceLocation } from '../../main/protocol/language';
import {
  call,
  EmptyState,
  FileLabel,
  fileLabelText,
  focusView,
  keyHint,
  openLocation,
  plural,
  showPanel,
  TreeList,
  useFolding,
  type TreeRow,
} from '../api';
import { nothingFound } from './definition';
import { atOffset, toLocation } from './requests';

export const useReferences = create<{ found?: References; searches: number }>(() => ({ searches: 0 }));

export async function findReferences(path: string, view: EditorView): Promise<void> {
  const found = await call('language.references', atOffset(path, view.state));
  if (!found) return nothingFound('declaration', view);
  useReferences.setState(({ searches }) => ({ found, searches: searches + 1 }));
  showPanel('references');
  focusView('references');
}

function rowOf(location: SourceLocation): TreeRow {
  const { path, preview, line, column, length } = location;
  return {
    id: `${path}:${line}:${column}`,
    level: 2,
    label: `${line} ${preview.trim()}`,
    activate: (keep) =>
      openLocation({ ...toLocation(location), endColumn: column + length }, { preview: !keep, focus: keep }),
    content: (
      <>
        <span className="muted mono reference-line">{line}</span>{' '}
        <code className="truncate">
          {preview.slice(0, column - 1).trimStart()}
          <mark>{preview.slice(column - 1, column - 1 + length)}</mark>
          {preview.slice(column - 1 + length)}
        </code>
      </>
    ),
  };
}

function Found({ name, locations, isComplete }: References): ReactNode {
  const [selected, setSelected] = useState<string>();
  const { isOpen, toggle } = useFolding();
  const paths = [...new Set(locations.map(({ path }) => path))];
  const rows = paths.flatMap((path): TreeRow[] => {
    const uses = locations.filter((location) => location.path === path);
    const content = (
      <>
        <FileLabel path={path} />
        <span className="badge" data-mark={uses.length} />
      </>
    );
    const file = {
      id: path,
      level: 1,
      label: `${fileLabelText(path)}, ${plural(uses.length, 'reference')}`,
      expanded: isOpen(path),
      activate: () => toggle(path),
      content,
    };
    return [file, ...(isOpen(path) ? uses.map(rowOf) : [])];
  });
  return (
    <>
      <p className="references-summary muted" role="status">
        {!isComplete && 'The first '}
        {plural(locations.length, 'reference')} to <code>{name}</code> in {plural(paths.length, 'file')}
      </p>
      <TreeList label="References" rows={rows} selected={selected} onSelect={setSelected} />
    </>
  );
}

export function ReferencesPanel(): ReactNode {
  const { found, searches } = useReferences();
  if (found) return <Found key={searches} {...found} />;
  return (
    <EmptyState icon={Waypoints} title="No references yet">
      Put the cursor on a name and press {keyHint('language.references')}.
    </EmptyState>
  );
}
