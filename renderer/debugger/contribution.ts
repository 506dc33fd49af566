import { Bug } from 'lucide-react';
import type { Contribution } from '../api';
import { followBuiltText } from './built-text';
import { debugCommands, takesBreakpoints } from './commands';
import { DebugButton, HeaderActions } from './controls';
import { followDebugger, isActive, useDebug } from './debug-state';
import { DebugView } from './debug-view';
import './debugger.css';
import { breakpointGutter } from './editor/gutter';
import { valueHover } from './editor/hover';
import { redrawing } from './editor/redraw';
import { stopLine } from './editor/stop-line';
import { MachinePanel } from './machine/machine-panel';
import './machine/machine.css';
import { followSetup } from './setup';
import { DebugStatus } from './status';

export default {
  activate() {
    followBuiltText();
    followSetup();
    followDebugger();
  },
  commands: debugCommands,
  toolbar: [{ order: 30, component: DebugButton }],
  statusBar: [{ order: 20, component: DebugStatus }],
  sideViews: [
    {
      id: 'debug',
      title: 'Debug',
      order: 35,
      icon: Bug,
      keys: ['Mod+Shift+D'],
      component: DebugView,
      actions: HeaderActions,
    },
  ],
  panels: [
    { id: 'cpu', title: 'CPU', order: 25, component: MachinePanel, useAvailable: () => useDebug(isActive) },
  ],
  editorExtension: (path) =>
    takesBreakpoints(path) ? [breakpointGutter(path), stopLine(path), valueHover, redrawing] : [],
} satisfies Contribution;
