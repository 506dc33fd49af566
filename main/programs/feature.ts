import type { programsCalls } from '../protocol/programs';
import type { Feature } from '../workbench/session';

export const programsFeature: Feature<typeof programsCalls> = () => ({});
