import type { ReactNode } from 'react';
import { openLocation, type Location } from '../editor/navigation';
import { baseName } from '../workbench/paths';

/** A link that opens a place in the editor. Without children it reads `main.c:12`. */
export function SourceLink({ children, ...location }: Location & { children?: ReactNode }): ReactNode {
  const line = location.line ? `:${location.line}` : '';
  return (
    <button
      type="button"
      role="link"
      className="link"
      title={location.file + line}
      onClick={(event) => {
        event.stopPropagation();
        void openLocation(location);
      }}
    >
      {children ?? baseName(location.file) + line}
    </button>
  );
}
