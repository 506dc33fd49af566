import { Fragment, type ReactNode } from 'react';
import type { Pointer } from '../../main/protocol/coursework';
import { SourceLink } from '../api';

/** In a narrow view a path breaks after a slash, rather than inside a name. */
const breakable = (text: string): ReactNode =>
  text.split(/(?<=\w\/)(?=\w)/).map((piece, index) => (
    <Fragment key={index}>
      {index > 0 && <wbr />}
      {piece}
    </Fragment>
  ));

/** Text in which backquotes mark code. */
export function Prose({ text }: { text: string }): ReactNode {
  return text.split('`').map((piece, index) => {
    const Tag = index % 2 === 1 ? 'code' : Fragment;
    return <Tag key={index}>{breakable(piece)}</Tag>;
  });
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
