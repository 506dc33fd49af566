import { useState, type ReactNode } from 'react';
import type { Change, HandInPlan } from '../../main/protocol/coursework';
import { attempt, call, plural, Select, SourceLink, TextField } from '../api';

export interface Owner {
  value: string;
  label: string;
}

interface ChangeProps {
  change: Change;
  owners: Owner[];
  onMove(change: Change, part: string): void;
}

function ChangeRow({ change, owners, onMove }: ChangeProps): ReactNode {
  const { path, line, part, added, removed, preview } = change;
  const more = added + removed - preview.length;
  const gist = preview.find((text) => /^\+\s*[\w#(]/.test(text)) ?? preview[0] ?? ' (an empty file)';
  return (
    <div className="change">
      <details>
        <summary>
          <span className="mono truncate spacer">{gist.slice(1).trim()}</span>
          {added > 0 && <span className="text-success">+{added}</span>}
          {removed > 0 && <span className="text-error">−{removed}</span>}
        </summary>
        <pre>
          {preview.map((text, index) => (
            <div key={index} className={text.startsWith('+') ? 'added' : 'removed'}>
              {text}
            </div>
          ))}
          {more > 0 && <div className="muted">and {plural(more, 'more line')}</div>}
        </pre>
      </details>
      <Select
        hideLabel
        label={`Part of ${path}, line ${line}`}
        value={part}
        options={owners}
        onChange={(to) => onMove(change, to)}
      />
    </div>
  );
}

function ReasonField({ part, path, stored }: { part: string; path: string; stored: string }): ReactNode {
  const [reason, setReason] = useState(stored);
  const change = (text: string): void => {
    setReason(text);
    void attempt(() => call('coursework.configure', { reasons: { [`${part}:${path}`]: text } }));
  };
  return (
    <TextField
      hideLabel
      spellCheck
      label={`Reason for ${path}`}
      placeholder="Why you changed it (here, or later in Word)"
      maxLength={10_000}
      value={reason}
      onChange={change}
    />
  );
}

interface PartChangesProps extends Omit<ChangeProps, 'change'> {
  part: string;
  heading: string;
  files: HandInPlan['files'];
  reasons: Record<string, string>;
}

/** A wrong original can make every file differ, and a page of them all would freeze the window. */
const maxShown = 50;

export function PartChanges({ part, heading, files, reasons, ...rowProps }: PartChangesProps): ReactNode {
  const own = files
    .map((file) => ({ ...file, changes: file.changes.filter((change) => change.part === part) }))
    .filter(({ changes }) => changes.length > 0);
  return (
    <section className="part-changes" aria-label={heading}>
      <h3>{heading}</h3>
      {own.length === 0 && <p className="muted">No changes.</p>}
      {own.slice(0, maxShown).map(({ path, status, changes }) => (
        <div key={path} className="changed-file" role="group" aria-label={path}>
          <p className="mono">
            {status === 'deleted' ? (
              path
            ) : (
              <SourceLink file={path} line={changes[0].line}>
                {path}
              </SourceLink>
            )}{' '}
            {status !== 'changed' && <span className="badge">{status}</span>}
          </p>
          {changes.slice(0, maxShown).map((change) => (
            <ChangeRow key={change.id} change={change} {...rowProps} />
          ))}
          {changes.length > maxShown && (
            <p className="muted">and {plural(changes.length - maxShown, 'more change')}</p>
          )}
          <ReasonField part={part} path={path} stored={reasons[`${part}:${path}`] ?? ''} />
        </div>
      ))}
      {own.length > maxShown && <p className="muted">and {plural(own.length - maxShown, 'more file')}</p>}
    </section>
  );
}
