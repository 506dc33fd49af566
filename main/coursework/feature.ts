import type { courseworkCalls } from '../protocol/coursework';
import type { Feature } from '../workbench/session';

export const courseworkFeature: Feature<typeof courseworkCalls> = () => ({});
