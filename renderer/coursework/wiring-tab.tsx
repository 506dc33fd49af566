import { Check, CircleDashed, Plus, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { WiringCell, WiringRow, WiringStep } from '../../main/protocol/coursework';
import { attempt, Banner, Button, EmptyState, SourceLink } from '../api';
import { useCoursework } from './coursework';
import { newSystemCall } from './new-call-dialog';
import { PointerList } from './prose';

const steps: [WiringStep, string][] = [
  ['number', 'Number'],
  ['userPrototype', 'User prototype'],
  ['kernelPrototype', 'Kernel prototype'],
  ['dispatch', 'Case'],
  ['handler', 'Handler'],
];

const looks = {
  done: { Icon: Check, word: 'Done' },
  missing: { Icon: CircleDashed, word: 'Missing' },
  wrong: { Icon: TriangleAlert, word: 'Wrong' },
};

function Cell({
  cell: { state, text, place },
  label,
}: {
  cell: WiringCell;
  label?: number | null;
}): ReactNode {
  const { Icon, word } = looks[state];
  const content = (
    <span className={`wire ${state}`} title={text.replaceAll('`', '')}>
      <Icon size={14} />
      {state === 'done' ? (label ?? word) : word}
    </span>
  );
  return <td>{place ? <SourceLink {...place}>{content}</SourceLink> : content}</td>;
}

function CallRows({ row: { name, number, begun, cells } }: { row: WiringRow }): ReactNode {
  const gaps = steps.map(([step]) => cells[step]).filter(({ state }) => state !== 'done');
  return (
    <tbody aria-label={name} className={begun ? 'begun' : undefined}>
      <tr>
        <th scope="row" className="mono">
          {name}
        </th>
        {steps.map(([step]) => (
          <Cell key={step} cell={cells[step]} label={step === 'number' ? number : undefined} />
        ))}
      </tr>
      {begun && gaps.length > 0 && (
        <tr>
          <td colSpan={steps.length + 1}>
            <PointerList label={`What ${name} needs`} pointers={gaps} />
          </td>
        </tr>
      )}
    </tbody>
  );
}

function CallTable({ caption, rows }: { caption: string; rows: WiringRow[] }): ReactNode {
  if (rows.length === 0) return null;
  return (
    <table className="table wiring">
      <caption>{caption}</caption>
      <thead>
        <tr>
          <th>Call</th>
          {steps.map(([step, heading]) => (
            <th key={step}>{heading}</th>
          ))}
        </tr>
      </thead>
      {rows.map((row) => (
        <CallRows key={row.name} row={row} />
      ))}
    </table>
  );
}

const isWhole = ({ cells }: WiringRow): boolean =>
  Object.values(cells).every(({ state }) => state === 'done');

export function WiringTab(): ReactNode {
  const calls = useCoursework((state) => state.calls);
  const error = useCoursework((state) => state.wiringError);
  if (error) return <Banner tone="error">{error}</Banner>;
  if (!calls) return <EmptyState title="Reading the system calls…" />;
  return (
    <div className="scroll coursework coursework-page">
      <header>
        <p className="muted spacer">A system call touches five places. Click one to open it.</p>
        <Button icon={Plus} onClick={() => attempt(newSystemCall)}>
          New system call
        </Button>
      </header>
      <CallTable caption="To finish" rows={calls.filter((row) => row.begun && !isWhole(row))} />
      <CallTable caption="Wired" rows={calls.filter(isWhole)} />
      <CallTable
        caption="Reserved for later assignments"
        rows={calls.filter((row) => !row.begun && !isWhole(row))}
      />
    </div>
  );
}
