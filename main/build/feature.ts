import type { buildCalls } from '../protocol/build';
import type { Feature } from '../workbench/session';

export const buildFeature: Feature<typeof buildCalls> = ({ builds }) => ({
  'build.start': async () => (await builds.build('all')).summary,
  'build.state': () => ({ ...builds.state, log: builds.log }),
});
