import { ArrowLeftRight, Copy } from 'lucide-react';
import { useEffect, useLayoutEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import type { TracedCall } from '../../main/protocol/strace';
import { attempt, baseName, EmptyState, IconButton, notify, plural, SourceLink, TextField } from '../api';
import { callText, matchingCalls, useTrace, watchTrace } from './trace';

const rowHeight = 22;
/** More than the tallest panel shows. The rest of the table is empty space. */
const drawnRows = 100;
const rowsAbove = 15;
const columns = ['Process', 'Call', 'Result', 'Caller', 'Handler'];

function Row({ call, index }: { call: TracedCall; index: number }): ReactNode {
  const { program, process, result, failed, caller, handler } = call;
  return (
    <tr aria-rowindex={index + 2}>
      <td title={`${program}, process ${process}`}>
        <span className="muted trace-process">{process}</span> {baseName(program)}
      </td>
      <td className="mono" title={callText(call)}>
        {callText(call)}
      </td>
      {result === null ? (
        <td className="muted">{call.name === '_exit' ? 'no return' : 'unfinished'}</td>
      ) : (
        <td className={failed ? 'mono text-error' : 'mono'} title={result}>
          {result}
        </td>
      )}
      <td>{caller && <SourceLink {...caller} />}</td>
      <td>{handler ? <SourceLink {...handler}>view</SourceLink> : <span className="muted">none</span>}</td>
    </tr>
  );
}

function TraceTable({ calls, visible }: { calls: TracedCall[]; visible: boolean }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const isAtEnd = useRef(true);
  const [topRow, setTopRow] = useState(0);
  useLayoutEffect(() => {
    if (isAtEnd.current && scroller.current) scroller.current.scrollTop = scroller.current.scrollHeight;
  }, [calls, visible]);
  const first = Math.max(Math.min(topRow - rowsAbove, calls.length - drawnRows), 0);
  const drawn = calls.slice(first, first + drawnRows);
  const space = (rows: number): ReactNode =>
    rows > 0 && <tr aria-hidden style={{ height: rows * rowHeight }} />;
  return (
    <div
      ref={scroller}
      className="scroll trace-scroller"
      tabIndex={0}
      onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
        isAtEnd.current = scrollTop + clientHeight > scrollHeight - rowHeight;
        setTopRow(Math.floor(scrollTop / rowHeight));
      }}
    >
      <table className="table trace-table" aria-label="System calls" aria-rowcount={calls.length + 1}>
        <thead>
          <tr aria-rowindex={1}>
            {columns.map((name) => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {space(first)}
          {drawn.map((call, index) => (
            <Row key={call.id} call={call} index={first + index} />
          ))}
          {space(calls.length - first - drawn.length)}
        </tbody>
      </table>
    </div>
  );
}

export function TracePanel({ visible }: { visible: boolean }): ReactNode {
  const { calls, run, total, gaps, filter } = useTrace();
  const matching = useMemo(() => matchingCalls(calls, filter), [calls, filter]);
  useEffect(() => {
    if (!visible) return;
    watchTrace(true);
    return () => watchTrace(false);
  }, [visible]);
  if (calls.length === 0) {
    return (
      <EmptyState icon={ArrowLeftRight} title="No system calls yet">
        Run a program, and each call that it makes is listed here.
      </EmptyState>
    );
  }
  const notes = [
    total > calls.length && `These are the last ${calls.length} of ${plural(total, 'call')}.`,
    gaps && 'Tracing paused while this panel was closed. Run again with it open to miss nothing.',
    matching.length === 0 && 'No call matches the filter.',
  ].filter(Boolean);
  return (
    <div className="fill">
      <TraceTable key={run} calls={matching} visible={visible} />
      {notes.length > 0 && <p className="trace-note muted">{notes.join(' ')}</p>}
    </div>
  );
}

async function copyCalls(): Promise<void> {
  const { calls, filter } = useTrace.getState();
  const lines = matchingCalls(calls, filter).map((call) => `${callText(call)} = ${call.result ?? '?'}\n`);
  await navigator.clipboard.writeText(lines.join(''));
  notify({ tone: 'success', message: `Copied ${plural(lines.length, 'call')}.` });
}

export function TraceActions(): ReactNode {
  const { calls, filter } = useTrace();
  return (
    <>
      <TextField
        label="Filter system calls"
        hideLabel
        className="trace-filter"
        placeholder="Filter: open, -write"
        value={filter}
        onChange={(text) => useTrace.setState({ filter: text })}
      />
      <IconButton
        icon={Copy}
        label="Copy System Calls"
        disabled={calls.length === 0}
        onClick={() => attempt(copyCalls)}
      />
    </>
  );
}
