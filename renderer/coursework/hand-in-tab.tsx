import { PackageCheck } from 'lucide-react';
import { useCallback, useState, type ReactNode } from 'react';
import type { CourseworkSettings, HandInResult } from '../../main/protocol/coursework';
import {
  attempt,
  Banner,
  Button,
  call,
  EmptyState,
  messageOf,
  saveAll,
  Spinner,
  TextField,
  useSubmission,
} from '../api';
import { askAssignment, useAnswer, useCoursework } from './coursework';
import { NameField } from './name-field';
import { OriginalField } from './original-field';
import { PartChanges } from './part-changes';

function Outcome({ result: { zip, report, check } }: { result: HandInResult }): ReactNode {
  const failed = check.parts.filter(({ passed }) => !passed).map(({ id }) => id);
  return (
    <Banner tone={failed.length > 0 ? 'warning' : 'success'}>
      <p>
        Written, with {check.points} of {check.maxPoints} points.
        {failed.length > 0 && ` The cover page shows as not complete: ${failed.join(', ')}.`}
      </p>
      <p className="mono">{zip}</p>
      <p className="mono">{report}</p>
    </Banner>
  );
}

export function HandInTab(): ReactNode {
  const [changeCount, setChangeCount] = useState(0);
  const ask = useCallback(async () => {
    const [assignment, settings, plan] = await Promise.all([
      askAssignment(),
      call('coursework.settings'),
      // A wrong original must leave the form there, to choose another.
      call('coursework.planHandIn').catch(messageOf),
    ]);
    return { assignment, settings, plan, changeCount };
  }, [changeCount]);
  const { answer, error: unreadable } = useAnswer(ask);
  const [typedFolder, setFolder] = useState<string>();
  const [result, setResult] = useState<HandInResult | null>(null);
  const { busy, error, submit } = useSubmission();
  const progress = useCoursework((state) => state.check.progress);
  if (unreadable) return <Banner tone="error">{unreadable}</Banner>;
  if (!answer) return <EmptyState title="Comparing with the original…" />;

  const { assignment, settings, plan } = answer;
  const folder = typedFolder ?? settings.handInFolder;
  const configure = async (change: CourseworkSettings): Promise<void> => {
    await call('coursework.configure', change);
    setChangeCount((count) => count + 1);
  };
  const write = async (): Promise<void> => {
    setResult(null);
    if (await saveAll()) setResult(await call('coursework.handIn', { folder }));
  };
  const sections = [
    ...assignment.parts.map(({ id, title }) => ({
      value: id,
      label: `Part ${id}`,
      heading: `Part ${id}: ${title}`,
    })),
    { value: 'other', label: 'Other', heading: 'Other changes' },
  ];
  return (
    <div className="scroll coursework coursework-page">
      <div className="hand-in-form">
        <NameField stored={assignment.studentName} />
        <OriginalField
          choice={settings.original ?? { kind: 'opened' }}
          onChange={(original) => configure({ original })}
        />
        <TextField label="Write to the folder" value={folder} onChange={setFolder} />
      </div>
      <div className="coursework-buttons">
        <Button
          variant="primary"
          icon={PackageCheck}
          disabled={busy || typeof plan === 'string' || folder.trim() === ''}
          onClick={() => submit(write)}
        >
          Check and write the zip and report
        </Button>
        {busy && (
          <span role="status" className="score">
            <Spinner /> {progress ?? 'Writing'}…
          </span>
        )}
      </div>
      {error && <Banner tone="error">{error}</Banner>}
      {result && <Outcome result={result} />}
      {typeof plan === 'string' ? (
        <Banner tone="error">{plan}</Banner>
      ) : (
        <>
          {plan.warnings.map((warning) => (
            <Banner key={warning} tone="warning">
              {warning}
            </Banner>
          ))}
          <p className="muted">Each part gets a patch. Move any change that is in the wrong part.</p>
          {sections.map(({ value, heading }) => (
            <PartChanges
              key={value}
              part={value}
              heading={heading}
              files={plan.files}
              reasons={settings.reasons ?? {}}
              owners={sections}
              onMove={({ id }, part) => attempt(() => configure({ moves: { [id]: part } }))}
            />
          ))}
        </>
      )}
    </div>
  );
}
