import type { straceCalls } from '../protocol/strace';
import type { Feature } from '../workbench/session';

export const straceFeature: Feature<typeof straceCalls> = () => ({});
