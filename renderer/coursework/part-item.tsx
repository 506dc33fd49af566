import { ChevronDown, ChevronRight, Circle, CircleCheck, CircleX, Lightbulb } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { AssignmentInfo, PartResult } from '../../main/protocol/coursework';
import { PointerList, Prose } from './prose';

interface PartProps {
  part: AssignmentInfo['parts'][number];
  result: PartResult | undefined;
  /** Open until the student folds it: the first part that is left to do. */
  isNext: boolean;
}

function StateIcon({ result }: Pick<PartProps, 'result'>): ReactNode {
  if (!result) return <Circle size={15} className="muted" role="img" aria-label="Not checked" />;
  return result.passed ? (
    <CircleCheck size={15} className="text-success" role="img" aria-label="Passed" />
  ) : (
    <CircleX size={15} className="text-error" role="img" aria-label="Failed" />
  );
}

export function PartItem({ part: { id, title, points, task, hints }, result, isNext }: PartProps): ReactNode {
  const [chosen, setChosen] = useState<boolean>();
  const open = chosen ?? isNext;
  const Chevron = open ? ChevronDown : ChevronRight;
  const advice = result?.advice ?? [];
  return (
    <li className="part" aria-label={`Part ${id}`}>
      <button
        type="button"
        className="row"
        aria-expanded={open}
        title={title}
        onClick={() => setChosen(!open)}
      >
        <Chevron size={14} className="muted" />
        <StateIcon result={result} />
        <span className="truncate spacer">
          <b>{id}</b> {title}
        </span>
        {result?.passed && advice.length > 0 && (
          <Lightbulb size={13} className="text-warning" role="img" aria-label="Has advice" />
        )}
        <span className="muted part-points">{result ? `${result.points}/${points}` : points}</span>
      </button>
      {open && (
        <div className="part-body">
          <p>
            <Prose text={task} />
          </p>
          {result && (
            <div className={`verdict ${result.passed ? 'passed' : 'failed'}`}>
              <p>
                <Prose text={result.reason} />
              </p>
              {advice.length > 0 && <PointerList label="Advice" pointers={advice} />}
            </div>
          )}
          {hints.length > 0 && (
            <details open={!result?.passed && advice.length === 0}>
              <summary>Hints</summary>
              <PointerList label="Hints" pointers={hints} />
            </details>
          )}
        </div>
      )}
    </li>
  );
}
