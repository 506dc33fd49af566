import { File, FileDiff, Undo2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { openLocation } from '../editor/navigation';
import { attempt } from '../shell/notifications';
import { IconButton } from '../widgets/button';
import { FileLabel, fileLabelText } from '../widgets/file-label';
import { Banner, EmptyState } from '../widgets/states';
import { TreeList, type TreeRow } from '../widgets/tree-list';

import { ChangeMark } from './change-mark';
import { discardChanges, openDiff, useChanges } from './changes';

export function ChangesView(): ReactNode {
  const { changes, failure } = useChanges();
  const [selected, setSelected] = useState<string>();
  if (failure) return <Banner tone="error">{failure}</Banner>;
  if (changes.size === 0) {
    return (
      <EmptyState icon={FileDiff} title="Nothing has changed">
        Files that you save are listed here, to compare with the project as it began.
      </EmptyState>
    );
  }
  const rows = [...changes].map(([path, change]): TreeRow => {
    const actions = [
      { icon: File, label: 'Open File', run: () => openLocation({ file: path }) },
      { icon: Undo2, label: 'Discard Changes', run: () => discardChanges(path) },
    ].slice(change === 'deleted' ? 1 : 0);
    return {
      id: path,
      level: 1,
      label: `${fileLabelText(path)}, ${change}`,
      activate: (keep) => openDiff(path, !keep),
      menu: () => [actions],
      content: (
        <>
          <span />
          <FileLabel path={path} />
          {actions.map(({ icon, label, run }) => (
            <IconButton key={label} icon={icon} label={label} tabIndex={-1} onClick={() => attempt(run)} />
          ))}
          <ChangeMark change={change} />
        </>
      ),
    };
  });
  return <TreeList label="Changed files" rows={rows} selected={selected} onSelect={setSelected} />;
}
