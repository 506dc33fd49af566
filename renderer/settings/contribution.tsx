import type { ComponentType } from 'react';
import type { Command, Contribution } from '../shell/contribution';
import { showDialog } from '../shell/dialogs';
import { fontSizes, setPreference, usePreferences, useTheme } from '../theme/preferences';
import { AboutDialog, ShortcutsDialog } from './help-dialogs';
import { SettingsDialog } from './settings-dialog';
import './settings.css';

const opener = (Content: ComponentType<{ close(): void }>) => () =>
  showDialog((close) => <Content close={() => close()} />);

function growFont(step: number): void {
  const size = usePreferences.getState().fontSize + step;
  setPreference('fontSize', Math.min(Math.max(size, fontSizes.least), fontSizes.most));
}

const fontMenu = { name: 'View', group: 60 } as const;

const commands: Command[] = [
  {
    id: 'settings.open',
    title: 'Settings…',
    keys: ['Mod+,'],
    menu: { name: 'File', group: 45 },
    run: opener(SettingsDialog),
  },
  {
    id: 'view.largerFont',
    title: 'Larger Font',
    keys: ['Mod+=', 'Mod+Shift+=', 'Mod+NumpadAdd'],
    menu: fontMenu,
    run: () => growFont(1),
  },
  { id: 'view.smallerFont', title: 'Smaller Font', keys: ['Mod+-'], menu: fontMenu, run: () => growFont(-1) },
  {
    id: 'view.usualFont',
    title: 'Reset Font Size',
    keys: ['Mod+0'],
    menu: fontMenu,
    run: () => setPreference('fontSize', fontSizes.usual),
  },
  {
    id: 'view.theme',
    title: 'Toggle Light and Dark',
    menu: { name: 'View', group: 50 },
    run: () => setPreference('theme', useTheme.getState().dark ? 'light' : 'dark'),
  },
  {
    id: 'help.shortcuts',
    title: 'Keyboard Shortcuts',
    menu: { name: 'Help', group: 10 },
    run: opener(ShortcutsDialog),
  },
  { id: 'help.about', title: 'About IDE/161', menu: { name: 'Help', group: 90 }, run: opener(AboutDialog) },
];

export default {
  commands: commands.map((command) => ({ ...command, withoutProject: true })),
} satisfies Contribution;
