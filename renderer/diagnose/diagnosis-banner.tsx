import { ChevronLeft, ChevronRight, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Diagnosis } from '../../main/protocol/diagnose';
import { IconButton, SourceLink, ToneIcon, useMachine } from '../api';
import { CrashActions } from '../debugger/crash-actions';
import { useDiagnoses } from './diagnoses';
import { StackList } from './stack-list';

const stillRunning: Diagnosis['kind'][] = ['deadlock', 'hang', 'missing-exit'];

const show = (shown: number): void => useDiagnoses.setState({ shown });

function Pager({ shown, count }: { shown: number; count: number }): ReactNode {
  return (
    <>
      <IconButton
        icon={ChevronLeft}
        label="Earlier Explanation"
        disabled={shown === 0}
        onClick={() => show(shown - 1)}
      />
      <span className="muted diagnosis-count">
        {shown + 1}/{count}
      </span>
      <IconButton
        icon={ChevronRight}
        label="Later Explanation"
        disabled={shown === count - 1}
        onClick={() => show(shown + 1)}
      />
    </>
  );
}

export function DiagnosisBanner(): ReactNode {
  const { all, shown } = useDiagnoses();
  // What went wrong in the last run says nothing about the one that is being built.
  const isStale = useMachine(({ phase }) => phase === 'building');
  if (shown < 0 || isStale) return null;
  const { kind, severity, summary, culprit, notes, stacks, moment } = all[shown];
  const hasBacktrace = severity === 'error' || !culprit || stacks.at(0)?.title !== undefined;
  return (
    <section className={`banner diagnosis ${severity}`} aria-label="What went wrong">
      <div className="diagnosis-head">
        <ToneIcon tone={severity} />
        <p role="alert">{summary}</p>
        {all.length > 1 && <Pager shown={shown} count={all.length} />}
        <IconButton icon={X} label="Dismiss Explanation" onClick={() => show(-1)} />
      </div>
      <div className="diagnosis-body" key={shown}>
        {culprit && (
          <p className="diagnosis-culprit mono">
            <SourceLink file={culprit.file} line={culprit.line} />
            <code className="truncate" title={culprit.code}>
              {culprit.code}
            </code>
          </p>
        )}
        {notes.length > 0 && <p>{notes.join(' ')}</p>}
        {kind !== 'unknown-call' && (
          <div className="button-row">
            <CrashActions moment={moment} crashed={!stillRunning.includes(kind)} />
          </div>
        )}
        {hasBacktrace && stacks.map((listing, index) => <StackList key={index} listing={listing} />)}
      </div>
    </section>
  );
}
