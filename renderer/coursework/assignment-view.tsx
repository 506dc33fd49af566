import { Cable, ListChecks, PackageCheck, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AssignmentInfo } from '../../main/protocol/coursework';
import { attempt, Banner, Button, call, EmptyState, IconButton, Section, Select, Spinner } from '../api';
import { askAssignment, openHandIn, openWiring, runCheck, useAnswer, useCoursework } from './coursework';
import { NameField } from './name-field';
import { newSystemCall } from './new-call-dialog';
import { PartItem } from './part-item';
import { TourSection } from './tour-section';

function Score({ parts }: Pick<AssignmentInfo, 'parts'>): ReactNode {
  const { progress, last, stale } = useCoursework((state) => state.check);
  const total = last?.maxPoints ?? parts.reduce((sum, { points }) => sum + points, 0);
  return (
    <>
      <div className="coursework-buttons">
        {progress ? (
          <Button onClick={() => attempt(() => call('coursework.cancelCheck'))}>Cancel</Button>
        ) : (
          <Button variant="primary" icon={ListChecks} onClick={() => attempt(runCheck)}>
            Check
          </Button>
        )}
        <Button icon={PackageCheck} onClick={() => attempt(openHandIn)}>
          Hand in
        </Button>
      </div>
      <div className="score-bar" aria-hidden>
        <div style={{ width: `${total > 0 ? (100 * (last?.points ?? 0)) / total : 0}%` }} />
      </div>
      <p role="status" aria-label="Score" className="score">
        {progress ? (
          <>
            <Spinner /> {progress}…
          </>
        ) : last ? (
          <>
            <b>
              {last.points} of {total} points
            </b>
            {stale && <span className="muted">before your last changes</span>}
          </>
        ) : (
          <span className="muted">Check boots your kernel and tries each part.</span>
        )}
      </p>
    </>
  );
}

export function AssignmentActions(): ReactNode {
  return (
    <>
      <IconButton icon={Cable} label="System call table" onClick={openWiring} />
      <IconButton icon={Plus} label="New system call…" onClick={() => attempt(newSystemCall)} />
    </>
  );
}

export function AssignmentView({ visible }: { visible: boolean }): ReactNode {
  const { answer: assignment, error } = useAnswer(askAssignment, visible);
  const results = useCoursework((state) => state.check.last?.parts);
  if (error) return <Banner tone="error">{error}</Banner>;
  if (!assignment) return <EmptyState title="Reading the assignment…" />;
  const { title, parts, builtIn, choices, studentName } = assignment;
  const resultOf = (id: string): NonNullable<typeof results>[number] | undefined =>
    results?.find((result) => result.id === id);
  const next = parts.find(({ id }) => !resultOf(id)?.passed);
  return (
    <div className="scroll coursework">
      <div className="assignment-head">
        <h3>{title}</h3>
        <NameField stored={studentName} />
        <Score parts={parts} />
      </div>
      <Section title="Guided tour" defaultOpen={false}>
        <TourSection visible={visible} />
      </Section>
      <Section title="Parts">
        <ul className="parts">
          {parts.map((part) => (
            <PartItem key={part.id} part={part} result={resultOf(part.id)} isNext={part === next} />
          ))}
        </ul>
      </Section>
      <Section title="System calls">
        <div className="coursework-buttons coursework-note">
          <Button small icon={Cable} onClick={openWiring}>
            Show the table
          </Button>
          <Button small icon={Plus} onClick={() => attempt(newSystemCall)}>
            New system call
          </Button>
        </div>
      </Section>
      {builtIn !== null && (
        <Section title="Another year's rules" defaultOpen={false}>
          <div className="coursework-note">
            <Select
              label="Assignment"
              hint="An assignment.json from your course, beside kern, replaces these."
              value={builtIn}
              options={choices.map(({ id, title: label }) => ({ value: id, label }))}
              onChange={(id) => attempt(() => call('coursework.configure', { assignment: id }))}
            />
          </div>
        </Section>
      )}
    </div>
  );
}
