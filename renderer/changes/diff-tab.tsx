import { Binary, CircleCheck, CircleX } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { documentText } from '../editor/documents';
import { openLocation } from '../editor/navigation';
import { attempt, messageOf } from '../shell/notifications';
import { Button } from '../widgets/button';
import { DiffView } from '../widgets/diff-view';
import { EmptyState } from '../widgets/states';
import { call } from '../workbench/connection';
import { discardChanges, useChanges } from './changes';

/** Null stands for what is not text. */
type Sides = { before: string | null; after: string | null } | { failure: string };

async function readSides(path: string): Promise<Sides> {
  try {
    const [before, file] = await Promise.all([
      call('files.original', { path }),
      call('files.read', { path }),
    ]);
    return {
      before,
      after: documentText(path) ?? (file.kind === 'text' ? file.text : file.kind === 'missing' ? '' : null),
    };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

function Comparison({
  path,
  sides,
  isChanged,
}: {
  path: string;
  sides: Sides;
  isChanged: boolean;
}): ReactNode {
  if ('failure' in sides)
    return (
      <EmptyState icon={CircleX} title="This file cannot be compared">
        {sides.failure}
      </EmptyState>
    );
  const { before, after } = sides;
  if (before === null || after === null)
    return <EmptyState icon={Binary} title="Only text can be compared" />;
  if (before !== after)
    return <DiffView {...{ path, before, after }} beforeLabel="Original" afterLabel="Now" />;
  return (
    <EmptyState icon={CircleCheck} title="The text is as it began">
      {isChanged && before !== '' && 'Only its encoding or its line ends differ.'}
    </EmptyState>
  );
}

export function DiffTab({ argument: path }: { argument: string }): ReactNode {
  const changes = useChanges((state) => state.changes);
  const change = changes.get(path);
  const [sides, setSides] = useState<Sides>();
  useEffect(() => {
    let isCurrent = true;
    void readSides(path).then((next) => isCurrent && setSides(next));
    return () => void (isCurrent = false);
  }, [path, changes]);
  return (
    <>
      <div className="diff-bar">
        <span className="spacer truncate muted">{path}</span>
        <Button small variant="ghost" disabled={!change} onClick={() => attempt(() => discardChanges(path))}>
          Discard Changes
        </Button>
        <Button
          small
          variant="ghost"
          disabled={change === 'deleted'}
          onClick={() => openLocation({ file: path })}
        >
          Open File
        </Button>
      </div>
      {sides && <Comparison path={path} sides={sides} isChanged={change !== undefined} />}
    </>
  );
}
