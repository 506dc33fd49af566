import { Crosshair, History } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DebugStop } from '../../main/protocol/debugger';
import { attempt, Button, call, showSideView, Spinner } from '../api';
import { isEditedSinceBuild } from './built-text';
import { isActive, useDebug } from './debug-state';
import { ago, TimeSlider } from './time-slider';

const headings: Record<DebugStop['reason'], string> = {
  pause: 'Paused',
  step: 'Paused after a step',
  breakpoint: 'Paused at a breakpoint',
  watchpoint: 'Paused at a watchpoint',
  crash: 'Just before the crash',
  cause: 'Back at the cause',
  boundary: 'End of the recording',
};

function Sentence({ text }: { text: string }): ReactNode {
  return <p>{text.split('`').map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}</p>;
}

function Stop({ stop }: { stop: DebugStop }): ReactNode {
  const { cpuCount, crash } = useDebug();
  const { reason, message, leads, cpu, frames } = stop;
  return (
    <>
      <strong>
        {headings[reason]}
        {cpuCount > 1 && ` on CPU ${cpu}`}
      </strong>
      {message && <Sentence text={message} />}
      {isEditedSinceBuild(frames[0].source?.file ?? '') && (
        <p className="muted">This file has changed. Restart to run the new text.</p>
      )}
      <div className="button-row">
        {leads.map((label, lead) => (
          <Button
            key={label}
            small
            icon={History}
            onClick={() => attempt(() => call('debugger.follow', { lead }))}
          >
            {label}
          </Button>
        ))}
        {crash && (
          <Button
            small
            icon={reason === 'crash' ? History : Crosshair}
            onClick={() =>
              attempt(() => call('debugger.visitCrash', { moment: crash, cause: reason === 'crash' }))
            }
          >
            {reason === 'crash' ? 'Find the Cause' : 'To the Crash'}
          </Button>
        )}
      </div>
      <TimeSlider stop={stop} />
    </>
  );
}

/** Why the machine has stopped, where in time it is, and the ways further back. */
export function StopNote(): ReactNode {
  const { shown, phase } = useDebug();
  return (
    <div className={`debug-note ${shown?.reason ?? ''}`} role="status" aria-label="Debugger">
      {shown ? (
        <Stop stop={shown} />
      ) : (
        <strong>
          {phase === 'rewinding' && <Spinner size={12} />}{' '}
          {phase === 'rewinding' ? 'Searching the past…' : 'Running'}
        </strong>
      )}
    </div>
  );
}

export function DebugStatus(): ReactNode {
  const state = useDebug();
  if (!isActive(state) || !state.shown) return null;
  const { time } = state.shown;
  return (
    <button
      className="status-item text-warning"
      title="Show the Debug view"
      onClick={() => showSideView('debug')}
    >
      {time.now < time.last ? `Paused ${ago(time)}` : 'Paused'}
    </button>
  );
}
