import type { ReactNode } from 'react';
import { baseName, parentOf } from '../workbench/paths';
import { FileIcon } from './file-icon';

/** What a `FileLabel` reads, for its row's accessible name. */
export const fileLabelText = (path: string): string => `${baseName(path)} ${parentOf(path)}`.trim();

/** A file in a list: its icon, its name and, muted, its folder. */
export function FileLabel({ path }: { path: string }): ReactNode {
  return (
    <>
      <FileIcon path={path} />
      <span className="file-label truncate" title={path}>
        {baseName(path)} <span className="muted">{parentOf(path)}</span>
      </span>
    </>
  );
}
