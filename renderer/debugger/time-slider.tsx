import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { DebugStop } from '../../main/protocol/debugger';
import { attempt, call, plural } from '../api';

const notches = 1000;

const compact = new Intl.NumberFormat('en', {
  notation: 'compact',
  compactDisplay: 'long',
  maximumSignificantDigits: 3,
});

export function ago({ now, last }: Pick<DebugStop['time'], 'now' | 'last'>): string {
  const steps = last - now;
  if (steps === 0) return 'Now';
  return `${steps < 1e6 ? plural(steps, 'instruction') : `${compact.format(steps)} instructions`} ago`;
}

/** Where a stop lies in the recording. Letting go of the thumb takes the machine there. */
export function TimeSlider({ stop }: { stop: DebugStop }): ReactNode {
  const { now, first, last } = stop.time;
  const input = useRef<HTMLInputElement>(null);
  const [dragged, setDragged] = useState<{ from: DebugStop; notch: number } | null>(null);
  const draggedTo = dragged?.from === stop ? dragged.notch : undefined;
  const label = ago({ now: draggedTo === undefined ? now : momentAt(draggedTo, first, last), last });

  // React's onChange fires all through a drag, and the native event only at its end.
  useEffect(() => {
    const slider = input.current;
    const go = (): void =>
      void attempt(() => call('debugger.goTo', { moment: momentAt(Number(slider?.value), first, last) }));
    slider?.addEventListener('change', go);
    return () => slider?.removeEventListener('change', go);
  }, [first, last]);

  return (
    <div className="debug-time muted">
      <input
        ref={input}
        type="range"
        aria-label="Moment in the recording"
        aria-valuetext={label}
        max={notches}
        value={draggedTo ?? Math.round((notches * (now - first)) / (last - first || 1))}
        onChange={({ target }) => setDragged({ from: stop, notch: Number(target.value) })}
      />
      {label}
    </div>
  );
}

function momentAt(notch: number, first: number, last: number): number {
  return first + Math.round(((last - first) * notch) / notches);
}
