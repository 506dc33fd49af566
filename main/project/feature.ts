import type { projectCalls } from '../protocol/project';
import type { Feature } from '../workbench/session';

export const projectFeature: Feature<typeof projectCalls> = (session) => ({
  'project.configure': (change) => {
    session.project.configure(change);
    return session.refresh();
  },
});
