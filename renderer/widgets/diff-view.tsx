import { MergeView, unifiedMergeView } from '@codemirror/merge';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import { useEffect, useRef, type ReactNode } from 'react';
import { editorLook } from '../editor/look';
import { languageOf } from '../editor/syntax';

interface DiffViewProps {
  /** Chooses the highlighting. */
  path: string;
  before: string;
  after: string;
  beforeLabel?: string;
  afterLabel?: string;
  /** One column instead of two, for a narrow place. */
  unified?: boolean;
}

const collapseUnchanged = { margin: 3, minSize: 6 };
const diffConfig = { scanLimit: 5000, timeout: 1000 };

/** Two texts side by side, read-only, with the unchanged stretches folded. It fills its parent. */
export function DiffView({
  path,
  before,
  after,
  beforeLabel = 'Before',
  afterLabel = 'After',
  unified,
}: DiffViewProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const parent = host.current ?? undefined;
    const side = (label: string): Extension => [
      // Half the usual indent, since there is half the room.
      EditorState.tabSize.of(4),
      editorLook,
      languageOf(path).extension,
      lineNumbers(),
      EditorView.lineWrapping,
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ 'aria-label': `${label}: ${path}` }),
    ];
    const view = unified
      ? new EditorView({
          parent,
          doc: after,
          extensions: [
            side(afterLabel),
            unifiedMergeView({ original: before, mergeControls: false, collapseUnchanged, diffConfig }),
          ],
        })
      : new MergeView({
          parent,
          a: { doc: before, extensions: side(beforeLabel) },
          b: { doc: after, extensions: side(afterLabel) },
          collapseUnchanged,
          diffConfig,
        });
    return () => view.destroy();
  }, [path, before, after, beforeLabel, afterLabel, unified]);
  return (
    <div className="fill diff-view">
      {!unified && (
        <div className="diff-labels">
          <span className="truncate">{beforeLabel}</span>
          <span className="truncate">{afterLabel}</span>
        </div>
      )}
      <div ref={host} className="scroll" />
    </div>
  );
}
