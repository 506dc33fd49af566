import { useState, type ReactNode } from 'react';
import type { OriginalChoice } from '../../main/protocol/coursework';
import { askText, attempt, Select } from '../api';
import { pickPath } from '../welcome/path-picker';

interface OriginalProps {
  choice: OriginalChoice;
  onChange(choice: OriginalChoice): unknown;
}

const current = 'current';

export function OriginalField({ choice, onChange }: OriginalProps): ReactNode {
  const [revision, setRevision] = useState(choice.kind === 'git' ? choice.revision : 'HEAD');
  const detail =
    choice.kind === 'git'
      ? `Git revision ${choice.revision}`
      : choice.kind === 'archive' && choice.file.replace(/^.*[\\/]/, '');
  const choose = async (kind: string): Promise<unknown> => {
    if (kind === 'opened' || kind === 'starter') return onChange({ kind });
    if (kind === 'archive') {
      return pickPath({
        kind: 'archive',
        title: "Your course's archive",
        action: 'Compare',
        use: (file) => onChange({ kind, file }),
      });
    }
    if (kind !== 'git') return;
    const submit = (text: string): unknown => {
      if (text.trim() === '') throw new Error('Type a commit, tag or branch.');
      setRevision(text);
      return onChange({ kind, revision: text.trim() });
    };
    return askText({
      title: 'Compare with a git revision',
      label: 'Commit, tag or branch',
      initial: revision,
      action: 'Compare',
      submit,
    });
  };
  return (
    <Select
      label="The patches apply to"
      value={detail ? current : choice.kind}
      onChange={(kind) => attempt(() => choose(kind))}
      options={[
        ...(detail ? [{ value: current, label: detail }] : []),
        { value: 'opened', label: 'The tree as first opened' },
        { value: 'starter', label: "IDE/161's starter" },
        { value: 'git', label: 'A git revision…' },
        { value: 'archive', label: "The course's archive…" },
      ]}
    />
  );
}
