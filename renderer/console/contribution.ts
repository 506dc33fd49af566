import type { Contribution } from '../shell/contribution';
import { focusView, showConsole, useConsolePlace } from '../shell/layout';
import { followConsole } from './console';
import { ConsoleActions, ConsoleBody } from './console-view';
import './console.css';

export default {
  activate: followConsole,
  panels: [
    {
      id: 'console',
      title: 'Console',
      order: 0,
      component: ConsoleBody,
      actions: ConsoleActions,
      useAvailable: () => useConsolePlace((place) => place.below),
    },
  ],
  commands: [
    {
      id: 'view.console',
      title: 'Show Console',
      keys: ['Mod+Shift+Y', 'Mod+2'],
      menu: { name: 'View', group: 30 },
      run: () => {
        showConsole();
        focusView('console');
      },
    },
  ],
} satisfies Contribution;
