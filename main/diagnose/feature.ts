import type { diagnoseCalls, Diagnosis } from '../protocol/diagnose';
import type { Feature } from '../workbench/session';

export const diagnoseFeature: Feature<typeof diagnoseCalls> = ({ project, runs, emit }) => {
  let diagnoses: Diagnosis[] = [];
  const show = (list: Diagnosis[]): void => emit('diagnose.changed', (diagnoses = list));

  runs.join(({ debug }) => ({
    extensions: { diagnose: { sourceFolder: project.root, keepRunning: debug } },
    started(machine) {
      show([]);
      machine.on('diagnose', (diagnosis) => show([...diagnoses, diagnosis]));
    },
    ended: (outcome) =>
      outcome?.results.diagnose?.crashed ? { message: 'The kernel crashed.', failed: true } : undefined,
  }));

  return { 'diagnose.list': () => diagnoses };
};
