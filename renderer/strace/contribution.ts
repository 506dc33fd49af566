import type { Contribution } from '../api';
import './strace.css';
import { followTrace } from './trace';
import { TraceActions, TracePanel } from './trace-panel';

export default {
  activate: followTrace,
  panels: [{ id: 'strace', title: 'System Calls', order: 40, component: TracePanel, actions: TraceActions }],
} satisfies Contribution;
