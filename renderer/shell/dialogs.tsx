import { Fragment, useState, type ReactNode } from 'react';
import { create } from 'zustand';
import { Button } from '../widgets/button';
import { Dialog } from '../widgets/dialog';
import { TextField } from '../widgets/fields';
import { messageOf } from './notifications';

const useDialogs = create<{ open: { id: number; content: ReactNode }[] }>(() => ({ open: [] }));
let nextId = 1;

/** Shows a `<Dialog>` until it calls `close`, and resolves with what it passed. */
export function showDialog<Result = void>(
  render: (close: (result?: Result) => void) => ReactNode,
): Promise<Result | undefined> {
  return new Promise((resolve) => {
    const id = nextId++;
    const content = render((result) => {
      useDialogs.setState(({ open }) => ({ open: open.filter((dialog) => dialog.id !== id) }));
      resolve(result);
    });
    useDialogs.setState(({ open }) => ({ open: [...open, { id, content }] }));
  });
}

export function Dialogs(): ReactNode {
  return useDialogs((state) => state.open).map(({ id, content }) => <Fragment key={id}>{content}</Fragment>);
}

interface Question<Label extends string> {
  title: string;
  message: ReactNode;
  /** The last is the default. Cancel is added. */
  choices: Label[];
  danger?: boolean;
}

/** Resolves with the chosen label, or undefined for Cancel. */
export function choose<const Label extends string>({
  title,
  message,
  choices,
  danger,
}: Question<Label>): Promise<Label | undefined> {
  const usual = choices[choices.length - 1];
  return showDialog<Label>((close) => (
    <Dialog
      title={title}
      onClose={() => close()}
      onSubmit={() => close(usual)}
      footer={
        <>
          <Button onClick={() => close()}>Cancel</Button>
          {choices.slice(0, -1).map((label) => (
            <Button key={label} onClick={() => close(label)}>
              {label}
            </Button>
          ))}
          <Button type="submit" variant={danger ? 'danger' : 'primary'} autoFocus={!danger}>
            {usual}
          </Button>
        </>
      }
    >
      <div>{message}</div>
    </Dialog>
  ));
}

interface Submission {
  busy: boolean;
  error?: string;
  submit(work: () => unknown): Promise<void>;
  /** For when the input that it was about has changed. */
  clearError(): void;
}

/** For a form whose work may fail: the message stays in the form, beside what was typed. */
export function useSubmission(): Submission {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  const submit = async (work: () => unknown): Promise<void> => {
    if (state.busy) return;
    setState({ busy: true });
    try {
      await work();
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error: messageOf(error) });
    }
  };
  return { ...state, submit, clearError: () => setState(({ busy }) => ({ busy })) };
}

interface TextQuestion {
  title: string;
  label: string;
  initial?: string;
  /** The part of `initial` that typing replaces. All of it by default. */
  selection?: [from: number, to: number];
  placeholder?: string;
  hint?: ReactNode;
  /** The label of the button. */
  action: string;
  danger?: boolean;
  /** Does the work. If it throws, the dialog stays open and shows the message. */
  submit?(text: string): unknown;
}

function TextDialog({ question, close }: { question: TextQuestion; close(text?: string): void }): ReactNode {
  const { title, label, initial = '', selection = [0, initial.length], placeholder, hint, action } = question;
  const [text, setText] = useState(initial);
  const { busy, error, submit, clearError } = useSubmission();
  const finish = async (): Promise<void> => {
    await question.submit?.(text);
    close(text);
  };
  return (
    <Dialog
      title={title}
      onClose={() => close()}
      onSubmit={() => submit(finish)}
      footer={
        <>
          <Button onClick={() => close()}>Cancel</Button>
          <Button type="submit" variant={question.danger ? 'danger' : 'primary'} disabled={busy}>
            {action}
          </Button>
        </>
      }
    >
      <TextField
        {...{ label, placeholder, hint, error }}
        autoFocus
        value={text}
        onChange={(next) => {
          setText(next);
          clearError();
        }}
        onFocus={(event) => text === initial && event.target.setSelectionRange(...selection)}
      />
    </Dialog>
  );
}

/** Resolves with the text, or undefined for Cancel. */
export function askText(question: TextQuestion): Promise<string | undefined> {
  return showDialog<string>((close) => <TextDialog question={question} close={close} />);
}
