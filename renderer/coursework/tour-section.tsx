import { ArrowLeft, ArrowRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Tour } from '../../main/protocol/coursework';
import { attempt, Button, call, openLocation, Spinner } from '../api';
import { useAnswer } from './coursework';
import { Prose } from './prose';

const askTours = (): Promise<Tour[]> => call('coursework.tours');

export function TourSection({ visible }: { visible: boolean }): ReactNode {
  const { answer: tours, error } = useAnswer(askTours, visible);
  const [current, setCurrent] = useState<number>();
  if (!tours) return <p className="coursework-note muted">{error ?? <Spinner />}</p>;
  const stops = tours.flatMap((tour) =>
    tour.stops.map((stop, index) => ({ ...stop, tour, number: index + 1 })),
  );
  const go = (index: number): void => {
    setCurrent(index);
    const { place } = stops[index];
    if (place) void attempt(() => openLocation(place, { focus: false, preview: true }));
  };
  const stop = current === undefined ? undefined : stops.at(current);
  return (
    <div className="tour">
      {tours.map((tour) => (
        <div key={tour.title} role="group" aria-label={tour.title}>
          <p className="tour-title">{tour.title}</p>
          <div className="tour-stops">
            {stops.map(
              ({ symbol, tour: own }, index) =>
                own === tour && (
                  <button
                    key={symbol}
                    type="button"
                    className="mono"
                    aria-current={index === current && 'step'}
                    onClick={() => go(index)}
                  >
                    {symbol}
                  </button>
                ),
            )}
            {tour.stops.length === 0 && <span className="muted">This tree has none of its stops.</span>}
          </div>
        </div>
      ))}
      <div className="tour-card">
        <p aria-live="polite">
          {stop ? (
            <>
              <b className="mono">{stop.symbol}</b>{' '}
              <span className="muted">
                {stop.number} of {stop.tour.stops.length}
              </span>
              <br />
              <Prose text={stop.text} />
            </>
          ) : (
            'Follow a program through the kernel, one function at a time.'
          )}
        </p>
        <div className="coursework-buttons">
          <Button small icon={ArrowLeft} disabled={!current} onClick={() => go((current ?? 1) - 1)}>
            Back
          </Button>
          <Button
            small
            icon={ArrowRight}
            disabled={stops.length === 0}
            onClick={() => go(((current ?? -1) + 1) % stops.length)}
          >
            {current === undefined ? 'Start the tour' : current === stops.length - 1 ? 'Start again' : 'Next'}
          </Button>
        </div>
      </div>
    </div>
  );
}
