import type { ReactNode } from 'react';
import type { RegisterRow } from '../../../main/protocol/debugger';
import { call } from '../../api';
import { useStopped } from '../use-stopped';
import { digits } from './machine-state';

function RegisterList({
  title,
  rows,
  before,
}: {
  title: string;
  rows: RegisterRow[];
  before?: RegisterRow[];
}): ReactNode {
  return (
    <ul className={`registers mono ${title === 'General' ? 'general' : ''}`} aria-label={title}>
      {rows.map(({ name, value, meaning }, index) => (
        <li key={name} title={value === null ? 'This frame did not keep it' : meaning}>
          <span className="value-name">{name}</span>{' '}
          <span className={before && before[index].value !== value ? 'changed' : ''}>
            {value === null ? '········' : digits(value, 8)}
          </span>{' '}
          <span className="muted">{meaning}</span>
        </li>
      ))}
    </ul>
  );
}

export function Registers(): ReactNode {
  const { result, before, error } = useStopped((focus) => call('debugger.registers', focus));
  if (!result) return <p className="debug-hint muted">{error}</p>;
  return (
    <>
      <RegisterList title="General" rows={result.general} before={before?.general} />
      <RegisterList title="Coprocessor 0" rows={result.control} before={before?.control} />
    </>
  );
}
