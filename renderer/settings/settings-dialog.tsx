import type { ReactNode } from 'react';
import { fontSizes, setPreference, usePreferences, type Preferences } from '../theme/preferences';
import { Button } from '../widgets/button';
import { Dialog } from '../widgets/dialog';
import { Checkbox, Select } from '../widgets/fields';

const themes = [
  { value: 'system', label: 'Follow the system' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
];
const consolePlaces = [
  { value: 'auto', label: 'Beside the editor when there is room' },
  { value: 'right', label: 'Beside the editor' },
  { value: 'bottom', label: 'Below the editor' },
];
const sizes = Array.from({ length: fontSizes.most - fontSizes.least + 1 }, (_, index) => {
  const value = String(fontSizes.least + index);
  return { value, label: `${value} px` };
});

export function SettingsDialog({ close }: { close(): void }): ReactNode {
  const { theme, fontSize, consolePlace, wordWrap, screenReader } = usePreferences();
  return (
    <Dialog
      title="Settings"
      onClose={close}
      onSubmit={close}
      footer={
        <Button type="submit" variant="primary">
          Done
        </Button>
      }
    >
      <div className="field-pair">
        <Select
          label="Theme"
          value={theme}
          options={themes}
          onChange={(value) => setPreference('theme', value as Preferences['theme'])}
        />
        <Select
          label="Font size"
          value={String(fontSize)}
          options={sizes}
          onChange={(value) => setPreference('fontSize', Number(value))}
        />
      </div>
      <Select
        label="Console"
        value={consolePlace}
        options={consolePlaces}
        onChange={(value) => setPreference('consolePlace', value as Preferences['consolePlace'])}
      />
      <Checkbox
        label="Wrap long lines in the editor"
        checked={wordWrap}
        onChange={(on) => setPreference('wordWrap', on)}
      />
      <Checkbox
        label="Let a screen reader read the console and the terminal"
        checked={screenReader}
        onChange={(on) => setPreference('screenReader', on)}
      />
    </Dialog>
  );
}
