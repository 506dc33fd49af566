import { cppLanguage } from '@codemirror/lang-cpp';
import { highlightCode } from '@lezer/highlight';
import type { ReactNode } from 'react';
import type { Hover, SourceLocation } from '../../main/protocol/language';
import { codeHighlighter, SourceLink } from '../api';
import { openReference } from './reference-tab';
import { toLocation } from './requests';

function Code({ text }: { text: string }): ReactNode {
  const parts: ReactNode[] = [];
  const put = (piece: string, classes = ''): number =>
    parts.push(
      <span key={parts.length} className={classes}>
        {piece}
      </span>,
    );
  highlightCode(text, cppLanguage.parser.parse(`${text};`), codeHighlighter, put, () => put('\n'));
  return <pre className="hover-code">{parts}</pre>;
}

function Place({ location }: { location: SourceLocation }): ReactNode {
  return (
    <SourceLink {...toLocation(location)}>
      {location.length > 0 ? `${location.path}:${location.line}` : location.path}
    </SourceLink>
  );
}

export function HoverCard({ hover }: { hover: Hover }): ReactNode {
  const { declaration, owner, comments, reference, location, handler } = hover;
  return (
    <div className="hover-card" role="tooltip">
      {declaration && <Code text={declaration} />}
      {comments.map((comment) => (
        <p key={comment} className="hover-comment">
          {comment}
        </p>
      ))}
      {reference && (
        <p>
          {reference.summary}
          {reference.errors.length > 0 && (
            <span className="muted"> Usual errors: {reference.errors.join(', ')}.</span>
          )}
        </p>
      )}
      <p className="hover-links muted">
        {owner && <span>In {owner}</span>}
        {location && <Place location={location} />}
        {handler && (
          <span>
            Handled in <Place location={handler} />
          </span>
        )}
        {reference && (
          <button type="button" className="link" onClick={openReference}>
            All calls and errors
          </button>
        )}
      </p>
    </div>
  );
}
