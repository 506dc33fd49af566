import { History, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { CallInput } from '../../main/protocol';
import type { ValueRow } from '../../main/protocol/debugger';
import { attempt, call, IconButton, type MenuEntry, type TreeRow } from '../api';
import { addWatchpoint, goToLastWrite } from './actions';
import { stringFirst } from './expressions';
import { List } from './list';
import { showMemory } from './machine/machine-state';
import { addWatch } from './setup';
import { useStopped } from './use-stopped';

interface ValuesProps {
  label: string;
  of: CallInput<'debugger.values'>['of'];
  empty: ReactNode;
  /** Shown until the first answer comes. */
  initial?: ValueRow[];
  /** For watches. */
  onRemove?(expression: string): void;
  onEdit?(expression: string): void;
}

const shortValueLength = 14;

function menuOf({ expression, value, address, type, failed }: ValueRow): MenuEntry[][] {
  const disabled = address === undefined;
  const isPointer = type.endsWith('*');
  return [
    [
      { label: 'Go Back to Last Write', disabled, run: () => goToLastWrite(expression) },
      { label: 'Break on Write', disabled, run: () => addWatchpoint(expression, 'write') },
      { label: 'Break on Read', disabled, run: () => addWatchpoint(expression, 'read') },
    ],
    [
      { label: 'Add to Watch', disabled: failed, run: () => addWatch(expression) },
      {
        label: 'View in Memory',
        disabled: disabled && !isPointer,
        run: () => showMemory(isPointer ? expression : `&(${expression})`),
      },
      { label: 'Copy Value', run: () => navigator.clipboard.writeText(value) },
    ],
  ];
}

/** Variables or expressions in the frame in focus, as a tree. */
export function Values({ label, of, empty, initial, onRemove, onEdit }: ValuesProps): ReactNode {
  const [expanded, setExpanded] = useState<string[]>(
    initial?.filter((row) => row.expanded).map(({ id }) => id) ?? [],
  );
  const {
    result = initial,
    before,
    error,
  } = useStopped((focus) => call('debugger.values', { focus, of, expanded }), JSON.stringify([of, expanded]));
  const oldValues = new Map(before?.map(({ id, value }) => [id, value]));
  const unknown = (name: string): ValueRow => ({
    id: name,
    level: 1,
    name,
    expression: name,
    value: '',
    type: '',
    failed: true,
  });

  const rows = (result ?? (Array.isArray(of) ? of.map(unknown) : [])).map((row): TreeRow => {
    const { id, level, name, value, type, expression } = row;
    const isWatch = level === 1 && onRemove !== undefined;
    const hasChanged = oldValues.has(id) && oldValues.get(id) !== value;
    const tone = row.failed ? 'muted' : hasChanged ? 'changed' : '';
    const shown = stringFirst(value);
    const fold = (): void =>
      setExpanded(row.expanded ? expanded.filter((each) => each !== id) : [...expanded, id]);
    const watchMenu = [
      { label: 'Edit Watch…', run: () => onEdit?.(expression) },
      { label: 'Remove Watch', run: () => onRemove?.(expression) },
    ];
    return {
      id,
      level,
      label: `${name} ${shown}`.trim(),
      expanded: row.expanded,
      activate: (keep) => (row.expanded !== undefined ? fold() : keep && isWatch && onEdit?.(expression)),
      menu: () => [isWatch ? watchMenu : [], ...menuOf(row)],
      attributes: { title: `${type} ${name}\n${value}`.trim() },
      content: (
        <>
          {row.expanded === undefined && <span className="value-leaf" />}
          <span className="value-pair mono">
            <span className="value-name">{name}</span>{' '}
            <span className={`value-text truncate ${tone} ${value.length > shortValueLength ? 'long' : ''}`}>
              {shown}
            </span>
          </span>
          {row.address !== undefined && (
            <IconButton
              icon={History}
              label="Go Back to Last Write"
              tabIndex={-1}
              onClick={() => attempt(() => goToLastWrite(expression))}
            />
          )}
          {isWatch && (
            <IconButton icon={X} label="Remove Watch" tabIndex={-1} onClick={() => onRemove(expression)} />
          )}
        </>
      ),
    };
  });
  return (
    <List
      label={label}
      rows={rows}
      empty={error ?? (result || Array.isArray(of) ? empty : null)}
      onDelete={onRemove}
    />
  );
}
