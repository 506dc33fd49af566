import type { Command, View } from './contribution';
import { focusView, showPanel, showSideView, toggleDock, useConsolePlace } from './layout';
import { focusNextPart } from './parts';
import { contributed } from './registry';

function showCommand(view: View, group: number, show: (id: string) => void): Command {
  return {
    id: `view.${view.id}`,
    title: `Show ${view.title}`,
    keys: view.keys,
    macKeys: view.macKeys,
    menu: { name: 'View', group },
    run: () => {
      show(view.id);
      focusView(view.id);
    },
  };
}

/** The commands that show and hide the parts of the window, with one for each contributed view. */
export function viewCommands(): Command[] {
  const menu = { name: 'View', group: 40 } as const;
  const given = new Set(contributed('commands').map((command) => command.id));
  return [
    ...contributed('sideViews').map((view) => showCommand(view, 20, showSideView)),
    ...contributed('panels').map((view) => showCommand(view, 30, showPanel)),
    {
      id: 'view.toggleSideBar',
      title: 'Toggle Side Bar',
      keys: ['Mod+B'],
      menu,
      run: () => toggleDock('side'),
    },
    { id: 'view.togglePanel', title: 'Toggle Panel', keys: ['Mod+J'], menu, run: () => toggleDock('panel') },
    {
      id: 'view.toggleConsole',
      title: 'Toggle Console',
      keys: ['Mod+Alt+B'],
      menu,
      enabled: () => !useConsolePlace.getState().below,
      run: () => toggleDock('console'),
    },
    {
      id: 'view.nextPart',
      title: 'Focus Next Part',
      category: 'View',
      keys: ['F6'],
      run: () => focusNextPart(1),
    },
    {
      id: 'view.previousPart',
      title: 'Focus Previous Part',
      category: 'View',
      keys: ['Shift+F6'],
      run: () => focusNextPart(-1),
    },
  ].filter((command) => !given.has(command.id));
}
