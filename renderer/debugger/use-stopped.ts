import { useEffect, useEffectEvent, useState } from 'react';
import type { Focus } from '../../main/protocol/debugger';
import { messageOf } from '../api';
import { useDebug } from './debug-state';

interface Answer<Result> {
  result?: Result;
  /** What the same question gave at the stop before, in the same function, to show what has changed. */
  before?: Result;
  error?: string;
}

/** Asks about the frame in focus, again at each stop and whenever `question` changes. */
export function useStopped<Result>(
  ask: (focus: Focus) => Promise<Result | null>,
  question = '',
  isWanted = true,
): Answer<Result> {
  const stopId = useDebug(({ stop }) => stop?.id);
  const isShown = useDebug(({ shown }) => shown !== null);
  const focus = useDebug((state) => state.focus);
  const place = useDebug(
    ({ frames, focus: { thread, frame } }) => `${thread} ${frames.length - frame} ${frames.at(frame)?.name}`,
  );
  const [answer, setAnswer] = useState<Answer<Result> & { stopId?: number; place?: string }>({});
  const askNow = useEffectEvent(ask);

  useEffect(() => {
    if (stopId === undefined || !isWanted) return;
    let isCurrent = true;
    const take = (result: Result | null): void => {
      if (!isCurrent || result === null) return;
      setAnswer((last) => {
        const before = last.stopId === stopId ? last.before : last.result;
        return { result, stopId, place, before: last.place === place ? before : undefined };
      });
    };
    askNow(focus).then(take, (error: unknown) => isCurrent && setAnswer({ error: messageOf(error) }));
    return () => void (isCurrent = false);
  }, [stopId, focus, place, question, isWanted]);

  return isShown ? answer : {};
}
