import type { debuggerCalls } from '../protocol/debugger';
import type { Feature } from '../workbench/session';

export const debuggerFeature: Feature<typeof debuggerCalls> = () => ({});
