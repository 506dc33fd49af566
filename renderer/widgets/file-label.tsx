import type { ReactNode } from 'react';
import { baseName, parentOf } from '../workbench/paths';
import { FileIcon } from './file-icon';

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
