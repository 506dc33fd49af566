import type { Contribution } from '../api';
import { followDebugger } from './debug-state';

export default { activate: followDebugger } satisfies Contribution;
