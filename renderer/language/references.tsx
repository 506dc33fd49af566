// Find references, and the panel that lists them.
import type { EditorView } from '@codemirror/view';
import { Waypoints } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { References, SourceLocation } from '../../main/protocol/language';
import {
  baseName,
  call,
  EmptyState,
  FileIcon,
  focusView,
  keyHint,
  moveFocusByKey,
  openLocation,
  parentOf,
  plural,
  showPanel,
} from '../api';
import { nothingFound } from './definition';
import { atOffset, toLocation } from './requests';

export const useReferences = create<{ found?: References; current?: SourceLocation }>(() => ({}));

export async function findReferences(path: string, view: EditorView): Promise<void> {
  const found = await call('language.references', atOffset(path, view.state));
  if (!found) return nothingFound('declaration', view);
  useReferences.setState({ found, current: undefined });
  showPanel('references');
  focusView('references');
}

function Use({ location, isTabStop }: { location: SourceLocation; isTabStop: boolean }): ReactNode {
  const isCurrent = useReferences(({ current }) => current === location);
  const { preview, line, column, length } = location;
  const open = (): void => {
    useReferences.setState({ current: location });
    void openLocation({ ...toLocation(location), endColumn: column + length }, { preview: true });
  };
  return (
    <button
      type="button"
      className="row reference-use"
      aria-current={isCurrent}
      tabIndex={isTabStop ? 0 : -1}
      onClick={open}
    >
      <span className="muted reference-line">{line}</span>
      <code className="truncate">
        {preview.slice(0, column - 1).trimStart()}
        <mark>{preview.slice(column - 1, column - 1 + length)}</mark>
        {preview.slice(column - 1 + length)}
      </code>
    </button>
  );
}

export function ReferencesPanel(): ReactNode {
  const { found, current } = useReferences();
  if (!found) {
    return (
      <EmptyState icon={Waypoints} title="No references yet">
        Put the cursor on a name and press {keyHint('language.references')}.
      </EmptyState>
    );
  }
  const { name, locations, isComplete } = found;
  const paths = [...new Set(locations.map(({ path }) => path))];
  return (
    <div className="scroll" onKeyDown={(event) => moveFocusByKey(event, '.reference-use', 'vertical')}>
      <p className="references-summary muted" role="status">
        {!isComplete && 'The first '}
        {plural(locations.length, 'reference')} to <code>{name}</code> in {plural(paths.length, 'file')}
      </p>
      {paths.map((path) => (
        <div key={path} role="group" aria-label={path}>
          <div className="references-file">
            <FileIcon path={path} />
            {baseName(path)}
            <span className="muted truncate">{parentOf(path)}</span>
          </div>
          {locations
            .filter((location) => location.path === path)
            .map((location) => (
              <Use
                key={`${location.line}:${location.column}`}
                location={location}
                isTabStop={location === (current ?? locations[0])}
              />
            ))}
        </div>
      ))}
    </div>
  );
}
