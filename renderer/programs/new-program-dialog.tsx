import { useEffect, useState, type ReactNode } from 'react';
import type { NewProgram, ProgramPreview } from '../../main/protocol/programs';
import { Button, call, Dialog, saveAll, TextField, unsavedTexts, useSubmission } from '../api';

interface Props {
  /** Of the empty name: it says where programs go. */
  start: ProgramPreview;
  close(program?: NewProgram): void;
}

export function NewProgramDialog({ start, close }: Props): ReactNode {
  const [typed, setTyped] = useState('');
  const [problem, setProblem] = useState<string>();
  const [submitted, setSubmitted] = useState<string>();
  const { busy, error, submit } = useSubmission();
  const name = typed.trim();
  const { parent } = start;

  useEffect(() => {
    let isCurrent = true;
    const show = (found?: string | null): void =>
      void (isCurrent && setProblem((name && found) || undefined));
    // Whatever stops the preview will stop Create too, which says why.
    call('programs.preview', { name }).then(
      (preview) => show(preview.problem),
      () => show(),
    );
    return () => void (isCurrent = false);
  }, [name]);

  const create = async (): Promise<void> => {
    setSubmitted(name);
    // Otherwise the editor's copy of the parent Makefile would clash with the new one.
    if (unsavedTexts().some(({ path }) => path === `${parent}/Makefile`)) await saveAll();
    close(await call('programs.create', { name }));
  };

  return (
    <Dialog
      title="New User Program"
      onClose={() => close()}
      onSubmit={() => submit(create)}
      footer={
        <>
          <Button onClick={() => close()}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={busy}>
            Create
          </Button>
        </>
      }
    >
      <TextField
        label="Name"
        placeholder="testA"
        autoFocus
        maxLength={200}
        value={typed}
        onChange={setTyped}
        error={(submitted === name && error) || problem}
        hint={`Makes ${parent}/${name || 'NAME'} with a source and a Makefile, and lists it in ${parent}/Makefile.`}
      />
    </Dialog>
  );
}
