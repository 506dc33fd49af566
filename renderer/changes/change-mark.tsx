import type { ReactNode } from 'react';
import type { ChangeKind } from '../../main/protocol/files';

export function ChangeMark({ change }: { change: ChangeKind }): ReactNode {
  return (
    <span
      className={`change-mark ${change}`}
      title={`This file was ${change}`}
      data-mark={change[0].toUpperCase()}
    />
  );
}
