import type { UndoStep } from '../../main/protocol/files';
import { pickFrom } from '../palette/palette-state';
import { notify } from '../shell/notifications';
import { call } from '../workbench/connection';

/** The steps of this window, for Ctrl+Z in the tree. Older ones are undone only by choosing them. */
const offered = new Map<string, { step: UndoStep; dismiss(): void }>();

async function undo({ id, label }: UndoStep): Promise<void> {
  offered.get(id)?.dismiss();
  offered.delete(id);
  const { copies } = await call('files.undo', { id });
  if (copies.length === 0) return void notify({ tone: 'success', message: `Undone: ${label}` });
  notify({
    tone: 'warning',
    message: `Later work was in the way, so the old text came back beside it, as ${copies.join(', ')}.`,
  });
}

/** Says what was done to the files, with a button that takes it back. */
export function offerUndo(message: string, step: UndoStep): void {
  const dismiss = notify({ tone: 'info', message, actions: [{ label: 'Undo', run: () => undo(step) }] });
  offered.set(step.id, { step, dismiss });
}

export async function undoLast(): Promise<void> {
  const last = [...offered.values()].at(-1);
  await (last ? undo(last.step) : chooseUndo());
}

export async function chooseUndo(): Promise<void> {
  const steps = await call('files.undoSteps');
  if (steps.length === 0)
    return void notify({ tone: 'info', message: 'There is no delete or replace to undo.' });
  const when = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  pickFrom(
    'Choose what to undo',
    steps.map((step) => ({ label: step.label, hint: when.format(step.time), run: () => undo(step) })),
  );
}
