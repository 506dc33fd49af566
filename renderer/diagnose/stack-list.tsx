import { useState, type ReactNode } from 'react';
import type { StackListing, StackRow } from '../../main/protocol/diagnose';
import { plural, SourceLink } from '../api';

function Row({ row, isFocus }: { row: StackRow; isFocus: boolean }): ReactNode {
  if (row.kind === 'note') return <li className="stack-note muted">{row.text}</li>;
  return (
    <li className="stack-frame mono" aria-current={isFocus || undefined}>
      <span className="truncate">{row.name}</span>
      {row.place ? <SourceLink {...row.place} /> : <span className="muted truncate">{row.location}</span>}
    </li>
  );
}

/** A backtrace that begins at the frame to look at. The kernel's handling of the failure is a click away. */
export function StackList({ listing: { title, rows, focus } }: { listing: StackListing }): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const hidden = rows.slice(0, focus).filter(({ kind }) => kind === 'frame').length;
  const first = showsAll ? 0 : focus;
  return (
    <div className="stack-listing">
      {title && <p>{title}</p>}
      {hidden > 0 && (
        <button
          type="button"
          className="link stack-more"
          aria-expanded={showsAll}
          onClick={() => setShowsAll(!showsAll)}
        >
          {showsAll ? 'Hide' : 'Show'} {plural(hidden, 'inner frame')}
        </button>
      )}
      <ol aria-label={title ?? 'Backtrace'}>
        {rows.slice(first).map((row, index) => (
          <Row key={first + index} row={row} isFocus={first + index === focus} />
        ))}
      </ol>
    </div>
  );
}
