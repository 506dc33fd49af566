import type { diagnoseCalls } from '../protocol/diagnose';
import type { Feature } from '../workbench/session';

export const diagnoseFeature: Feature<typeof diagnoseCalls> = () => ({});
