import type { UndoStep } from '../../main/protocol/files';
import { pickFrom } from '../palette/palette-state';
import { notify } from '../shell/notifications';
import { call } from '../workbench/connection';

async function undo({ id, label }: UndoStep): Promise<void> {
  await call('files.undo', { id });
  notify({ tone: 'success', message: `Undone: ${label}` });
}

/** Says what was done to the files, with a button that takes it back. */
export function offerUndo(message: string, step: UndoStep): void {
  notify({ tone: 'info', message, actions: [{ label: 'Undo', run: () => undo(step) }] });
}

export async function chooseUndo(): Promise<void> {
  const steps = await call('files.undoSteps');
  if (steps.length === 0)
    return void notify({ tone: 'info', message: 'There is no delete or replace to undo.' });
  pickFrom(
    'Choose what to undo',
    steps.map((step) => ({ label: step.label, run: () => undo(step) })),
  );
}
