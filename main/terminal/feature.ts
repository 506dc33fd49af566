import type { terminalCalls } from '../protocol/terminal';
import type { Feature } from '../workbench/session';

export const terminalFeature: Feature<typeof terminalCalls> = () => ({});
