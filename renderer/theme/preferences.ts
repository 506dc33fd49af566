// The user's choices for every project, and their effect on the page.
import { create } from 'zustand';
import { reportError } from '../shell/notifications';
import { call } from '../workbench/connection';

export interface Preferences {
  theme: 'system' | 'light' | 'dark';
  fontSize: number;
  /** `auto` is beside the editor in a wide window, and below it in a narrow one. */
  consolePlace: 'auto' | 'right' | 'bottom';
  wordWrap: boolean;
  screenReader: boolean;
}

/** At the usual size, 80 columns of code and 80 of console about fit a window of 1440 pixels. */
export const fontSizes = { least: 9, usual: 12, most: 28 };

const defaults: Preferences = {
  theme: 'system',
  fontSize: fontSizes.usual,
  consolePlace: 'auto',
  wordWrap: false,
  screenReader: false,
};

export const usePreferences = create<Preferences>(() => defaults);

/** The theme in force, after the system's choice is taken into account. */
export const useTheme = create<{ dark: boolean }>(() => ({ dark: false }));

const systemDark = matchMedia('(prefers-color-scheme: dark)');

function applyToPage(): void {
  const { theme, fontSize } = usePreferences.getState();
  const dark = theme === 'system' ? systemDark.matches : theme === 'dark';
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  document.documentElement.style.setProperty('--editor-font-size', `${fontSize}px`);
  useTheme.setState({ dark });
}

export function followPreferences(): void {
  applyToPage();
  usePreferences.subscribe(applyToPage);
  systemDark.addEventListener('change', applyToPage);
}

export function loadPreferences(stored: Record<string, unknown>): void {
  const known = Object.entries(defaults).filter(([key, usual]) => typeof stored[key] === typeof usual);
  usePreferences.setState(Object.fromEntries(known.map(([key]) => [key, stored[key]])));
}

export function setPreference<Key extends keyof Preferences>(key: Key, value: Preferences[Key]): void {
  usePreferences.setState({ [key]: value });
  call('app.setPreference', { key, value }).catch(reportError);
}
