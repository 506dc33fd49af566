import { focusView, showPanel, type Contribution } from '../api';
import { closeShell, ensureShell, followShells, openShell, useShells } from './shells';
import { TerminalActions, TerminalPanel } from './terminal-panel';
import './terminal.css';

async function show(start: () => Promise<unknown>): Promise<void> {
  const started = start();
  showPanel('terminal');
  await started;
  focusView('terminal');
}

const menu = { name: 'View', group: 30 } as const;

export default {
  activate: followShells,
  panels: [
    { id: 'terminal', title: 'Terminal', order: 30, component: TerminalPanel, actions: TerminalActions },
  ],
  commands: [
    { id: 'view.terminal', title: 'Show Terminal', keys: ['Ctrl+`'], menu, run: () => show(ensureShell) },
    { id: 'terminal.new', title: 'New Terminal', keys: ['Ctrl+Shift+`'], menu, run: () => show(openShell) },
    {
      id: 'terminal.close',
      title: 'Close Terminal',
      category: 'View',
      enabled: () => useShells.getState().shells.length > 0,
      run: closeShell,
    },
  ],
} satisfies Contribution;
