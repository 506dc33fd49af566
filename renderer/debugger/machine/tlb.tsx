import { useState, type ReactNode } from 'react';
import { call, Checkbox } from '../../api';
import { useStopped } from '../use-stopped';
import { hex } from './machine-state';

export function Tlb(): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const { result, before, error } = useStopped((focus) => call('debugger.tlb', focus));
  if (!result) return <p className="debug-hint muted">{error}</p>;
  const invalid = result.filter(({ valid }) => !valid).length;
  return (
    <>
      <table className="table machine-table">
        <thead>
          <tr>
            {['Entry', 'Virtual page', 'Physical frame', 'ASID', 'Flags'].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody className="mono">
          {result.map((entry, index) => {
            const { page, frame, asid, valid, writable, global } = entry;
            const hasChanged = before && JSON.stringify(before[index]) !== JSON.stringify(entry);
            const flags = [
              valid ? 'valid' : 'invalid',
              writable ? 'dirty (writable)' : 'read-only',
              ...(global ? ['global'] : []),
            ];
            return (
              (valid || showsAll) && (
                <tr key={index} className={hasChanged ? 'changed' : valid ? '' : 'muted'}>
                  <td>{index}</td>
                  <td>{hex(page)}</td>
                  <td>{hex(frame)}</td>
                  <td>{asid}</td>
                  <td className="wide">{flags.join(', ')}</td>
                </tr>
              )
            );
          })}
        </tbody>
      </table>
      <div className="debug-hint">
        <Checkbox
          label={`Show invalid entries (${invalid} of ${result.length})`}
          checked={showsAll}
          onChange={setShowsAll}
        />
      </div>
    </>
  );
}
