import type { ReactNode } from 'react';
import type { Pointer } from '../../main/protocol/coursework';
import { SourceLink } from '../api';

/** Text in which backquotes mark code. */
export function Prose({ text }: { text: string }): ReactNode {
  return text.split('`').map((piece, index) => (index % 2 === 1 ? <code key={index}>{piece}</code> : piece));
}

export function PointerList({ label, pointers }: { label: string; pointers: Pointer[] }): ReactNode {
  return (
    <ul className="pointers" aria-label={label}>
      {pointers.map(({ text, place }, index) => (
        <li key={index}>
          <Prose text={text} /> {place && <SourceLink {...place} />}
        </li>
      ))}
    </ul>
  );
}
